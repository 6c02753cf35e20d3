namespace EpiLang.Analysis;

/// <summary>
/// Finds what must be present for a rate to be non-zero: <c>β*S*(I + η*A)/N</c> needs S and I, or S and A. This is all that
/// the structural inference knows of a rate, so it works alike for any law of incidence.
/// </summary>
internal sealed class Prerequisites(WorkBudget budget)
{
    private static readonly List<Symbol[]> Always =
    [
        [],
    ];

    private readonly Vanishing allEmpty = new(Ranks.HasCompartment);
    private readonly Dictionary<Expr, List<Symbol[]>> known = [];

    /// <summary>
    /// The needs of a flow. One that runs by itself and by contact, as <c>S*(ε + β*I)</c> does, has those of both.
    /// </summary>
    public List<Symbol[]> OfFlow(Expr rate, Symbol? source)
    {
        var needs = Of(rate);
        if (!needs.Exists(need => need.All(member => member == source)) || rate.Compartments().All(member => member == source))
        {
            return needs;
        }

        var further = Expansion
            .Split(rate, Ranks.FirstCompartment)
            .Where(term => term.Number.Sign > 0)
            .SelectMany(term => Of(term.Value));
        return [.. needs, .. Smallest(further.Where(need => need.Any(member => member != source)))];
    }

    private List<Symbol[]> Of(Expr rate)
    {
        if (!known.TryGetValue(rate, out var needs))
        {
            needs = rate switch
            {
                _ when !rate.HasCompartment() || !allEmpty.Vanishes(rate) => Always,
                Symbol compartment =>
                [
                    [compartment],
                ],
                Product => rate.Factors.Select(Of).Aggregate(Both),
                Power => Of(rate.Base),
                Sum when rate.Terms.All(allEmpty.Vanishes) => OfSum(rate),
                _ => ByTrial(rate),
            };
            known[rate] = needs;
        }

        return needs;
    }

    // Terms of opposite sign may cancel, as those of S - S*exp(-a*I) do where only S is present.
    private List<Symbol[]> OfSum(Expr sum)
    {
        var needs = Smallest(sum.Terms.SelectMany(Of));
        return sum.Terms.All(term => term.Coefficient.Sign > 0) || needs.TrueForAll(need => Suffice(need, sum))
            ? needs
            : ByTrial(sum);
    }

    private List<Symbol[]> Both(List<Symbol[]> first, List<Symbol[]> second) =>
        first == Always || second == Always
            ? (first == Always ? second : first)
            : Smallest(first.SelectMany(a => second.Select(b => a.Union(b).ToArray())));

    private List<Symbol[]> Smallest(IEnumerable<Symbol[]> sets)
    {
        var kept = new List<Symbol[]>();
        foreach (var set in sets.OrderBy(set => set.Length))
        {
            budget.Spend(1 + kept.Count / 16);
            if (!kept.Exists(smaller => smaller.All(set.Contains)))
            {
                kept.Add(set);
            }
        }

        return kept;
    }

    // For rates such as 1 - exp(-a*I), which vanish by cancellation: try each compartment, and then each pair.
    private List<Symbol[]> ByTrial(Expr rate)
    {
        var all = rate.Compartments().ToArray();
        var singles = all.Where(compartment => Suffice([compartment], rate)).ToList();
        var others = all.Except(singles).ToList();
        var pairs = others
            .SelectMany((first, i) => others.Skip(i + 1).Select(second => new[] { first, second }))
            .Where(pair => Suffice(pair, rate));
        List<Symbol[]> found = [.. singles.Select(compartment => new[] { compartment }), .. pairs];
        return found.Count > 0 ? found : [all];
    }

    private bool Suffice(Symbol[] present, Expr rate)
    {
        budget.Spend(rate.Symbols.Length);
        return !new Vanishing(symbol => symbol.HasCompartment() && !present.Contains(symbol)).Vanishes(rate);
    }
}
