namespace EpiLang.Language;

/// <summary>
/// Finds the compartments whose size matters however small it is: those that can multiply from a trace, as the infected do, those
/// in a total that a rate divides by, and all that feed either. A solver must keep their relative accuracy. The rest, such as a
/// drug that only decays, need no more than an absolute one. It reads the rules, and writes out no loop.
/// </summary>
internal sealed class RenewableCompartments
{
    private readonly ModelStructure structure;
    private readonly HashSet<Family> families;
    private readonly Dictionary<Symbol, Expr> lets;
    private readonly Dictionary<Expr, HashSet<Family>> feeders = [];
    private readonly List<Edge> edges = [];

    private RenewableCompartments(ModelStructure structure)
    {
        this.structure = structure;
        var compartments = structure.Scope.All.Where(family => family.Kind == DeclarationKind.Compartment);
        families = [.. compartments.Where(family => !family.IsSigned || structure.Delicate.Contains(family))];
        lets = structure.Lets.ToDictionary(let => let.Family.Symbol, let => let.Body);
    }

    /// <summary>Their families. One that is declared signed is not, as it has no relative accuracy where it passes zero.</summary>
    public static List<Family> Of(ModelStructure structure) => new RenewableCompartments(structure).Find();

    /// <summary>The compartments that some expressions divide by, or take the logarithm of.</summary>
    public static IEnumerable<Family> DelicateIn(ModelStructure structure, IEnumerable<Expr> expressions) =>
        new RenewableCompartments(structure).Delicate(expressions);

    private static bool IsMonomial(Expr term) => term.Factors.All(factor => factor.Base is Symbol or Element);

    private static bool IsDivisor(Expr factor) => factor.Exponent is Constant { Value.Sign: < 0 };

    private static HashSet<Family> Upstream(ILookup<Family, Family> sources, IEnumerable<Family> ends)
    {
        var reached = ends.ToHashSet();
        for (var front = reached.ToList(); front.Count > 0;)
        {
            front = [.. front.SelectMany(family => sources[family]).Where(reached.Add)];
        }

        return reached;
    }

    private List<Family> Find()
    {
        var moves = structure.Events.SelectMany(rule => rule.Moves).Select(move => move.Flow);
        structure.Flows.Concat(moves).ToList().ForEach(AddFlow);
        structure.Equations.ToList().ForEach(equation => Add(FeedersOf(equation.Value), equation.Cell, multiplies: true));
        foreach (var assignment in structure.Events.SelectMany(rule => rule.Assignments))
        {
            Add(FeedersOf(assignment.Value - assignment.Cell), assignment.Cell, multiplies: true);
        }

        var sources = edges.ToLookup(edge => edge.To, edge => edge.From);
        var found = Upstream(sources, Delicate(structure.Dynamics).Concat(structure.Delicate));
        foreach (var leaving in edges.Where(edge => edge.Multiplies).GroupBy(edge => edge.From, edge => edge.To))
        {
            var upstream = found.Contains(leaving.Key) ? [] : Upstream(sources, [leaving.Key]);
            found.UnionWith(upstream.Overlaps(leaving) ? upstream : []);
        }

        return [.. structure.Scope.All.Where(found.Contains)];
    }

    // What only moves from its source cannot multiply. A loss at a rate that may turn negative can.
    private void AddFlow(FlowRule flow)
    {
        Add(FeedersOf(flow.Source is null ? flow.Rate : flow.Rate / flow.Source), flow.Target, multiplies: true);
        Add(flow.Source is null ? [] : Used(flow.Source), flow.Target, multiplies: false);
        Add(
            flow.Source is not null && flow.Rate.Factors.Any(MayBeNegative) ? Used(flow.Source) : [],
            flow.Source,
            multiplies: true
        );
    }

    private void Add(IEnumerable<Family> sources, Expr? cell, bool multiplies)
    {
        if (cell is not null && Used(cell) is [var target] && families.Contains(target))
        {
            edges.AddRange(sources.Where(families.Contains).Select(source => new Edge(source, target, multiplies)));
        }
    }

    private bool MayBeNegative(Expr factor) =>
        factor is Sum
            ? factor.Terms.Any(term => term.Coefficient.Sign < 0)
            : BodyOf(factor) is { } body && body.Factors.Any(MayBeNegative);

    private Expr? BodyOf(Expr name) =>
        ((name as Element)?.Table ?? name) is Symbol symbol ? lets.GetValueOrDefault(symbol) : null;

    private List<Family> Used(Expr expression) =>
        [
            .. structure
                .Uses([expression])
                .Select(structure.Scope.FamilyOf)
                .OfType<Family>()
                .Where(family => family.Kind == DeclarationKind.Compartment),
        ];

    /// <summary>The compartments that may make a gain larger. What is plainly subtracted, or divided by, does not.</summary>
    private HashSet<Family> FeedersOf(Expr gain)
    {
        if (!feeders.TryGetValue(gain, out var found))
        {
            feeders[gain] = found = gain switch
            {
                _ when gain.Rank < Ranks.Let => [],
                _ when BodyOf(gain) is { } body => FeedersOf(body),
                Product when gain.Coefficient.Sign < 0 => IsMonomial(gain) && !gain.Factors.Any(MayBeNegative)
                    ? []
                    : [.. Used(gain)],
                Sum or Summation => [.. gain.Operands.SelectMany(FeedersOf)],
                Product => [.. gain.Factors.Where(factor => !IsDivisor(factor)).SelectMany(FeedersOf)],
                _ => [.. Used(gain)],
            };
        }

        return found;
    }

    private IEnumerable<Family> Delicate(IEnumerable<Expr> expressions)
    {
        var used = structure.Uses(expressions);
        var bodies = lets.Keys.Where(used.Contains).Select(let => lets[let]);
        return Expr.Subexpressions(expressions.Concat(bodies))
            .Where(node => IsDivisor(node) || node is Call { Function: Function.Log or Function.Log10 })
            .Where(node => node.Operands[0].Terms.All(term => term.Rank >= Ranks.Let))
            .SelectMany(Used)
            .Where(families.Contains);
    }

    private sealed record Edge(Family From, Family To, bool Multiplies);
}
