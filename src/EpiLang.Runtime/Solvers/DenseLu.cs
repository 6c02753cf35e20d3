namespace EpiLang.Runtime;

/// <summary>
/// Gaussian elimination with threshold pivoting, in memory that is allocated once. It is our own because a compiled model
/// must need no other library, and it passes over zeros, of which a compartmental Jacobian has many.
/// </summary>
internal sealed class DenseLu(int size)
{
    // An exchange of rows would mix the rounding errors of a large compartment into a tiny one. So the diagonal is the pivot unless
    // it has cancelled to this share of the shift, a test that does not depend on the compartments' units.
    private const double WeakestPivot = 0.01;

    private readonly double[] factors = new double[size * size];
    private readonly int[] pivots = new int[size];

    /// <summary>Factors <c>shift·I - matrix</c>. A singular matrix shows as solutions that are not finite.</summary>
    public void Factor(double shift, ReadOnlySpan<double> matrix)
    {
        for (var i = 0; i < factors.Length; i++)
        {
            factors[i] = -matrix[i];
        }

        for (var i = 0; i < size; i++)
        {
            factors[i * size + i] += shift;
        }

        for (var column = 0; column < size; column++)
        {
            BringUpPivot(column, WeakestPivot * shift);
            var pivotRow = Row(column)[column..];
            pivotRow[0] = 1 / pivotRow[0];
            for (var i = column + 1; i < size; i++)
            {
                var row = Row(i)[column..];
                var multiplier = row[0] *= pivotRow[0];
                for (var j = 1; j < row.Length && multiplier != 0; j++)
                {
                    row[j] -= multiplier * pivotRow[j];
                }
            }
        }
    }

    public void Solve(Span<double> x)
    {
        for (var i = 0; i < size; i++)
        {
            (x[i], x[pivots[i]]) = (x[pivots[i]], x[i]);
            x[i] -= Dot(Row(i)[..i], x);
        }

        for (var i = size - 1; i >= 0; i--)
        {
            x[i] = (x[i] - Dot(Row(i)[(i + 1)..], x[(i + 1)..])) * factors[i * size + i];
        }
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private Span<double> Row(int index) => factors.AsSpan(index * size, size);

    private void BringUpPivot(int column, double sufficient)
    {
        var (best, isWeak) = (column, !(Math.Abs(factors[column * size + column]) > sufficient));
        for (var i = column + 1; i < size && isWeak; i++)
        {
            best = Math.Abs(factors[i * size + column]) > Math.Abs(factors[best * size + column]) ? i : best;
        }

        pivots[column] = best;
        for (var j = 0; j < size && best != column; j++)
        {
            (Row(best)[j], Row(column)[j]) = (Row(column)[j], Row(best)[j]);
        }
    }
}
