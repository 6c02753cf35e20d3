namespace EpiLang.Runtime;

/// <summary>
/// Feeds a kernel's own loop of events with random numbers. The draws of an event that is not yet due stay in hand, with the time
/// that they count from, so the times that are asked for have no effect on a run.
/// </summary>
internal sealed class FusedJumps(ModelKernel kernel, Channels channels, double[] constants, RandomStream random)
{
    public const int MostEvents = 128;

    private readonly double[] draws = new double[2 * MostEvents];
    private int used;
    private double since;

    public void Restart() => used = draws.Length;

    /// <summary>Forgets the event in hand, as the rates have changed. That it had not come yet says something of its draw.</summary>
    public void Interrupt() => (used, since) = (Math.Min(used + 2, draws.Length), double.NaN);

    /// <summary>Moves the time on to the end, or as far as the draws last. False if the kernel cannot take the next event.</summary>
    public bool TryAdvance(ref double time, double end)
    {
        if (used == draws.Length)
        {
            random.Fill(draws);
            used = 0;
        }

        since = double.IsNaN(since) ? time : since;
        var count = kernel.Jump(ref since, end, draws.AsSpan(used), channels.State, constants, channels.Firings);
        used += count < 0 ? ~count : count;
        time = count < 0 || used == draws.Length ? Math.Max(time, since) : end;
        since = count < 0 ? double.NaN : since;
        return count >= 0;
    }
}
