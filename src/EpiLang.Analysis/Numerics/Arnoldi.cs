using System.Numerics;

namespace EpiLang.Analysis;

/// <summary>
/// The rightmost eigenvalue of a matrix that is known only by its products, by Arnoldi's method with restarts (Saad, Numerical
/// Methods for Large Eigenvalue Problems, chapter 6). It is real where no entry off the diagonal is negative.
/// </summary>
internal static class Arnoldi
{
    private const int LargestBasis = 40;
    private const int MostRestarts = 300;
    private const double Tolerance = 1e-12;

    /// <summary>The eigenvalue, or NaN if it is not found.</summary>
    /// <param name="times">Multiplies a vector by the matrix.</param>
    /// <param name="vector">A positive vector to start from. It is left holding the eigenvector.</param>
    /// <param name="mostRestarts">When to give up.</param>
    /// <param name="tolerance">The residual that is good enough, as a share of the matrix's size.</param>
    public static double Rightmost(
        Func<double[], double[]> times,
        double[] vector,
        int mostRestarts = MostRestarts,
        double tolerance = Tolerance
    )
    {
        for (var restart = 0; restart < mostRestarts; restart++)
        {
            var (basis, hessenberg, remainder) = Project(times, vector);
            var scale = Vectors.Largest(Vectors.Build(hessenberg.Length, i => hessenberg[i / basis.Count, i % basis.Count]));
            if (!double.IsFinite(scale))
            {
                break;
            }

            var value = Spectrum.Eigenvalues(hessenberg).MaxBy(eigenvalue => eigenvalue.Real);
            var weights = basis.Count == 1 ? [Complex.One] : Spectrum.Eigenvector(hessenberg, value);
            Array.Clear(vector);
            for (var j = 0; j < basis.Count; j++)
            {
                AddMultiple(vector, weights[j].Real, basis[j]);
            }

            if (remainder * weights[^1].Magnitude <= tolerance * scale)
            {
                return value.Real;
            }
        }

        return double.NaN;
    }

    private static Projection Project(Func<double[], double[]> times, double[] start)
    {
        var size = Math.Min(LargestBasis, start.Length);
        var hessenberg = new double[size + 1, size];
        List<double[]> basis = [Normalised(start)];
        for (var j = 0; ; j++)
        {
            Cancellation.Check();
            var next = times(basis[j]);
            var length = Math.Sqrt(Dot(next, next));

            // Gram–Schmidt twice, which keeps the basis orthogonal to rounding.
            for (var i = 0; i < 2 * basis.Count; i++)
            {
                var share = Dot(next, basis[i % basis.Count]);
                hessenberg[i % basis.Count, j] += share;
                AddMultiple(next, -share, basis[i % basis.Count]);
            }

            var remainder = hessenberg[j + 1, j] = Math.Sqrt(Dot(next, next));
            if (j + 1 == size || !(remainder > 0.1 * Tolerance * length))
            {
                return new Projection(basis, Spectrum.Square(j + 1, (row, column) => hessenberg[row, column]), remainder);
            }

            basis.Add(Normalised(next));
        }
    }

    private static double[] Normalised(double[] vector)
    {
        var result = new double[vector.Length];
        AddMultiple(result, 1 / Math.Sqrt(Dot(vector, vector)), vector);
        return result;
    }

    private static double Dot(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private static void AddMultiple(double[] sum, double factor, double[] vector)
    {
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] += factor * vector[i];
        }
    }

    private sealed record Projection(List<double[]> Basis, double[,] Hessenberg, double Remainder);
}
