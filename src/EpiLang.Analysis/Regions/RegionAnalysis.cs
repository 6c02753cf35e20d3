namespace EpiLang.Analysis;

/// <summary>Where solutions stay, as far as the referee lets it stand.</summary>
/// <param name="Positivity">For each compartment, why it stays non-negative.</param>
/// <param name="Bounds">A bound for each population.</param>
/// <param name="NonNegative">The finding on positivity.</param>
/// <param name="Invariant">The finding on the bounds; null if there are none, or solutions may become negative.</param>
internal sealed record RegionAnalysis(
    ImmutableArray<Positivity> Positivity,
    ImmutableArray<PopulationBound> Bounds,
    Finding NonNegative,
    Finding? Invariant
)
{
    public static RegionAnalysis Of(Model model, ParameterDomain domain, Referee referee, bool hasValues)
    {
        var field = AnalysisBudget.Field(model.Values.ValueOf);
        var prover = new Prover(domain, [], field);
        ImmutableArray<Positivity> positivity =
        [
            .. model.State.Select(compartment => Analysis.Positivity.Of(model, compartment, prover)),
        ];
        var bounds = new InvariantRegion(model, field, prover).Find();
        if (positivity.Any(each => !each.IsShown))
        {
            return new RegionAnalysis(positivity, [.. bounds], NotShown(positivity, referee, hasValues), null);
        }

        var conditions = positivity.SelectMany(each => each.Conditions!).ToLookup(condition => condition.Rank == Ranks.Parameter);
        var terms = new Terms(
            Assumptions.Merge([.. conditions[true], .. domain.SignsOfRates]),
            [.. conditions[false].Distinct()]
        );
        var nonNegative = NonNegativity(terms, referee);
        var invariant = nonNegative.IsWithdrawn
            ? null
            : Invariance(bounds.FindAll(bound => bound.Bound is not null), terms, referee);
        var standing = invariant is { IsWithdrawn: true } ? bounds.Select(bound => bound.Unproved()) : bounds;
        return new RegionAnalysis(positivity, [.. standing], nonNegative, invariant);
    }

    private static Finding NotShown(ImmutableArray<Positivity> positivity, Referee referee, bool hasValues)
    {
        var doubtful = positivity.Where(each => !each.IsShown).Select(each => each.Compartment).ToList();

        // A state with more infected than the total that holds them would be no counterexample.
        var canTry = hasValues && referee.Model.Signed.Count == 0 && PopulationTotals.Of(referee.Model).Count == 0;
        var boundary = new BoundaryTrials(referee.Model, [], []);
        var exits = Enumerable.Range(0, canTry ? 20 : 0).Select(_ => boundary.FindExit(referee.Model.Values.Numbers));
        return exits.FirstOrDefault(exit => exit is not null) is { } witness
            ? new Finding(
                Claims.Positivity,
                FindingStatus.Disproved,
                new Remark($"Not all solutions stay non-negative.", $"{witness}")
            )
            : new Finding(
                Claims.Positivity,
                FindingStatus.Unknown,
                new Remark($"It is not shown that {doubtful} cannot become negative.")
            );
    }

    private static Finding NonNegativity(Terms terms, Referee referee)
    {
        var statement =
            terms.Provisos.Count == 0
                ? new Remark($"Solutions stay non-negative.")
                : new Remark($"As long as {terms.Provisos.ConvertAll(Relation.Of)}, solutions stay non-negative.");
        var objection = new RandomTrials(referee, terms.Assumptions).OfRegion(
            new BoundaryTrials(referee.Model, terms.Provisos, [])
        );
        return Finding.Proved(Claims.Positivity, statement, terms.Assumptions).Unless(objection);
    }

    private static Finding? Invariance(List<PopulationBound> bounds, Terms terms, Referee referee)
    {
        if (bounds.Count == 0)
        {
            return null;
        }

        var claims = bounds.ConvertAll(bound => new BoundClaim(
            bound.Total,
            bound.Bound!.Formula!,
            bound.Kind == BoundKind.Conserved
        ));
        var region = claims.ConvertAll(each => new Relation(
            each.IsConserved ? Function.Equal : Function.LessOrEqual,
            each.Total,
            each.Level
        ));
        var statement =
            terms.Provisos.Count == 0
                ? new Remark($"Solutions do not leave the region where {region}.")
                : new Remark($"As long as they are non-negative, solutions do not leave the region where {region}.");
        var assumptions = Assumptions.Merge([.. terms.Assumptions, .. bounds.SelectMany(bound => bound.Assumptions)]);
        var objection = new RandomTrials(referee, assumptions).OfRegion(new BoundaryTrials(referee.Model, [], claims));
        return Finding.Proved(Claims.InvariantRegion, statement, assumptions).Unless(objection);
    }

    /// <summary>What positivity needs of the parameters, and what it needs of the state or the time.</summary>
    private sealed record Terms(ImmutableArray<Expr> Assumptions, List<Expr> Provisos);
}
