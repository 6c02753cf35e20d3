namespace EpiLang.Analysis;

/// <summary>That a total of compartments does not pass a level, or if it is conserved does not leave it.</summary>
internal sealed record BoundClaim(Expr Total, Expr Level, bool IsConserved);

/// <summary>
/// Looks for a way out of a region: a random point of its boundary at which the rates point outwards, at any time of the span.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="provisos">Conditions on the state or the time outside which nothing is claimed.</param>
/// <param name="bounds">The bounds of the region. With none, it is the non-negative states.</param>
internal sealed class BoundaryTrials(Model model, IReadOnlyList<Expr> provisos, IReadOnlyList<BoundClaim> bounds)
{
    private const int PointsOnEachFace = 2;

    private readonly Random random = new(1);
    private readonly RightHandSide rates = new(model, [.. model.Derivatives.Select(model.Expand)]);
    private readonly ModelEvaluator conditions = new(model, provisos, []);
    private readonly ModelEvaluator levels = new(model, [.. bounds.Select(bound => bound.Level)], []);

    /// <summary>Says where a solution leaves the region at these values; null if no such place is found.</summary>
    public Remark? FindExit(double[] parameters) =>
        Enumerable
            .Range(0, PointsOnEachFace)
            .SelectMany(_ =>
                bounds.Count == 0
                    ? model.State.Select(each => ExitAt(each, parameters))
                    : bounds.Select(each => ExitAt(each, parameters))
            )
            .FirstOrDefault(exit => exit is not null);

    private Remark? ExitAt(Symbol compartment, double[] parameters)
    {
        var (state, time) = (RandomState(), RandomTime());
        state[compartment.Index()] = 0;
        var rate = rates.At(state, parameters, time)[compartment.Index()];
        return
            rate < 0
            && IsCovered(state, parameters, time)
            && -rate > rates.Tolerances(state, parameters, time)[compartment.Index()]
            ? new Remark($"{compartment} can become negative: it falls at the rate {new Rounded(-rate)} where {Describe(state)}.")
            : null;
    }

    private Remark? ExitAt(BoundClaim bound, double[] parameters)
    {
        var (state, time) = (RandomState(), RandomTime());
        foreach (var (other, level) in bounds.Zip(levels.Evaluate(time, state, parameters)).Where(each => each.Second > 0))
        {
            var share = other == bound || other.IsConserved ? 1 : random.NextDouble();
            var factor = share * level / other.Total.Symbols.Sum(member => state[member.Index()]);
            other.Total.Symbols.ToList().ForEach(member => state[member.Index()] *= factor);
        }

        double Total(double[] values) => bound.Total.Symbols.Sum(member => values[member.Index()]);
        var rate = Total(rates.At(state, parameters, time));
        var isOutward = (bound.IsConserved ? Math.Abs(rate) : rate) > Total(rates.Tolerances(state, parameters, time));
        return isOutward && IsCovered(state, parameters, time)
            ? new Remark($"{bound.Total} changes at the rate {new Rounded(rate)} where {Describe(state)}.")
            : null;
    }

    // No solution passes through a state at which a rate is undefined.
    private bool IsCovered(double[] state, double[] parameters, double time) =>
        double.IsFinite(Vectors.Largest(rates.At(state, parameters, time)))
        && Array.TrueForAll(conditions.Evaluate(time, state, parameters), holds => holds == 1);

    // Levels of very different sizes let each term of a rate be the largest somewhere.
    private double[] RandomState()
    {
        var size = model.Compartments.Select(each => model.ValueOf(each.Initial) ?? 0).Append(1).Max();
        return Vectors.Build(model.State.Length, _ => size * Math.Pow(10, -4 * random.NextDouble()));
    }

    private double RandomTime()
    {
        var (start, end) = (model.ValueOf(model.StartTime) ?? 0, model.ValueOf(model.EndTime) ?? 0);
        return start + (end - start) * random.NextDouble();
    }

    private List<Relation> Describe(double[] state) => Relation.Values(model.State, each => state[each.Index()], digits: 3);
}
