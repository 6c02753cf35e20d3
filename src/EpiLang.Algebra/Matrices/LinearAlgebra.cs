namespace EpiLang.Algebra;

/// <summary>
/// Exact linear algebra over rational functions, by sparse Gauss–Jordan elimination. Each pivot is the one that can cause
/// the least fill (Markowitz, 1957), so a matrix that is triangular in any order of its rows costs only substitutions.
/// </summary>
internal static class LinearAlgebra
{
    /// <summary>The X with A·X = B, or null if there is none or more than one. A may have surplus rows.</summary>
    public static Matrix<RationalFunction>? Solve(Matrix<RationalFunction> a, Matrix<RationalFunction> b)
    {
        var n = a.ColumnCount;
        var reduced = new Reduction(new(a.RowCount, n + b.ColumnCount, (i, j) => j < n ? a[i, j] : b[i, j - n]), n).Completed();
        if (reduced.PivotRows.Count < n || !reduced.IsConsistent)
        {
            return null;
        }

        return new(n, b.ColumnCount, (i, j) => reduced.PivotRows[i].GetValueOrDefault(n + j, RationalFunction.Zero));
    }

    /// <summary>The determinant of a square matrix, up to its sign.</summary>
    public static RationalFunction UnsignedDeterminant(Matrix<RationalFunction> a)
    {
        var pivots = new Reduction(a, a.ColumnCount).Pivots;
        return pivots.Count < a.ColumnCount
            ? RationalFunction.Zero
            : pivots.Aggregate(RationalFunction.One, (product, pivot) => product * pivot);
    }

    /// <summary>A basis of the vectors x with A·x = 0.</summary>
    public static List<RationalFunction[]> NullSpace(Matrix<RationalFunction> a)
    {
        var pivotRows = new Reduction(a, a.ColumnCount).Completed().PivotRows;
        var columns = Enumerable.Range(0, a.ColumnCount).ToList();
        return
        [
            .. columns.Where(free => !pivotRows.ContainsKey(free)).Select(free => columns.Select(j => Entry(free, j)).ToArray()),
        ];

        RationalFunction Entry(int free, int column) =>
            pivotRows.TryGetValue(column, out var row)
                ? -row.GetValueOrDefault(free, RationalFunction.Zero)
                : RationalFunction.Of(column == free ? 1 : 0);
    }

    /// <summary>The rank of a matrix over <see cref="PrimeField"/>. Overwrites the rows.</summary>
    public static int Rank(ulong[][] rows)
    {
        var rank = 0;
        for (var i = 0; i < rows.Length; i++)
        {
            var pivot = Array.FindIndex(rows[i], entry => entry != 0);
            rank += pivot < 0 ? 0 : 1;
            for (var below = i + 1; pivot >= 0 && below < rows.Length; below++)
            {
                var (row, multiplier) = (rows[below], rows[below][pivot]);
                for (var j = 0; j < row.Length; j++)
                {
                    row[j] = PrimeField.Subtract(
                        PrimeField.Multiply(row[j], rows[i][pivot]),
                        PrimeField.Multiply(rows[i][j], multiplier)
                    );
                }
            }
        }

        return rank;
    }

    /// <summary>The row echelon form, with pivots in the first columns only.</summary>
    private sealed class Reduction
    {
        private readonly List<Dictionary<int, RationalFunction>> openRows = [];
        private readonly List<int> order = [];
        private readonly int pivotColumns;

        public Reduction(Matrix<RationalFunction> matrix, int pivotColumns)
        {
            this.pivotColumns = pivotColumns;
            for (var i = 0; i < matrix.RowCount; i++)
            {
                var columns = Enumerable.Range(0, matrix.ColumnCount).Where(j => !matrix[i, j].IsZero);
                openRows.Add(columns.ToDictionary(j => j, j => matrix[i, j]));
            }

            while (TakePivot() is >= 0 and var column)
            {
                order.Add(column);
                openRows.ForEach(row => Eliminate(row, column));
            }
        }

        public List<RationalFunction> Pivots { get; } = [];

        /// <summary>For each pivot column, its row scaled to a pivot of 1, without the pivot itself.</summary>
        public Dictionary<int, Dictionary<int, RationalFunction>> PivotRows { get; } = [];

        public bool IsConsistent => openRows.TrueForAll(row => row.Count == 0);

        /// <summary>Clears the entries above the pivots too.</summary>
        public Reduction Completed()
        {
            for (var last = order.Count - 1; last > 0; last--)
            {
                order.GetRange(0, last).ForEach(earlier => Eliminate(PivotRows[earlier], order[last]));
            }

            return this;
        }

        private int TakePivot()
        {
            var (index, column) = CheapestPivot();
            if (index >= 0)
            {
                var row = openRows[index];
                openRows.RemoveAt(index);
                Pivots.Add(row[column]);
                PivotRows[column] = row.Keys.Where(j => j != column).ToDictionary(j => j, j => row[j] / row[column]);
            }

            return column;
        }

        private (int Row, int Column) CheapestPivot()
        {
            var columnCounts = new int[pivotColumns];
            var candidates = openRows.ConvertAll(row => row.Keys.Where(j => j < pivotColumns).ToList());
            candidates.ForEach(columns => columns.ForEach(j => columnCounts[j]++));
            var (best, bestCost) = ((-1, -1), long.MaxValue);
            for (var i = 0; i < openRows.Count; i++)
            {
                foreach (var j in candidates[i])
                {
                    var fill = (long)(candidates[i].Count - 1) * (columnCounts[j] - 1);
                    var cost = (fill << 24) + openRows[i][j].Weight;
                    (best, bestCost) = cost < bestCost ? ((i, j), cost) : (best, bestCost);
                }
            }

            return best;
        }

        private void Eliminate(Dictionary<int, RationalFunction> row, int column)
        {
            if (!row.Remove(column, out var multiplier))
            {
                return;
            }

            foreach (var (j, entry) in PivotRows[column])
            {
                row[j] = row.GetValueOrDefault(j, RationalFunction.Zero) - multiplier * entry;
                if (row[j].IsZero)
                {
                    row.Remove(j);
                }
            }
        }
    }
}
