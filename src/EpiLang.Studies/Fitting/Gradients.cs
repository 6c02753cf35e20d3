namespace EpiLang.Studies;

/// <summary>
/// Predictions with their gradients: from the sensitivity equations, and by central differences where those do not hold. That is so
/// if the moment of a jump moves with an unknown, and at a point where a rate has no derivative.
/// </summary>
internal sealed class Gradients
{
    private const double Step = 1e-4;

    private readonly IReadOnlyList<Unknown> unknowns;
    private readonly Predictor? exact;
    private readonly Lazy<Predictor> plain;

    public Gradients(Sample sample, IReadOnlyList<Unknown> unknowns, SolverOptions solver, Func<Model, CompiledModel> compile)
    {
        var dependence = new Dependence(sample.Columns, unknowns);
        var isSmooth = !TangentModel.HasMovingJump(
            sample.Columns.Model,
            dependence.Moving.SelectMany(families => families).ToHashSet()
        );
        this.unknowns = unknowns;
        exact = isSmooth ? new Predictor(sample, dependence, withGradients: true, solver, compile) : null;
        plain = new(() => new Predictor(sample, dependence, withGradients: false, solver, compile));
    }

    public bool AreExact => exact is not null;

    /// <inheritdoc cref="Predictor.Begin"/>
    public Func<double[], Prediction?> Begin()
    {
        var (withGradients, without) = (exact?.Begin(), new Lazy<Func<double[], Prediction?>>(() => plain.Value.Begin()));
        return point => withGradients?.Invoke(point) ?? ByDifferences(without.Value, point);
    }

    private Prediction? ByDifferences(Func<double[], Prediction?> predict, double[] point)
    {
        if (predict(point)?.Means is not { } means)
        {
            return null;
        }

        var gradients = new double[means.Length, point.Length];
        for (var j = 0; j < point.Length; j++)
        {
            var (below, above) = unknowns[j].Neighbours(point, j, Step);
            if ((predict(below), predict(above)) is not ({ } lower, { } upper))
            {
                return null;
            }

            for (var i = 0; i < means.Length; i++)
            {
                gradients[i, j] = (upper.Means[i] - lower.Means[i]) / (above[j] - below[j]);
            }
        }

        return new Prediction(means, gradients);
    }
}
