namespace EpiLang.Interchange;

internal sealed record DraftFlow(Symbol? Source, Symbol? Target, Expr Rate, FlowRole Role)
{
    public string? Label { get; init; }

    public string? Remark { get; init; }
}

/// <summary>
/// Turns reactions into flows. What one species loses is paired with what another gains, and the rest comes from or goes to
/// the outside: <c>A + B -> C</c> is <c>A -> C</c> and <c>B -> 0</c>. A burst, as in <c>I -> 50 V</c>, moves nobody and is not paired.
/// </summary>
internal sealed class FlowMaker
{
    private const int LongestRepeatedRate = 40;

    private readonly ReactionSystem system;
    private readonly Dictionary<Symbol, Expr> laws;
    private readonly HashSet<Symbol> influential;
    private readonly ILookup<Symbol, Symbol> makers;

    public FlowMaker(ReactionSystem system)
    {
        this.system = system;
        laws = system
            .Variables.Where(variable => variable.Rule is not null)
            .ToDictionary(each => each.Symbol, each => each.Rule!);
        influential = [.. system.Reactions.SelectMany(reaction => system.Rules.WriteOut(reaction.Rate).Symbols)];
        makers = (
            from reaction in system.Reactions
            from weight in reaction.Weights
            where weight.Value.Coefficient.Sign > 0
            from maker in system.Rules.WriteOut(reaction.Rate).Symbols
            select (weight.Target, maker)
        ).ToLookup(pair => pair.Target, pair => pair.maker);
    }

    public IEnumerable<DraftFlow> FlowsOf(Reaction reaction)
    {
        var moves = Pair(reaction.Weights, reaction.Role);
        var law = laws[reaction.Rate];
        var rate = moves.Count > 1 && law.Size > LongestRepeatedRate ? reaction.Rate : law;
        var flows = moves.SelectMany(move => Directions(move with { Rate = move.Rate * rate })).ToList();
        return flows.Select((flow, i) =>
            i > 0
                ? flow
                : flow with
                {
                    Label = SaysOnlyTheEnds(reaction.Id, flow) ? null : reaction.Rate.Name,
                    Remark = reaction.Name,
                }
        );
    }

    private static bool SaysOnlyTheEnds(string id, DraftFlow flow) =>
        EpiNames.Essence(id) == EpiNames.Essence(SbmlWriter.Unlabelled(flow.Source, flow.Target));

    // Individuals go to a species that acts on something, before one that merely counts them. In T + V -> I they come from T,
    // and not from V, which I itself makes.
    private List<DraftFlow> Pair(ImmutableArray<Change> weights, FlowRole role)
    {
        var left = weights.ToDictionary(weight => weight.Target, weight => weight.Value);
        var gainers = left
            .Keys.Where(species => left[species].Coefficient.Sign > 0)
            .OrderBy(species => !influential.Contains(species))
            .ToList();
        var losers = left.Keys.Except(gainers).OrderBy(species => gainers.Any(makers[species].Contains)).ToList();
        var lost = -Expr.Add(losers.Select(species => left[species]));
        var moves = new List<DraftFlow>();
        foreach (var (loser, gainer) in losers.SelectMany(loser => gainers.Select(gainer => (loser, gainer))))
        {
            if (
                left[loser] / left[gainer] is Constant { Value.Sign: < 0 } ratio
                && !(left[gainer] / lost is Constant burst && burst.Value > 1)
            )
            {
                var shared = ratio.Value < -1 ? left[gainer] : -left[loser];
                moves.Add(new DraftFlow(loser, gainer, shared, role));
                (left[loser], left[gainer]) = (left[loser] + shared, left[gainer] - shared);
            }
        }

        moves.AddRange(losers.Select(loser => new DraftFlow(loser, null, -left[loser], FlowRole.Inferred)));
        moves.AddRange(gainers.Select(gainer => new DraftFlow(null, gainer, left[gainer], role)));
        return moves.FindAll(move => !move.Rate.IsZero);
    }

    // A reversible reaction has one rate, forward minus back. As two flows, each stops when its source is empty.
    private IEnumerable<DraftFlow> Directions(DraftFlow flow)
    {
        if (flow is not { Source: { } source, Target: { } target } || Stops(flow.Rate, source))
        {
            return [flow];
        }

        foreach (var difference in flow.Rate.Factors.Where(factor => factor is Sum))
        {
            var sign = flow.Rate.Coefficient.Sign;
            var terms = difference.Terms.Select(term => sign * term).ToLookup(term => term.Coefficient.Sign > 0);
            var common = sign * flow.Rate / difference;
            var (forth, back) = (common * Expr.Add(terms[true]), -common * Expr.Add(terms[false]));
            if (terms.Count == 2 && Stops(forth, source) && Stops(back, target))
            {
                return [flow with { Rate = forth }, new DraftFlow(target, source, back, FlowRole.Inferred)];
            }
        }

        return [flow];
    }

    private bool Stops(Expr rate, Symbol empty) => Vanishing.Vanishes(system.Rules.WriteOut(rate), empty);
}
