namespace EpiLang.Interchange;

/// <summary>
/// In SBML an initial value may use what others are at the start, and in a model it may use only parameters. So whatever
/// changes, and is used in that way, gets a parameter for its start: <c>S = N - I_start, I = I_start</c>.
/// </summary>
internal sealed class StartValues
{
    private readonly Dictionary<Symbol, Expr> atStart;
    private readonly Dictionary<Symbol, Expr> aliases = [];
    private readonly Dictionary<Symbol, Expr?> own = [];
    private readonly Dictionary<Symbol, Variable> added = [];

    public StartValues(ReactionSystem system, Roles roles, NamePool names)
    {
        atStart = new() { [Model.Time] = system.StartTime };
        foreach (var variable in roles.Ordered)
        {
            var (symbol, varies) = (variable.Symbol, roles.Varies(variable.Symbol));
            var value = own[symbol] = variable.Definition is { } definition ? AtStart(system, definition) : null;
            if (variable.Need == Need.Alias)
            {
                atStart[symbol] = aliases[symbol] = value!;
            }
            else if (varies && value is Symbol or { IsZero: true })
            {
                atStart[symbol] = value;
            }
            else if (varies)
            {
                var start = Symbol.Named(names.Fresh($"{symbol}_start"));
                (atStart[symbol], own[start]) = (start, value);
                added[symbol] = new Variable(start, variable.Origin) { Start = value, Need = Need.IfUsed };
            }
        }
    }

    /// <summary>The parameter for the start of a variable, if it has one.</summary>
    public Variable? ParameterFor(Symbol symbol) => added.GetValueOrDefault(symbol);

    /// <summary>The value at the start, over the constants; null if the file gives none.</summary>
    public Expr? Of(Symbol symbol) => own[symbol];

    public Expr WithoutAliases(Expr expression) => aliases.Count == 0 ? expression : expression.Substitute(aliases);

    // A function may use the time without being given it.
    private Expr AtStart(ReactionSystem system, Expr expression)
    {
        var inlined = system.Functions.Inline(expression);
        return (inlined.DependsOn(Model.Time) ? inlined : expression).Substitute(atStart);
    }
}
