namespace EpiLang.Language;

/// <summary>
/// The parameters that shape a model: those in the bounds of an index or a loop or in a subscript, and those that they come
/// from. Each stands for its value wherever it is used, so no rate can change with it while the compartments stay as they are.
/// </summary>
internal sealed class Sizes
{
    // Far beyond any index, and small enough that a difference of two cannot overflow.
    private const int Largest = int.MaxValue / 2;

    private readonly Dictionary<Symbol, Expr> values = [];
    private readonly Lazy<SizeDefinitions> definitions;
    private bool isClosed;

    /// <param name="statements">The file.</param>
    /// <param name="changes">The values that were given afterwards, in order.</param>
    public Sizes(ImmutableArray<StatementSyntax> statements, IReadOnlyList<SizeChange> changes) =>
        definitions = new(() => new SizeDefinitions(statements, changes));

    public static Sizes None { get; } = new Sizes([], []).Close();

    public int Count => values.Count;

    public IEnumerable<Symbol> Symbols => values.Keys;

    /// <summary>Each with its value, as in <c>n = 4</c>.</summary>
    public string Described => Prose.List(values.Select(size => $"{size.Key.Name} = {Prose.Number(size.Value.ToDouble())}"));

    public bool Contains(Symbol symbol) => values.ContainsKey(symbol);

    public Expr? ValueOf(Symbol symbol) => values.GetValueOrDefault(symbol);

    /// <summary>Ends the binding of the file. What is bound later, such as an output, makes no parameter a size.</summary>
    public Sizes Close()
    {
        isClosed = true;
        return this;
    }

    /// <summary>The value of a bound, or why it is no whole number. The parameters that it uses become sizes.</summary>
    public (int? Value, Diagnostic? Problem) Bound(ExpressionSyntax syntax)
    {
        if (IndexBinder.WholeNumber(syntax) is { } plain)
        {
            return (plain, null);
        }

        var written = definitions.Value.Bind(syntax);
        var value = written is null ? null : Resolve(written);
        return value switch
        {
            Constant { Value.IsInteger: true } whole => ((int)Math.Clamp(whole.ToDouble(), -Largest, Largest), null),
            _ when value is null || written!.Symbols.IsEmpty => (null, StrataErrors.NotWhole(syntax.Span)),
            _ => (null, Explain(value, syntax.Span)),
        };
    }

    /// <summary>The expression with each parameter that can be a size replaced by its value. Those become sizes.</summary>
    public Expr Resolve(Expr expression)
    {
        var known = new Dictionary<Symbol, Expr>();
        foreach (var symbol in expression.Symbols)
        {
            if (definitions.Value.Evaluate(symbol) is var (value, uses) && (!isClosed || uses.Keys.All(Contains)))
            {
                known[symbol] = value;
                uses.Where(used => !Contains(used.Key)).ToList().ForEach(used => values[used.Key] = used.Value);
            }
        }

        return expression.Substitute(known);
    }

    /// <summary>Why what is left of a bound or a subscript is no whole number.</summary>
    public Diagnostic Explain(Expr value, TextSpan span) =>
        value.Symbols.IsEmpty ? SizeErrors.Fractional(span, value.ToDouble())
        : !isClosed && value.Symbols.FirstOrDefault(definitions.Value.IsScalar) is { } unknown ? SizeErrors.NoValue(span, unknown)
        : StrataErrors.NotWhole(span);

    /// <exception cref="ModelException">The parameter is a size.</exception>
    public Symbol RequireContinuous(Symbol parameter) =>
        Contains(parameter) ? throw new ModelException(SizeErrors.NotContinuous(parameter)) : parameter;
}
