using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace EpiLang.Studies;

/// <summary>A point, with what the model predicts there and how well that fits.</summary>
/// <param name="Point">The coordinates.</param>
/// <param name="Prediction">The means and their gradients.</param>
/// <param name="Scatters">The scatter of each series.</param>
/// <param name="Misfit">The sum of squares, or minus twice the log-likelihood.</param>
/// <param name="Spring">What pulls on the point besides the data, if anything.</param>
internal sealed record Candidate(double[] Point, Prediction Prediction, Scatter[] Scatters, double Misfit, Spring? Spring)
{
    public double Stretch { get; } = Spring?.ResidualAt(Point) ?? 0;

    /// <summary>What the search makes small.</summary>
    public double Cost => Misfit + Stretch * Stretch;
}

/// <summary>
/// Finds a local optimum by Math.NET's Levenberg–Marquardt method on the deviance residuals. Between rounds of that, coordinates
/// that press on a bound are held there, and each negative binomial's size is refitted. An instance serves one thread.
/// </summary>
internal sealed class Search(Sample sample, IReadOnlyList<Unknown> unknowns, Loss loss, Func<double[], Prediction?> predict)
{
    private const int MostRounds = 12;
    private const int IterationsInRound = 40;

    // What each residual is taken to be where the model cannot be solved, so that the step is refused.
    private const double Hopeless = 1e100;

    private readonly Observation[] observations = sample.Observations;

    /// <summary>Returns null if the model cannot be solved at the start.</summary>
    /// <param name="start">The first point.</param>
    /// <param name="held">A coordinate that is not to change, or -1.</param>
    /// <param name="spring">A pull on some quantity.</param>
    public Candidate? From(double[] start, int held = -1, Spring? spring = null)
    {
        if (predict(start) is not { } first)
        {
            return null;
        }

        var best = Refitted(Judged(start, first, [.. sample.Data.Series.Select(_ => new Scatter(loss))], spring));
        var before = double.PositiveInfinity;
        for (var round = 0; round < MostRounds && before - best.Cost > 1e-9 * Math.Abs(best.Cost); round++)
        {
            before = best.Cost;
            best = Refitted(Descend(best, FreeAt(best).FindAll(j => j != held)));
        }

        return best;
    }

    /// <summary>Half the derivative of the cost by each coordinate.</summary>
    public double[] Slopes(Candidate candidate) =>
        Jacobian(candidate, [.. Enumerable.Range(0, unknowns.Count)]).TransposeThisAndMultiply(Residuals(candidate)).ToArray();

    /// <summary>The coordinates that do not press on a bound.</summary>
    public List<int> FreeAt(Candidate candidate)
    {
        var (point, slopes) = (candidate.Point, Slopes(candidate));
        return
        [
            .. Enumerable
                .Range(0, point.Length)
                .Where(j => slopes[j] > 0 ? point[j] > unknowns[j].Low : point[j] < unknowns[j].High),
        ];
    }

    private Candidate Judged(double[] point, Prediction prediction, Scatter[] scatters, Spring? spring)
    {
        var misfit = observations.Select((each, i) => scatters[each.Series].Misfit(each.Value, prediction.Means[i])).Sum();
        return new Candidate(point, prediction, scatters, misfit, spring);
    }

    private Candidate Refitted(Candidate candidate)
    {
        var scatters = candidate.Scatters.Select((scatter, series) =>
            scatter.Refitted([.. sample.Of(series).Select(i => (observations[i].Value, candidate.Prediction.Means[i]))])
        );
        return Judged(candidate.Point, candidate.Prediction, [.. scatters], candidate.Spring);
    }

    // The last row is the spring's.
    private Vector Residuals(Candidate at) =>
        Vector.Build.DenseOfEnumerable(
            observations
                .Select((each, i) => at.Scatters[each.Series].Residual(each.Value, at.Prediction.Means[i]))
                .Append(at.Stretch)
        );

    private Matrix Jacobian(Candidate at, List<int> columns)
    {
        var slopes = observations
            .Select((each, i) => at.Scatters[each.Series].Slope(each.Value, at.Prediction.Means[i]))
            .ToArray();
        var pull = at.Spring?.Quantity.GradientAt(at.Point);
        return Matrix.Build.Dense(observations.Length + 1, columns.Count, (i, j) => i < observations.Length
                ? slopes[i] * at.Prediction.Gradients[i, columns[j]]
            : pull?[columns[j]] / at.Spring?.Stiffness is { } slope && double.IsFinite(slope) ? slope
            : 0);
    }

    // The optimiser's test of a step is relative to the size of the point, so it is given the move from the start, plus 1.
    private Candidate Descend(Candidate start, List<int> free)
    {
        var (best, last) = (start, (Candidate?)start);
        double Moved(Vector move, int j) => start.Point[free[j]] + (move[j] - 1);

        Vector Evaluate(Vector move, Vector _)
        {
            double[] point = [.. start.Point];
            Enumerable.Range(0, free.Count).ToList().ForEach(j => point[free[j]] = unknowns[free[j]].Clamp(Moved(move, j)));
            last = last?.Point.SequenceEqual(point) == true ? last : TryAt(point, start);
            best = last?.Cost < best.Cost ? last : best;
            return last is { Cost: < Hopeless } ? Residuals(last) : Vector.Build.Dense(observations.Length + 1, Hopeless);
        }

        // Beyond its bound, a coordinate has no effect.
        Matrix Differentiate(Vector move, Vector _) =>
            Jacobian(last ?? best, free)
                .MapIndexed((_, j, slope) => unknowns[free[j]].Clamp(Moved(move, j)) == Moved(move, j) ? slope : 0);

        if (free.Count > 0 && start.Cost < Hopeless)
        {
            var zeros = Vector.Build.Dense(observations.Length + 1);
            var minimizer = new LevenbergMarquardtMinimizer(
                initialMu: 1e-3,
                gradientTolerance: 0,
                stepTolerance: 3e-8,
                functionTolerance: 0,
                IterationsInRound
            );
            minimizer.FindMinimum(
                ObjectiveFunction.NonlinearModel(Evaluate, Differentiate, zeros, zeros),
                CreateVector.Dense(free.Count, 1.0)
            );
        }

        return best;
    }

    private Candidate? TryAt(double[] point, Candidate like) =>
        Array.TrueForAll(point, double.IsFinite) && predict(point) is { } prediction
            ? Judged(point, prediction, like.Scatters, like.Spring)
            : null;
}
