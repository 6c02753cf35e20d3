namespace EpiLang.Runtime;

/// <summary>The data of an input. Before the first time and after the last, it keeps the nearest value.</summary>
/// <param name="times">The times, ascending.</param>
/// <param name="values">The value at each.</param>
/// <param name="isStepwise">Whether each value holds until the next time, and not a straight line between the two.</param>
public sealed class TimeSeries(double[] times, double[] values, bool isStepwise)
{
    /// <summary>Writes the value, slope and origin of the line in force just after a time, and returns when it ends.</summary>
    internal double WritePiece(double t, Span<double> piece)
    {
        var next = Array.BinarySearch(times, t) is var found && found >= 0 ? found + 1 : ~found;
        var last = Math.Max(next - 1, 0);
        var isFlat = isStepwise || next == 0 || next == times.Length;
        piece[0] = values[last];
        piece[1] = isFlat ? 0 : (values[next] - values[last]) / (times[next] - times[last]);
        piece[2] = times[last];
        return next < times.Length ? times[next] : double.PositiveInfinity;
    }
}
