namespace EpiLang.CodeGen;

/// <summary>One number for each combination of the counters.</summary>
internal sealed record Tabulation(ImmutableArray<Counter> Counters, Expr Value);

/// <summary>
/// A model's rules with nothing in them that jumps: inputs are straight lines and switches are modes, all held in hidden
/// parameters that the runtime sets at each stop. It has none of the model's values, so changing one recompiles nothing.
/// </summary>
internal sealed class SmoothModel
{
    private readonly SwitchExtractor switches;
    private readonly RateGuards guards;
    private readonly Dictionary<Symbol, Symbol> pieces = [];
    private readonly LetTable letTable = new([]);

    public SmoothModel(Model model)
    {
        Model = model;
        var structure = model.Structure;
        Names = new NameSupply(structure.Scope.All.Select(family => family.Name).Append(Model.Time.Name));
        switches = new SwitchExtractor(letTable, Names);
        guards = new RateGuards(model);
        State = OfKind(DeclarationKind.Compartment);
        OwnParameters = OfKind(DeclarationKind.Parameter);
        var inputs = OfKind(DeclarationKind.Input).SelectMany(PiecesOf).ToList();

        var used = structure.Uses(structure.Dynamics);
        foreach (var let in structure.Lets.Where(let => used.Contains(let.Family.Symbol)))
        {
            letTable.Add(let with { Body = guards.Guard(Smooth(let.Body, let.Family.Span)) });
        }

        Flows = [.. structure.Flows.Select(flow => flow with { Rate = guards.Guard(Smooth(flow.Rate, flow.Span), flow.Source) })];
        Equations = [.. structure.Equations.Select(each => each with { Value = guards.Guard(Smooth(each.Value, each.Span)) })];
        var triggers = structure.Events.Select(TriggerOf).ToList();
        EventValues =
        [
            .. structure.Events.SelectMany(EventLayout.Values).Select(each => each with { Value = Inputs(each.Value) }),
        ];
        Parameters = [.. OwnParameters, .. inputs, .. Switches.Select(rule => rule.Modes)];
        Events =
        [
            .. structure.Events.Select(
                (rule, i) =>
                    new ModelEvent(
                        PositionOf(triggers[i].Switch),
                        triggers[i].Clock is { } clock ? PositionOf(clock) : -1,
                        [.. rule.Assignments.SelectMany(model.Flat.CellsOf).Select(SlotOf)]
                    )
                    {
                        Moves = EventLayout.Moves(rule, model.Flat),
                        Tallies = [.. rule.Tallies.Select(tally => new MoveTally(tally.Counter.Index(), [.. tally.Moves]))],
                        Repeats = rule.Repeats is not null,
                    }
            ),
        ];
    }

    public Model Model { get; }

    public NameSupply Names { get; }

    public List<Family> State { get; }

    public List<Family> OwnParameters { get; }

    /// <summary>The model's own, and then the hidden ones, in the order that <see cref="Discontinuities"/> describes.</summary>
    public List<Family> Parameters { get; }

    /// <summary>The <c>let</c>s that a simulation needs.</summary>
    public LetTable Lets => letTable;

    public ImmutableArray<FlowRule> Flows { get; }

    public ImmutableArray<CellRule> Equations { get; }

    public List<SwitchRule> TimeSwitches => switches.OnTime;

    public List<SwitchRule> StateSwitches => switches.OnState;

    public IEnumerable<SwitchRule> Switches => TimeSwitches.Concat(StateSwitches);

    public List<Tabulation> EventValues { get; }

    /// <summary>Whether the kernel is to give the rate of each flow, as a stochastic run needs.</summary>
    public bool HasPropensities { get; init; }

    public List<Tabulation> Propensities =>
        HasPropensities ? [.. Flows.Select(flow => new Tabulation(flow.Counters, flow.Rate))] : [];

    /// <summary>Whether a rate, or a switch on the state, changes with time between the stops.</summary>
    public bool ChangesBetweenStops =>
        Flows.Select(flow => flow.Rate).Concat(StateSwitches.Select(rule => rule.Value)).Any(UsesTime);

    public List<ModelEvent> Events { get; }

    /// <summary>How far each switch on the state is from changing; null if a fused stepper cannot watch them.</summary>
    public List<Tabulation>? Margins =>
        StateSwitches.Exists(rule => rule.Kind == SwitchKind.Floor)
            ? null
            : StateSwitches.ConvertAll(rule => new Tabulation(rule.Counters, (2 * rule.Mode - 1) * rule.Value));

    public static List<Tabulation> ValuesOf(List<SwitchRule> rules) =>
        rules.ConvertAll(rule => new Tabulation(rule.Counters, rule.Value));

    /// <summary>The statement that the switch at a position comes from.</summary>
    public TextSpan SpanOfSwitch(int position) => Switches.Last(rule => PositionOf(rule) <= position).Span;

    private bool UsesTime(Expr value)
    {
        var used = value.Symbols.ToHashSet();
        foreach (var (name, let) in letTable.Rules.Reverse())
        {
            used.UnionWith(used.Contains(name) ? let.Body.Symbols : []);
        }

        return used.Contains(Model.Time);
    }

    private List<Family> OfKind(DeclarationKind kind) => [.. Model.Structure.Scope.All.Where(family => family.Kind == kind)];

    private int PositionOf(SwitchRule rule) => Switches.TakeWhile(other => other != rule).Sum(other => other.Modes.Size);

    private int SlotOf(Setting assignment)
    {
        var family = Model.Structure.Scope.FamilyOf(assignment.Target)!;
        return family.Kind == DeclarationKind.Compartment
            ? assignment.Target.Index()
            : ~(OwnParameters.TakeWhile(other => other != family).Sum(other => other.Size) + family.OffsetOf(assignment.Target));
    }

    // A value, a slope and an origin: three parameters for a single input, or a last index of three for one with an index.
    private IEnumerable<Family> PiecesOf(Family input)
    {
        string[] parts = Model.Structure.IsStratified ? ["piece"] : ["value", "slope", "origin"];
        var dimensions = Model.Structure.IsStratified ? input.Dimensions.Add(IndexSet.Range("part", 0, 2)) : [];
        var families = parts
            .Select(part => new Family(
                DeclarationKind.Parameter,
                Names.Named($"{input.Name}_{part}", Ranks.Parameter),
                dimensions,
                input.Span
            ))
            .ToList();
        pieces[input.Symbol] = families[0].Symbol;
        families.Skip(1).Zip(families).ToList().ForEach(pair => pieces[pair.Second.Symbol] = pair.First.Symbol);
        return families;
    }

    private Expr Inputs(Expr expression) =>
        new Rewriter(
            (node, _) =>
                node switch
                {
                    Element { Rank: Ranks.Time } element => Line(element.Table, element.Subscripts),
                    Symbol { Rank: Ranks.Time } input when input != Model.Time => Line(input, []),
                    _ => null,
                }
        ).Rewrite(expression);

    private Expr Line(Symbol input, ImmutableArray<Expr> subscripts)
    {
        Expr Part(int part) =>
            Model.Structure.IsStratified
                ? Element.Of(pieces[input], subscripts.Add(part))
                : Enumerable.Range(0, part).Aggregate(pieces[input], (symbol, _) => pieces[symbol]);

        return Part(0) + Part(1) * (Model.Time - Part(2));
    }

    private Expr Smooth(Expr expression, TextSpan span) => switches.Smooth(Inputs(expression), span);

    private Trigger TriggerOf(EventRule rule)
    {
        // The runtime keeps the timetable of an `every`, whose switch is simply on.
        if (rule.Repeats is not null)
        {
            return new Trigger(switches.Switch(SwitchKind.NonZero, Expr.One, rule.Span), null);
        }

        var clock = rule.IsTimed ? switches.Switch(SwitchKind.AtLeast, Model.Time - rule.Trigger, rule.Span) : null;
        return new Trigger(clock ?? switches.Switch(SwitchKind.NonZero, Smooth(rule.Trigger, rule.Span), rule.Span), clock);
    }

    private sealed record Trigger(SwitchRule Switch, SwitchRule? Clock);
}
