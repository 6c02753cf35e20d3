using System.Numerics;
using MathNet.Numerics.LinearAlgebra.Double;

namespace EpiLang.Analysis;

/// <summary>Eigenvalues and linear solves in double precision, by Math.NET.</summary>
internal static class Spectrum
{
    private const int MostReflections = 8;

    /// <summary>
    /// The eigenvalues, found block by block. That keeps the repeated eigenvalues of a chain of equal stages exact, where the
    /// QR algorithm on the whole matrix would lose most of their digits.
    /// </summary>
    public static List<Complex> Eigenvalues(double[,] matrix)
    {
        var eigenvalues = new List<Complex>();
        foreach (var block in Pattern(matrix).StrongComponents())
        {
            eigenvalues.AddRange(block.Length == 1 ? [matrix[block[0], block[0]]] : OfIrreducible(Principal(matrix, block)));
        }

        return eigenvalues;
    }

    public static double Radius(double[,] matrix)
    {
        var radius = 0.0;
        Eigenvalues(matrix).ForEach(eigenvalue => radius = Math.Max(radius, eigenvalue.Magnitude));
        return radius;
    }

    /// <summary>The largest real part of an eigenvalue: the rate at which small disturbances grow.</summary>
    public static double Abscissa(double[,] matrix)
    {
        var abscissa = double.NegativeInfinity;
        Eigenvalues(matrix).ForEach(eigenvalue => abscissa = Math.Max(abscissa, eigenvalue.Real));
        return abscissa;
    }

    /// <summary>
    /// The size below which an eigenvalue cannot be told from zero. The product of two mirrored entries does not depend on units.
    /// The diagonal alone would not do: at a centre it may be nothing but rounding.
    /// </summary>
    public static double Resolution(double[,] matrix)
    {
        var largest = 0.0;
        for (var i = 0; i < matrix.GetLength(0); i++)
        {
            largest = Math.Max(largest, Math.Abs(matrix[i, i]));
            for (var j = 0; j < i; j++)
            {
                var coupling = Math.Sqrt(Math.Abs(matrix[i, j] * matrix[j, i]));
                largest = double.IsFinite(coupling) ? Math.Max(largest, coupling) : largest;
            }
        }

        return 1e-12 * largest;
    }

    /// <summary>The x with A·x = b. It is not finite if A is singular.</summary>
    public static double[] Solve(double[,] a, double[] b) => DenseMatrix.OfArray(a).LU().Solve(new DenseVector(b)).AsArray();

    /// <summary>An eigenvector for a known eigenvalue, by inverse iteration, scaled so that its largest entry is 1.</summary>
    /// <param name="matrix">The matrix.</param>
    /// <param name="eigenvalue">The eigenvalue.</param>
    /// <param name="repeat">Which copy of a repeated eigenvalue this is. Each gets another vector, if there are several.</param>
    public static Complex[] Eigenvector(double[,] matrix, Complex eigenvalue, int repeat = 0)
    {
        // The shift is a little off, so that the matrix is not exactly singular.
        var shift = eigenvalue + 0.1 * Resolution(matrix) + 1e-30;
        var size = matrix.GetLength(0);
        var factors = MathNet
            .Numerics.LinearAlgebra.Complex.DenseMatrix.Create(size, size, (i, j) => matrix[i, j] - (i == j ? shift : 0))
            .LU();
        var vector = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(size, i =>
            (1 + Math.Sqrt(i + 2)) * Math.Cos(repeat * (i + 1))
        );
        for (var round = 0; round < 3; round++)
        {
            vector = factors.Solve(vector);
            vector /= vector[vector.AbsoluteMaximumIndex()];
        }

        return vector.ToArray();
    }

    /// <summary>A·B⁻¹.</summary>
    public static double[,] DivideRight(double[,] a, double[,] b) =>
        DenseMatrix.OfArray(b).Transpose().LU().Solve(DenseMatrix.OfArray(a).Transpose()).Transpose().ToArray();

    public static Digraph Pattern(double[,] matrix) =>
        Digraph.FromEdges(matrix.GetLength(0), (from, to) => matrix[to, from] != 0);

    public static double[,] Square(int size, Func<int, int, double> entry)
    {
        var matrix = new double[size, size];
        for (var i = 0; i < size * size; i++)
        {
            matrix[i / size, i % size] = entry(i / size, i % size);
        }

        return matrix;
    }

    /// <summary>The matrix whose rows, one after another, are the entries.</summary>
    public static double[,] Square(int size, double[] entries) => Square(size, (i, j) => entries[i * size + j]);

    public static double[,] Principal(double[,] matrix, IReadOnlyList<int> indices) =>
        Square(indices.Count, (i, j) => matrix[indices[i], indices[j]]);

    // The QR algorithm can stall on a matrix with much symmetry, such as a ring of equal patches. A reflection keeps the
    // eigenvalues and breaks the pattern.
    private static Complex[] OfIrreducible(double[,] block)
    {
        var size = block.GetLength(0);
        if (!block.Cast<double>().All(double.IsFinite))
        {
            return [.. Enumerable.Repeat(Complex.NaN, size)];
        }

        Balance(block);
        var matrix = DenseMatrix.OfArray(block);
        for (var attempt = 1; attempt <= MostReflections; attempt++)
        {
            try
            {
                return matrix.Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Asymmetric).EigenValues.ToArray();
            }
            catch (MathNet.Numerics.NonConvergenceException)
            {
                var mirror = Reflection(size, attempt);
                matrix = mirror * matrix * mirror;
            }
        }

        throw AnalysisErrors.NoConvergence();
    }

    // Householder's, in a random direction.
    private static DenseMatrix Reflection(int size, int seed)
    {
        var random = new Random(seed);
        var normal = DenseVector.Create(size, _ => random.NextDouble() - 0.5).Normalize(2);
        return DenseMatrix.Create(size, size, (i, j) => (i == j ? 1 : 0) - 2 * normal[i] * normal[j]);
    }

    // Parlett and Reinsch (1969). Math.NET does not balance, and a model may mix rates of 1e-8 with counts of 1e7.
    private static void Balance(double[,] matrix)
    {
        var size = matrix.GetLength(0);
        for (var changed = true; changed;)
        {
            changed = false;
            for (var i = 0; i < size; i++)
            {
                double row = 0,
                    column = 0;
                for (var j = 0; j < size; j++)
                {
                    (row, column) = j == i ? (row, column) : (row + Math.Abs(matrix[i, j]), column + Math.Abs(matrix[j, i]));
                }

                var scale = Math.ScaleB(1, (int)Math.Round(Math.Log2(row / column) / 2));
                if (column * scale + row / scale < 0.95 * (column + row))
                {
                    changed = true;
                    for (var j = 0; j < size; j++)
                    {
                        matrix[i, j] /= scale;
                        matrix[j, i] *= scale;
                    }
                }
            }
        }
    }
}
