namespace EpiLang.Analysis;

/// <summary>
/// The referee's examination of what is called proved: each claim must hold at random values that meet its printed assumptions.
/// </summary>
internal sealed class RandomTrials(Referee referee, ImmutableArray<Expr> assumptions)
{
    private const int Trials = 16;

    private readonly ParameterSampler sampler = new(referee.Model, assumptions);

    /// <summary>That the disease-free state and R0 are given by formulas.</summary>
    /// <param name="atValues">The claim at the model's values.</param>
    /// <param name="levels">The formula of each compartment's level.</param>
    /// <param name="r0">Gives R0 from the values of the parameters.</param>
    public Remark? OfThreshold(ThresholdClaim atValues, IEnumerable<Expr> levels, Func<double[], double> r0)
    {
        var state = sampler.EvaluatorOf(levels);
        var draws = sampler.Draw(Trials).ToList();
        return FirstObjection([.. draws, .. NearThreshold(draws, r0)], values =>
            state.Evaluate(values) is var dfe && dfe.Where((level, i) => level < 0 && atValues.State[i] >= 0).Any()
                ? new Remark($"A level of the disease-free state is negative.")
                : referee.Examine(atValues with { State = dfe, R0 = r0(values), GrowthRate = double.NaN }, values)
        );
    }

    /// <summary>That formulas give a positive equilibrium exactly when some conditions hold.</summary>
    /// <param name="levels">The formula of each compartment's level.</param>
    /// <param name="variables">The indices of the compartments that are not counters.</param>
    /// <param name="conditions">The conditions, over the parameters.</param>
    public Remark? OfExistence(IReadOnlyList<Expr> levels, int[] variables, IEnumerable<Expr> conditions)
    {
        var (state, holds) = (sampler.EvaluatorOf(levels), sampler.EvaluatorOf(conditions));
        return FirstObjection(
            sampler.Draw(Trials),
            values =>
            {
                var (point, truths) = (state.Evaluate(values), holds.Evaluate(values));
                var isPositive = levels.Select((level, i) => level.IsZero || point[i] > 0).All(each => each);
                return (isPositive, isClaimed: Array.TrueForAll(truths, truth => truth == 1)) switch
                {
                    _ when !double.IsFinite(Vectors.Largest([.. point, .. truths])) => null,
                    (true, true) => referee.NotAtRest(point, values, variables),
                    (true, false) => new Remark($"The equilibrium exists though its conditions do not hold."),
                    (false, true) => new Remark($"The conditions hold, but a level of the equilibrium is not positive."),
                    _ => null,
                };
            }
        );
    }

    /// <summary>That no solution leaves a region.</summary>
    public Remark? OfRegion(BoundaryTrials boundary) => FirstObjection(sampler.Draw(Trials), boundary.FindExit);

    /// <summary>Prepares a formula for <see cref="OfThreshold"/>.</summary>
    public Evaluator EvaluatorOf(IEnumerable<Expr> formulas) => sampler.EvaluatorOf(formulas);

    // A wrong factor shows only where it moves R0 across 1, so values are sought that put R0 just on either side.
    private IEnumerable<double[]> NearThreshold(List<double[]> draws, Func<double[], double> r0)
    {
        var pairs = draws.Where(values => r0(values) < 0.99).Zip(draws.Where(values => r0(values) > 1.01)).Take(2);
        foreach (var (low, high) in pairs)
        {
            double[] Between(double share) => Vectors.Build(low.Length, i => low[i] + share * (high[i] - low[i]));
            foreach (var target in new[] { 0.995, 1.005 })
            {
                var nearOne = Between(Bisection.Root(share => r0(Between(share)) - target, 0, 1));
                if (sampler.Admissible(nearOne) is { } values)
                {
                    yield return values;
                }
            }
        }
    }

    private Remark? FirstObjection(IEnumerable<double[]> draws, Func<double[], Remark?> examine) =>
        draws
            .Select(values =>
                examine(values) is { } objection ? new Remark($"It fails at {sampler.Describe(values)}.", $"{objection}") : null
            )
            .FirstOrDefault(objection => objection is not null);
}
