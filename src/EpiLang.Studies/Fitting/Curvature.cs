using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace EpiLang.Studies;

/// <summary>
/// Fisher's information at an optimum, split into the directions that the data determine and those that they do not. Each
/// coordinate is first scaled to unit information, so that the split does not depend on units.
/// </summary>
internal sealed class Curvature
{
    // A direction with less than this share of the information has none but the solver's error.
    private const double Flat = 1e-10;

    // A quantity is undetermined if this much of its gradient lies along flat directions.
    private const double Along = 1e-3;

    private readonly double[] scales;
    private readonly List<(double Information, Vector Direction)> directions;

    public Curvature(Sample sample, Candidate best)
    {
        var (observations, loss, count) = (sample.Observations, best.Scatters[0].Loss, best.Point.Length);
        var weights = observations
            .Select((each, i) => 1 / Math.Sqrt(best.Scatters[each.Series].Variance(best.Prediction.Means[i])))
            .ToArray();
        var design = Matrix.Build.Dense(observations.Length, count, (i, j) => weights[i] * best.Prediction.Gradients[i, j]);
        var size = Math.Sqrt(observations.Select((each, i) => Math.Pow(weights[i] * best.Prediction.Means[i], 2)).Sum());
        scales = [.. design.ColumnNorms(2).Select(norm => norm > 1e-9 * size ? 1 / norm : 0)];
        var scaled = design * Matrix.Build.DenseOfDiagonalArray(scales);
        var eigen = scaled.TransposeThisAndMultiply(scaled).Evd(Symmetricity.Symmetric);
        directions = [.. eigen.EigenValues.Select((value, i) => (value.Real, eigen.EigenVectors.Column(i)))];

        // Where the scatter is estimated too, it is corrected for the parameters and Student's t is used.
        Rank = directions.Count(each => each.Information >= Flat);
        var freedom = observations.Length - Rank;
        Critical = loss == Loss.Poisson ? Normal.InvCDF(0, 1, 0.975) : StudentT.InvCDF(0, 1, freedom, 0.975);
        Dispersion = loss switch
        {
            Loss.Squares => Math.Max(best.Misfit, Math.Pow(1e-5 * size, 2)) / freedom,
            Loss.Poisson => 1,
            _ => (double)observations.Length / freedom,
        };
    }

    /// <summary>How many combinations of the unknowns the data determine.</summary>
    public int Rank { get; }

    /// <summary>How many standard errors a 95% interval reaches to each side.</summary>
    public double Critical { get; }

    /// <summary>The rise in the misfit at one standard error.</summary>
    public double Dispersion { get; }

    /// <summary>The rise in the misfit at the end of a 95% interval.</summary>
    public double Allowance => Critical * Critical * Dispersion;

    /// <summary>The moves of the coordinates that change no prediction.</summary>
    public List<double[]> FlatMoves =>
        [
            .. directions
                .Where(each => each.Information < Flat)
                .Select(each => each.Direction.Select((part, j) => Math.Abs(part) > Along ? part * scales[j] : 0).ToArray()),
        ];

    public bool HasEffect(int coordinate) => scales[coordinate] > 0;

    /// <summary>The standard error of a function of the coordinates, given its gradient; NaN if the data do not determine it.</summary>
    public double Error(IReadOnlyList<double> gradient)
    {
        var scaled = Scaled(gradient);
        var isFlat = directions.Exists(each =>
            each.Information < Flat && Math.Abs(each.Direction * scaled) > Along * scaled.L2Norm()
        );
        var needsIdle = gradient.Where((slope, j) => !HasEffect(j) && Math.Abs(slope) > 1e-7).Any();
        return isFlat || needsIdle ? double.NaN : Math.Sqrt(Dispersion * Covariance(scaled, scaled));
    }

    public double Error(int coordinate) => Error(Axis(coordinate));

    public double Correlation(int first, int second) =>
        Dispersion * Covariance(Scaled(Axis(first)), Scaled(Axis(second))) / (Error(first) * Error(second));

    /// <summary>By how much a Newton step would lower the misfit, given half its gradient, in units of <see cref="Dispersion"/>.</summary>
    public double Decrement(IReadOnlyList<double> slopes) => Covariance(Scaled(slopes), Scaled(slopes)) / Dispersion;

    private double[] Axis(int coordinate) => [.. scales.Select((_, j) => j == coordinate ? 1.0 : 0)];

    private Vector Scaled(IReadOnlyList<double> gradient) => Vector.Build.Dense(scales.Length, j => gradient[j] * scales[j]);

    private double Covariance(Vector first, Vector second) =>
        directions
            .Where(each => each.Information >= Flat)
            .Sum(each => each.Direction * first * (each.Direction * second) / each.Information);
}
