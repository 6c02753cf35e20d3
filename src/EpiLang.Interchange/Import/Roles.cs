namespace EpiLang.Interchange;

/// <summary>
/// What each variable is in the model. This goes by what happens to it, and not by what SBML calls it: a species that nothing
/// changes is a parameter, a parameter with a rate rule is a compartment, and a rule over constants is a parameter's value.
/// </summary>
internal sealed class Roles
{
    private readonly ReactionSystem system;
    private readonly HashSet<Symbol> states;
    private readonly HashSet<Symbol> varying;
    private readonly HashSet<Symbol> unbounded = [];
    private readonly Dictionary<Symbol, double> values;

    public Roles(ReactionSystem system, SbmlDocument document)
    {
        this.system = system;
        var assigned = system.Events.SelectMany(each => each.Assignments).Select(change => change.Target).ToHashSet();
        states =
        [
            .. system.Variables.Where(each => each.IsSpecies && assigned.Contains(each.Symbol)).Select(each => each.Symbol),
            .. system.Variables.Where(variable => variable.Rate is not null).Select(variable => variable.Symbol),
            .. system.Reactions.SelectMany(reaction => reaction.Weights).Select(weight => weight.Target),
        ];
        varying = [Model.Time, .. states, .. assigned];
        values = new() { [Model.Time] = system.StartTime.ToDouble() };
        Ordered = Definitions.InOrder(system.Variables, document);
        Ordered.ForEach(Classify);
    }

    /// <summary>Each after those that define it.</summary>
    public List<Variable> Ordered { get; }

    public bool IsState(Symbol symbol) => states.Contains(symbol);

    /// <summary>Whether it can change during a run, smoothly or at events.</summary>
    public bool Varies(Expr expression) => system.Functions.Inline(expression).Symbols.Any(varying.Contains);

    /// <summary>Whether it moves between events too.</summary>
    public bool IsContinuous(Expr expression) =>
        system.Rules.WriteOut(expression).Symbols.Any(symbol => symbol == Model.Time || IsState(symbol));

    /// <summary>Whether it is a constant that is not finite, or is worked out from one. No parameter can be.</summary>
    public bool IsUnbounded(Symbol symbol) => unbounded.Contains(symbol);

    /// <summary>The value at the start. A variable without one counts as 1.</summary>
    public double ValueOf(Expr expression) => system.Functions.Inline(expression).Evaluate(values);

    private void Classify(Variable variable)
    {
        var value = values[variable.Symbol] = ValueOf(variable.Definition ?? Expr.One);
        if (variable.Rule is { } rule && Varies(rule))
        {
            varying.Add(variable.Symbol);
        }

        var uses = system.Functions.Inline(variable.Definition ?? Expr.One).Symbols;
        if (!varying.Contains(variable.Symbol) && (!double.IsFinite(value) || uses.Any(IsUnbounded)))
        {
            unbounded.Add(variable.Symbol);
        }
    }
}
