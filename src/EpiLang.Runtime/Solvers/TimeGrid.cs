namespace EpiLang.Runtime;

/// <summary>Evenly spaced times from a start to an end. The end is always the last, even after a shorter interval.</summary>
public sealed class TimeGrid
{
    private const int FewestDefaultIntervals = 10;

    private readonly Progression times;

    /// <summary>Lays out the times.</summary>
    /// <param name="start">The first time.</param>
    /// <param name="end">The last time.</param>
    /// <param name="every">The interval. By default 1, or the largest power of ten that gives a short span ten intervals.</param>
    public TimeGrid(double start, double end, double? every = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(end, start);
        (Start, End) = (start, end);
        Every = every ?? DefaultInterval(end - start);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Every, nameof(every));
        times = new Progression(start, Every);
        var intervals = Math.Ceiling((end - start) / Every * (1 - 1e-13));
        Count = (long)Math.Min(intervals, long.MaxValue / 2) + 1;
    }

    /// <summary>The first time.</summary>
    public double Start { get; }

    /// <summary>The last time.</summary>
    public double End { get; }

    /// <summary>The interval.</summary>
    public double Every { get; }

    /// <summary>How many times there are.</summary>
    public long Count { get; }

    /// <summary>One time. It is rounded only once, so that three intervals of 0.1 give 0.3.</summary>
    public double this[long index] =>
        index == 0 ? Start
        : index == Count - 1 ? End
        : Math.Clamp(times[index], Start, End);

    private static double DefaultInterval(double span) =>
        span is >= FewestDefaultIntervals or 0 ? 1 : 1 / Math.Pow(10, Math.Ceiling(Math.Log10(FewestDefaultIntervals / span)));
}
