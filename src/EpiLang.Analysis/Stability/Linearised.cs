using System.Numerics;

namespace EpiLang.Analysis;

/// <summary>The stability of an equilibrium from the eigenvalues of its Jacobian.</summary>
internal static class Linearised
{
    public static LinearStability? At(EquilibriumEquations system, EquilibriumPoint point)
    {
        var jacobian = JacobianAt(system, point.State);
        if (jacobian.Cast<double>().Any(entry => !double.IsFinite(entry)))
        {
            return null;
        }

        var neutralCount = system.Totals.Count + point.Freedom;
        var (eigenvalues, telling) = Eigenvalues(jacobian, neutralCount);
        var resolution = AxisWidth(jacobian);
        var rounding = Spectrum.Resolution(jacobian) / 1000;
        var grows = telling.Exists(value => value.Real > resolution);
        var decays = telling.Exists(value => value.Real < -resolution);
        var type = telling switch
        {
            _ when grows && decays => EquilibriumType.Saddle,
            _ when telling.Exists(value => Math.Abs(value.Real) <= resolution) => EquilibriumType.NonHyperbolic,
            _ => telling.Exists(value => value.Imaginary != 0) ? EquilibriumType.Spiral : EquilibriumType.Node,
        };
        return new LinearStability(
            [.. system.Variables],
            new Matrix<double>(system.Variables.Count, system.Variables.Count, (i, j) =>
                i == j && Math.Abs(jacobian[i, i]) < rounding ? 0 : jacobian[i, j]
            ),
            [
                .. eigenvalues.Select(
                    (value, i) =>
                        new Eigenpair(Rounded(value), [.. Spectrum.Eigenvector(jacobian, value, Repeat(i)).Select(Tidy)])
                ),
            ],
            eigenvalues.Count - telling.Count,
            IsStable: !grows && type != EquilibriumType.NonHyperbolic,
            type
        );

        Complex Rounded(Complex value) => Math.Abs(value.Real) < rounding ? new Complex(0, value.Imaginary) : value;

        int Repeat(int i) => eigenvalues.Take(i).Count(earlier => (earlier - eigenvalues[i]).Magnitude <= resolution);
    }

    /// <summary>An eigenvalue whose real part is no larger than this counts as lying on the imaginary axis.</summary>
    public static double AxisWidth(double[,] jacobian) => 100 * Spectrum.Resolution(jacobian);

    /// <summary>All eigenvalues, the largest real part first, and those of them that bear on stability.</summary>
    public static (List<Complex> All, List<Complex> Telling) Eigenvalues(double[,] jacobian, int neutralCount)
    {
        // A repeated eigenvalue comes out of the QR algorithm as a pair with a tiny imaginary part.
        var values = Spectrum
            .Eigenvalues(jacobian)
            .ConvertAll(value => Math.Abs(value.Imaginary) < 1e-7 * value.Magnitude ? new Complex(value.Real, 0) : value);
        values.Sort((a, b) => a.Magnitude.CompareTo(b.Magnitude));
        var nearZero = 1e5 * Spectrum.Resolution(jacobian);
        var neutral = values.Take(neutralCount).Count(value => value.Magnitude <= nearZero);
        List<Complex> all = [.. new Complex[neutral], .. values[neutral..]];
        all.Sort((a, b) => a.Real != b.Real ? b.Real.CompareTo(a.Real) : b.Imaginary.CompareTo(a.Imaginary));
        return (all, values[neutral..]);
    }

    /// <summary>The rates with each switch on the state settled as it is just inside the non-negative states.</summary>
    public static List<Expr> SmoothRates(EquilibriumEquations system, double[] state)
    {
        var inside = Vectors.Build(state.Length, i => state[i] == 0 ? 1e-40 : state[i]);
        return system.Variables.ConvertAll(system.RateOf).ConvertAll(Branches.At(system.Frozen, inside).Rewrite);
    }

    // A rate such as exp(-1/I) has a derivative at I = 0 only as a limit, which must be the same from every side.
    private static double[,] JacobianAt(EquilibriumEquations system, double[] state)
    {
        var rates = new NumericSystem(system.Variables, SmoothRates(system, state).ConvertAll(system.Frozen.Numeric));
        double[,] Near(Func<int, double> trace) =>
            rates.JacobianAt(
                [.. system.Variables.Select((each, i) => state[each.Index()] is var level && level == 0 ? trace(i) : level)]
            );

        var there = Near(_ => 0);
        if (there.Cast<double>().All(double.IsFinite))
        {
            return there;
        }

        var (one, other) = (Near(i => 1e-60 * (1 + i)), Near(i => 1e-90 / (1 + i)));
        var isLimit = one.Cast<double>()
            .Zip(other.Cast<double>())
            .All(pair => Math.Abs(pair.First - pair.Second) <= 1e-30 + 1e-9 * Math.Abs(pair.Second));
        return isLimit
            ? Spectrum.Square(system.Variables.Count, (i, j) => Math.Abs(other[i, j]) < 1e-30 ? 0 : other[i, j])
            : there;
    }

    private static Complex Tidy(Complex entry) =>
        new(Math.Abs(entry.Real) < 1e-13 ? 0 : entry.Real, Math.Abs(entry.Imaginary) < 1e-13 ? 0 : entry.Imaginary);
}
