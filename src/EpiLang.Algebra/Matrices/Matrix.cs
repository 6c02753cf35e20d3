namespace EpiLang.Algebra;

/// <summary>An immutable matrix.</summary>
/// <typeparam name="T">The type of the entries.</typeparam>
public sealed class Matrix<T>
{
    private readonly T[] entries;

    /// <summary>Fills a matrix from a function of the row and the column, both counted from 0.</summary>
    public Matrix(int rowCount, int columnCount, Func<int, int, T> entry)
    {
        RowCount = rowCount;
        ColumnCount = columnCount;
        entries = new T[rowCount * columnCount];
        for (var i = 0; i < entries.Length; i++)
        {
            entries[i] = entry(i / columnCount, i % columnCount);
        }
    }

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    /// <summary>The number of columns.</summary>
    public int ColumnCount { get; }

    /// <summary>All entries, row by row.</summary>
    public IReadOnlyList<T> Entries => entries;

    /// <summary>One entry.</summary>
    public T this[int row, int column] =>
        (uint)column < (uint)ColumnCount
            ? entries[row * ColumnCount + column]
            : throw new ArgumentOutOfRangeException(nameof(column));

    /// <summary>The entries of one row.</summary>
    public IReadOnlyList<T> Row(int row) => entries[(row * ColumnCount)..((row + 1) * ColumnCount)];

    /// <summary>The matrix of a function of each entry.</summary>
    public Matrix<TResult> Map<TResult>(Func<T, TResult> map) => new(RowCount, ColumnCount, (i, j) => map(this[i, j]));

    /// <summary>The square matrix of the chosen rows and the same columns.</summary>
    internal Matrix<T> Principal(IReadOnlyList<int> indices) =>
        new(indices.Count, indices.Count, (i, j) => this[indices[i], indices[j]]);
}
