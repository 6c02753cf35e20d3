namespace EpiLang.Analysis;

/// <summary>The equilibria that the referee lets stand, and the findings on them.</summary>
/// <param name="All">The equilibria, the disease-free ones first.</param>
/// <param name="IsComplete">Whether exact elimination showed that there are no others, and the referee found none.</param>
/// <param name="Findings">One for each equilibrium that the search gave, and one on whether there are more.</param>
internal sealed record EquilibriumList(ImmutableArray<Equilibrium> All, bool IsComplete, ImmutableArray<Finding> Findings)
{
    private const int MostLevelsShown = 4;

    /// <summary>For a model that is analysed in numbers alone: the disease-free equilibrium, and no search for others.</summary>
    public static EquilibriumList DiseaseFreeOnly(ReproductionAnalysis reproduction)
    {
        var equilibrium = new Equilibrium
        {
            IsEndemic = false,
            State = reproduction.DiseaseFree,
            Freedom = 0,
            Stability = null,
            Rightmost = reproduction.GrowthRate,
        };
        var verdict = equilibrium.IsStable == true ? new Remark($"stable against") : new Remark($"unstable to");
        Finding?[] findings =
        [
            reproduction.GrowthRate is { } rate
                ? Finding.Computed(
                    Claims.DiseaseFreeEquilibrium,
                    new Remark(
                        $"The disease-free equilibrium is {verdict} a few cases: the rightmost eigenvalue of F - V is {new Rounded(rate, 10)}."
                    )
                )
                : null,
            new(
                Claims.EquilibriaComplete,
                FindingStatus.Unknown,
                new Remark($"Endemic equilibria and the bifurcation are not sought at this size.")
            ),
        ];
        return new EquilibriumList([equilibrium], false, [.. findings.OfType<Finding>()]);
    }

    /// <param name="analysis">The analysis.</param>
    /// <param name="withFormulas">Whether to seek formulas.</param>
    public static EquilibriumList Of(ModelAnalysis analysis, bool withFormulas)
    {
        var search = analysis.Search;
        var describer = new EquilibriumDescriber(analysis, search, withFormulas);
        var found = search.All.ConvertAll(describer.Describe);
        if (!analysis.HasValues)
        {
            return new EquilibriumList([.. found.Where(each => each.Form is not null || !each.IsEndemic)], false, []);
        }

        int[] variables = [.. search.System.Variables.Select(Ranks.Index)];
        var claims = search.All.Zip(found, ClaimOf).ToList();
        var objections = claims.ConvertAll(claim => analysis.Referee.Examine(claim, variables));
        var standing = found.Where((_, i) => objections[i] is null).ToImmutableArray();
        var completeness =
            search.IsComplete && standing.Length == found.Count
                ? Complete(standing).Unless(analysis.Referee.Examine(ListClaim(analysis, claims, variables)))
                : new Finding(
                    Claims.EquilibriaComplete,
                    FindingStatus.Unknown,
                    new Remark($"A numerical search found no other equilibrium, but the list may be incomplete.")
                );
        var findings = found.Select(
            (each, i) => Describe(analysis, each, objections[i] is null ? standing : found).Unless(objections[i])
        );
        return new EquilibriumList(standing, completeness.Status == FindingStatus.Computed, [.. findings, completeness]);
    }

    private static EquilibriumClaim ClaimOf(EquilibriumPoint point, Equilibrium equilibrium) =>
        new(
            point.State,
            equilibrium.IsEndemic,
            point.Freedom == 0,
            equilibrium.Stability is { Type: not EquilibriumType.NonHyperbolic } stability ? stability.IsStable : null
        );

    private static CompletenessClaim ListClaim(ModelAnalysis analysis, List<EquilibriumClaim> equilibria, int[] variables)
    {
        var (system, origin) = (analysis.Search.System, new double[analysis.Model.State.Length]);
        var totals = system.Constraints.ConvertAll(constraint => new ConservedTotal(
            system.Frozen.ValuesAt(system.Frozen.State.Select(constraint.Derivative), origin),
            -system.Frozen.ValueAt(constraint, origin)
        ));
        var isBounded =
            analysis.Region is { NonNegative.Status: FindingStatus.Proved } region
            && region.Bounds.All(each => each.Bound is not null);
        return new CompletenessClaim(
            equilibria,
            variables,
            [.. analysis.Search.Infected.Select(Ranks.Index).Intersect(variables)],
            totals,
            isBounded
        );
    }

    private static Finding Complete(ImmutableArray<Equilibrium> equilibria) =>
        Finding.Computed(
            Claims.EquilibriaComplete,
            equilibria.Any(each => each.IsEndemic)
                ? new Remark($"There is no other non-negative equilibrium.")
                : new Remark($"There is no endemic equilibrium.")
        );

    private static Finding Describe(ModelAnalysis analysis, Equilibrium equilibrium, IEnumerable<Equilibrium> all)
    {
        var (name, nature) = (EquilibriumWords.Name(equilibrium, all), EquilibriumWords.Nature(equilibrium));
        var infected = equilibrium.State.Where(each =>
            analysis.Search.Infected.Contains(each.Compartment) && each.Level.Value is not null
        );
        var levels = infected
            .Take(MostLevelsShown)
            .Select(each => Relation.Equal(each.Compartment, new Rounded(each.Level.Value!.Value)))
            .ToList();
        var statement = equilibrium.IsEndemic
            ? new Remark($"{name}, with {levels}, is {nature}.")
            : new Remark($"{name} is {nature}.");
        return Finding.Computed(
            equilibrium.IsEndemic ? Claims.EndemicEquilibrium : Claims.DiseaseFreeEquilibrium,
            HasNegativeIncidence(analysis.Reproduction, equilibrium)
                ? new Remark(
                    $"{statement}",
                    $"New infections have a negative rate there, so it lies outside what the model means."
                )
                : statement
        );
    }

    // With implicit susceptibles, as in β*I*(1 - I - R), every variable can be positive while they are negative.
    private static bool HasNegativeIncidence(ReproductionAnalysis? reproduction, Equilibrium equilibrium) =>
        equilibrium.IsEndemic
        && reproduction is not null
        && reproduction
            .Frozen.ValuesAt(reproduction.Structure.NewInfections.Select(flow => flow.Rate), equilibrium.Values)
            .Any(rate => rate < 0);
}
