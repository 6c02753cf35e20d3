namespace EpiLang.Interchange;

/// <summary>The assignment rules, written out.</summary>
internal sealed class Definitions
{
    private readonly FunctionTable functions;
    private readonly Dictionary<Symbol, Expr> writtenOut = [];

    public Definitions(IEnumerable<Variable> variables, SbmlDocument document, FunctionTable functions)
    {
        this.functions = functions;
        foreach (var variable in InOrder(variables.Where(variable => variable.Rule is not null), document))
        {
            var value = writtenOut[variable.Symbol] = WriteOut(variable.Rule!);
            if (value.Depth > Limits.Depth)
            {
                throw InterchangeErrors.TooIntricate(document.SpanOf(variable.Origin));
            }
        }
    }

    /// <summary>The variables, each after those that its rule or its start uses.</summary>
    /// <exception cref="ModelException">One is defined by itself.</exception>
    public static List<Variable> InOrder(IEnumerable<Variable> variables, SbmlDocument document)
    {
        var named = variables.ToDictionary(variable => variable.Symbol);
        var order = DefinitionOrder.Sort(
            named.ToDictionary(pair => pair.Key, pair => pair.Value.Definition ?? Expr.Zero),
            cycle => throw document.Invalid(named[cycle[0]].Origin, $"`{cycle[0]}` is defined in terms of itself")
        );
        return order.ConvertAll(symbol => named[symbol]);
    }

    public Expr WriteOut(Expr expression) => functions.Inline(expression).Substitute(writtenOut);
}
