using System.Collections.Concurrent;

namespace EpiLang.Studies;

/// <summary>As many rows of a sweep as a plot can show, kept as its blocks go by on any threads.</summary>
internal sealed class SweepDigest
{
    private const int MostOnACurve = 2000;
    private const int MostOnASide = 100;
    private const int MostScattered = 1500;

    private readonly ConcurrentDictionary<long, double[]> kept = [];
    private readonly long[] counts;
    private readonly long total;
    private readonly int mostOnAxis;

    public SweepDigest(Sweep sweep, SweepOptions options)
    {
        (Columns, ParameterCount, total) = (sweep.Columns, sweep.ParameterCount, sweep.RowCount);
        counts = [.. options.Variations.Select(axis => axis.Count).Where(count => count > 1)];
        HasRuns = options.Stochastic is not null;
        IsGrid = options.Sampling is null && !HasRuns && counts.Length <= 2;
        mostOnAxis = counts.Length == 2 ? MostOnASide : MostOnACurve;
    }

    public ImmutableArray<string> Columns { get; }

    /// <summary>How many of the columns, from the first, are what was varied.</summary>
    public int ParameterCount { get; }

    /// <summary>Whether the rows are a whole grid over one or two parameters, and not a scatter.</summary>
    public bool IsGrid { get; }

    /// <summary>Whether the last of those columns is the number of a random run.</summary>
    public bool HasRuns { get; }

    public void Keep(SweepBlock block)
    {
        for (var (i, width) = (0, Columns.Length); i < block.Values.Length / width; i++)
        {
            if (IsWanted(block.First + i))
            {
                kept[block.First + i] = block.Values.Slice(i * width, width).ToArray();
            }
        }
    }

    public List<double[]> Rows() => [.. kept.OrderBy(row => row.Key).Select(row => row.Value)];

    // Rows of a scatter are picked by Fibonacci hashing, as an even stride could fall in step with an axis.
    private bool IsWanted(long row)
    {
        if (!IsGrid)
        {
            return ((ulong)row * 0x9E3779B97F4A7C15) / (double)ulong.MaxValue <= (double)MostScattered / total;
        }

        for (var axis = counts.Length - 1; axis >= 0; row /= counts[axis--])
        {
            var (position, stride) = (row % counts[axis], (counts[axis] + mostOnAxis - 1) / mostOnAxis);
            if (position % stride != 0 && position != counts[axis] - 1)
            {
                return false;
            }
        }

        return true;
    }
}
