namespace EpiLang.Runtime;

/// <summary>
/// The times at which an event repeats. Each is known beforehand, so none is searched for and none can be missed.
/// </summary>
internal sealed class Timetable
{
    /// <summary>How many values describe one; see <see cref="ModelEvent.Repeats"/>.</summary>
    public const int ValueCount = 4;

    // The share of a period by which rounding may put a time before the start that is meant to be on it.
    private const double Slack = 1e-9;

    private Progression times;
    private double index;
    private double last;

    /// <summary>Infinity after the last.</summary>
    public double Next { get; private set; }

    /// <summary>Passes over the times before a start. False if the values describe no timetable.</summary>
    public bool TryStart(ReadOnlySpan<double> values, double start)
    {
        var (origin, period) = (values[0], values[1]);
        if (!(period > 0 && double.IsFinite(period) && double.IsFinite(origin)) || double.IsNaN(values[3]))
        {
            return false;
        }

        (times, last) = (new Progression(origin, period), values[3]);
        GoTo(Math.Max(values[2], Math.Ceiling((start - origin) / period - Slack)));
        return true;
    }

    /// <summary>Whether the event is due at a time. If so, the next time takes its place.</summary>
    public bool TryTake(double t)
    {
        var isDue = t >= Next;
        if (isDue)
        {
            GoTo(index + 1);
        }

        return isDue;
    }

    private void GoTo(double next) => (index, Next) = (next, next <= last ? times[next] : double.PositiveInfinity);
}
