namespace EpiLang.Reports;

/// <summary>A compartment, or all the cells of one name, with the rates that begin or end at it alone.</summary>
/// <param name="Name">Its name, with any indices as subscripts.</param>
/// <param name="IsInfected">Whether any of its cells is infected.</param>
/// <param name="Birth">What arrives from outside.</param>
/// <param name="Death">What leaves for the outside.</param>
/// <param name="Loop">What moves between its own cells.</param>
internal sealed record Box(Expr Name, bool IsInfected, Expr? Birth, Expr? Death, Expr? Loop);

/// <summary>All flows from one box to another, by their positions.</summary>
internal sealed record Arrow(int From, int To, Expr Rate);

/// <summary>
/// What a flow diagram shows. Strata are collapsed, and a rate too long for an arrow is named and defined below.
/// </summary>
internal sealed class FlowGraph
{
    // In ems.
    private const double LongestLabel = 9;

    private readonly Model model;
    private readonly Dictionary<Symbol, LetRule> lets;
    private readonly Dictionary<Expr, Expr> named = [];
    private readonly Rewriter inliner;

    public FlowGraph(Model model)
    {
        this.model = model;
        lets = model.Structure.Lets.ToDictionary(let => let.Family.Symbol);
        inliner = new Rewriter((node, self) =>
            node switch
            {
                Element => node,
                Symbol name when lets.GetValueOrDefault(name)?.Body is { } body and not Sum => self.Rewrite(body),
                _ => null,
            }
        );
        var families = model.Structure.Scope.All.Where(family => family.Kind == DeclarationKind.Compartment).ToList();
        int PositionOf(Expr? end) => end is null ? -1 : families.IndexOf(FamilyOf(end));

        var rates = Flows()
            .GroupBy(flow => (PositionOf(flow.Source), PositionOf(flow.Target)))
            .ToDictionary(same => same.Key, same => Label(same.Select(flow => flow.Rate)));
        var infected = InfectedCells().Select(FamilyOf).ToHashSet();
        Boxes =
        [
            .. families.Select((family, i) =>
                new Box(
                    NameOf(family),
                    infected.Contains(family),
                    rates.GetValueOrDefault((-1, i)),
                    rates.GetValueOrDefault((i, -1)),
                    rates.GetValueOrDefault((i, i))
                )
            ),
        ];
        Arrows =
        [
            .. rates
                .Select(pair => new Arrow(pair.Key.Item1, pair.Key.Item2, pair.Value))
                .Where(each => each.From >= 0 && each.To >= 0 && each.From != each.To),
        ];
        var used = model.Structure.Uses(rates.Values.Concat(named.Keys));
        Definitions =
        [
            .. named.Select(pair => (pair.Value, pair.Key)),
            .. lets
                .Values.Where(let => used.Contains(let.Family.Symbol))
                .Select(let => (Element.Of(let.Family.Symbol, let.Counters), let.Body.WithLabels(model))),
        ];
    }

    public ImmutableArray<Box> Boxes { get; }

    public ImmutableArray<Arrow> Arrows { get; }

    /// <summary>What the names on the arrows stand for.</summary>
    public ImmutableArray<(Expr Name, Expr Value)> Definitions { get; }

    public List<Symbol> MovedByEvents => model.Structure.MovedByEvents;

    private static bool IsShort(Expr rate) => rate.Size < 300 && TextRun.WidthOf(Phrase.From(rate)) <= LongestLabel;

    // With the subscripts that its flows use, if some flow covers all its cells.
    private Expr NameOf(Family family) =>
        model.Structure.Flows.SelectMany(rule => new[] { rule.Source, rule.Target }).OfType<Element>()
            .FirstOrDefault(cell => cell.Table == family.Symbol && cell.Subscripts.All(subscript => subscript is Counter))
        ?? Element.Of(family.Symbol, family.OwnCounters());

    private Family FamilyOf(Expr cell) => model.Structure.Scope.FamilyOf((cell as Element)?.Table ?? (Symbol)cell)!;

    private HashSet<Symbol> InfectedCells()
    {
        try
        {
            return InfectionStructure.Of(new FrozenModel(PlaceholderValues.Fill(model, seed: 0), [])).Infected;
        }
        catch (Exception exception) when (exception is ModelException or BudgetExceededException)
        {
            return [];
        }
    }

    // Flows that are recovered from stratified equations come cell by cell, and the first stands for its like.
    private IEnumerable<(Expr? Source, Expr? Target, Expr Rate)> Flows()
    {
        var structure = model.Structure;
        var recovered = structure.Equations.IsEmpty ? [] : model.Flat.Recovered;
        var typical = recovered
            .GroupBy(flow =>
                (flow.Source is null ? null : FamilyOf(flow.Source), flow.Target is null ? null : FamilyOf(flow.Target))
            )
            .SelectMany(like => like.Where(flow => flow.Source == like.First().Source && flow.Target == like.First().Target));
        return structure
            .Flows.Select(rule => (rule.Source, rule.Target, rule.Rate))
            .Concat(typical.Select(flow => ((Expr?)flow.Source, (Expr?)flow.Target, flow.Rate)));
    }

    // A `let` is written out where that is short. One that names a sum, such as N, reads better by its name.
    private Expr Label(IEnumerable<Expr> rates)
    {
        var rate = DerivationSections.Gathered(Expr.Add(rates)).WithLabels(model);
        if (inliner.Rewrite(rate).WithLabels(model) is var full && IsShort(full))
        {
            return full;
        }

        if (!IsShort(rate) && !named.ContainsKey(rate))
        {
            var name = Enumerable
                .Range(1, int.MaxValue - 1)
                .Select(number => $"f{number}")
                .Where(each => model.Structure.Scope.Matches(each).Count == 0)
                .ElementAt(named.Count);
            named[rate] = Element.Of(Symbol.Named(name), Counter.FreeIn(rate));
        }

        return named.GetValueOrDefault(rate, rate);
    }
}
