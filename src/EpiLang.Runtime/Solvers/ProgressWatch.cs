namespace EpiLang.Runtime;

/// <summary>Tells when a solve has stopped getting anywhere, by its steps or by its switches.</summary>
internal sealed class ProgressWatch(long maxSteps)
{
    // Switching is endless if this many changes of the state's switches fit into a millionth of the span, or this many in all.
    private const int MostRapidSwitches = 200;
    private const int MostSwitches = 200_000;
    private const int PaceInterval = 1 << 17;

    private double start;
    private double end;
    private double lastPaced;
    private double lastCheckpoint;
    private int switchCount;

    public void Restart(double start, double end) =>
        (this.start, this.end, lastPaced, lastCheckpoint, switchCount) = (start, end, start, start, 0);

    /// <summary>Whether the steps are used up, or are going at a pace that would need many times those allowed.</summary>
    public bool IsHopeless(long steps, double t)
    {
        if (steps > maxSteps || steps % PaceInterval != 0)
        {
            return steps > maxSteps;
        }

        var pace = (t - lastPaced) / PaceInterval;
        lastPaced = t;
        return end - t > 20 * pace * maxSteps;
    }

    /// <summary>Counts a change of a switch on the state, and returns whether the switching seems endless.</summary>
    public bool IsEndlessAfterSwitch(double t)
    {
        if (++switchCount % MostRapidSwitches != 0)
        {
            return false;
        }

        (var elapsed, lastCheckpoint) = (t - lastCheckpoint, t);
        return !(elapsed > 1e-6 * (end - start)) || switchCount >= MostSwitches;
    }
}
