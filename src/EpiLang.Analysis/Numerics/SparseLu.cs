namespace EpiLang.Analysis;

/// <summary>
/// Gaussian elimination on a sparse matrix, down its diagonal in the order of least fill (Markowitz, 1957). It is meant for
/// M-matrices, which need no pivoting, and are non-singular exactly when every pivot is positive (Berman and Plemmons, 1994).
/// </summary>
internal sealed class SparseLu
{
    private readonly List<Stage> stages = [];

    /// <param name="rows">The non-zero entries of each row, by column. They are used up.</param>
    public SparseLu(List<Dictionary<int, double>> rows)
    {
        var diagonal = Vectors.Build(rows.Count, i => rows[i].GetValueOrDefault(i));
        var columns = rows.ConvertAll(_ => new HashSet<int>());
        for (var i = 0; i < rows.Count; i++)
        {
            foreach (var column in rows[i].Keys)
            {
                columns[column].Add(i);
            }
        }

        long Fill(int i) => (rows[i].Count - 1L) * (columns[i].Count - 1L);
        var queue = new PriorityQueue<int, long>(Enumerable.Range(0, rows.Count).Select(i => (i, Fill(i))));
        while (BadPivot is null && queue.TryDequeue(out var next, out var expected))
        {
            if (Fill(next) > expected)
            {
                queue.Enqueue(next, Fill(next));
            }
            else if (rows[next].GetValueOrDefault(next) > 1e-13 * Math.Abs(diagonal[next]))
            {
                stages.Add(Eliminate(next, rows, columns));
            }
            else
            {
                BadPivot = next;
            }
        }
    }

    /// <summary>The row at which a pivot was not positive, if there was one. Nothing can be solved then.</summary>
    public int? BadPivot { get; }

    /// <summary>The x with A·x = b.</summary>
    public double[] Solve(ReadOnlySpan<double> b)
    {
        var x = b.ToArray();
        foreach (var stage in stages)
        {
            foreach (var (row, multiplier) in stage.Below)
            {
                x[row] -= multiplier * x[stage.Index];
            }
        }

        for (var i = stages.Count - 1; i >= 0; i--)
        {
            var sum = x[stages[i].Index];
            foreach (var (column, entry) in stages[i].Beside)
            {
                sum -= entry * x[column];
            }

            x[stages[i].Index] = sum / stages[i].Pivot;
        }

        return x;
    }

    private static Stage Eliminate(int index, List<Dictionary<int, double>> rows, List<HashSet<int>> columns)
    {
        rows[index].Remove(index, out var pivot);
        columns[index].Remove(index);
        var beside = rows[index].ToArray();
        var below = new List<KeyValuePair<int, double>>();
        foreach (var row in columns[index])
        {
            rows[row].Remove(index, out var removed);
            below.Add(new(row, removed / pivot));
            foreach (var (column, entry) in beside)
            {
                rows[row][column] = rows[row].GetValueOrDefault(column) - removed / pivot * entry;
                columns[column].Add(row);
            }
        }

        Array.ForEach(beside, entry => columns[entry.Key].Remove(index));
        return new Stage(index, pivot, [.. below], beside);
    }

    private sealed record Stage(int Index, double Pivot, KeyValuePair<int, double>[] Below, KeyValuePair<int, double>[] Beside);
}
