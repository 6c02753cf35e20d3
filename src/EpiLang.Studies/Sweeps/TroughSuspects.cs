namespace EpiLang.Studies;

/// <summary>
/// The rows of a sweep that are to be solved again in search of a lost rebound: the last suspect in each of a few equal parts of
/// it. The choice does not depend on the order in which threads report them.
/// </summary>
internal sealed class TroughSuspects(long firstRow, long rowCount)
{
    private const int Most = 32;

    private readonly long[] rows = [.. Enumerable.Repeat(-1L, Most)];
    private readonly Lock gate = new();

    public IEnumerable<long> Rows => rows.Where(row => row >= 0);

    public void Add(long row)
    {
        var part = (int)((Int128)(row - firstRow) * Most / rowCount);
        lock (gate)
        {
            rows[part] = Math.Max(rows[part], row);
        }
    }

    /// <summary>Makes every row a suspect.</summary>
    public void AddAll()
    {
        for (var part = 1; part <= Most && rowCount > 0; part++)
        {
            Add(firstRow + (long)(((Int128)part * rowCount - 1) / Most));
        }
    }
}
