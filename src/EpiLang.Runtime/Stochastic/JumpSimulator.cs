using System.Runtime.CompilerServices;

namespace EpiLang.Runtime;

/// <summary>
/// Runs a model as a Markov jump process, event by event with Gillespie's direct method (1977), and in leaps where that is allowed
/// and pays. It stops wherever the equations jump, as the <see cref="Integrator"/> does. An instance serves one thread at a time.
/// </summary>
internal sealed class JumpSimulator
{
    private const long MostSteps = 2_000_000_000;

    // A rate that changes with time is looked at this often in a span, at least.
    private const int FewestPieces = 200;

    // Above this, a double no longer counts in ones.
    private const double LargestCount = 1L << 53;

    private readonly Regime regime;
    private readonly Channels channels;
    private readonly RandomStream random = new();
    private readonly Chance chance;
    private readonly Hazard? hazard;
    private readonly Leaper leaper;
    private readonly FusedJumps fused;
    private readonly SwitchSampler sampleSwitches;
    private readonly double fewestInLeap;
    private double time;
    private double end;
    private double longestPiece;
    private double nextStop;
    private long steps;

    // The next event is kept from one call to the next, so the times that are asked for have no effect on an exact run.
    private double nextEvent;

    /// <param name="kernel">The model, compiled with its propensities.</param>
    /// <param name="layout">Its flows.</param>
    /// <param name="inputs">A series for each input.</param>
    /// <param name="fewestInLeap">The fewest expected events for which a leap is taken; infinity for an exact run.</param>
    public JumpSimulator(ModelKernel kernel, JumpLayout layout, IReadOnlyList<TimeSeries> inputs, double fewestInLeap)
    {
        var firings = new double[layout.Sources.Length + layout.MoveCount];
        chance = new Chance(random, firings.AsMemory(layout.Sources.Length));
        (regime, this.fewestInLeap) = (new Regime(kernel, inputs, chance), fewestInLeap);
        channels = new Channels(kernel, layout, regime.Constants, firings);
        (hazard, leaper) = (layout.ChangesBetweenStops ? new Hazard(channels) : null, new Leaper(channels, regime, random));
        fused = new FusedJumps(kernel, channels, regime.Constants, random);
        sampleSwitches = (t, values) => kernel.StateSwitches(t, State, regime.Constants, values);
    }

    public ReadOnlySpan<double> State => channels.State;

    /// <summary>As events have left them.</summary>
    public ReadOnlySpan<double> Parameters => regime.Parameters;

    /// <summary>How often each flow has fired, and then how many each flow of each event has moved.</summary>
    public ReadOnlySpan<double> Firings => channels.Firings;

    /// <summary>Is told the time at the start, and after every jump, leap and stop. Jumps are then taken one by one.</summary>
    public Action<double>? Observer { get; set; }

    /// <summary>Begins one of the runs of a seed.</summary>
    /// <exception cref="SolverException">The events at the start fail.</exception>
    public void Restart(ReadOnlySpan<double> parameters, ReadOnlySpan<double> initial, TimeGrid span, int seed, long run)
    {
        (time, end, longestPiece, steps) = (span.Start, span.End, (span.End - span.Start) / FewestPieces, 0);
        random.Restart(seed, run);
        fused.Restart();
        initial.CopyTo(channels.State);
        Array.Clear(channels.Firings);
        BeginSegment(regime.Start(parameters, time, channels.State));
    }

    /// <summary>Goes on to a time within the span. At the very time of an event, the state is that after it.</summary>
    /// <exception cref="SolverException">The run cannot be continued.</exception>
    public void AdvanceTo(double target)
    {
        while (time < target)
        {
            if (!TryLeap(Math.Min(target, nextStop)) && !TryFused(Math.Min(target, nextStop)))
            {
                Jump(target);
            }

            if (time == nextStop || !regime.HoldsAt(time, State))
            {
                BeginSegment(regime.Cross(time, channels.State));
            }

            if (++steps > MostSteps)
            {
                throw Failure(FailureKind.TooManySteps);
            }
        }
    }

    private bool TryLeap(double limit)
    {
        var longest = Math.Min(limit - time, hazard is null ? double.PositiveInfinity : longestPiece);
        var leap = double.IsFinite(fewestInLeap) ? leaper.Plan(time, longest, fewestInLeap) : 0;
        if (leap == 0)
        {
            return false;
        }

        leaper.Take(leap);
        (time, nextEvent) = (leap == limit - time ? limit : time + leap, double.NaN);
        fused.Interrupt();
        CheckCounts();
        Observer?.Invoke(time);
        return true;
    }

    private bool TryFused(double limit)
    {
        var isTaken = Observer is null && double.IsNaN(nextEvent) && fused.TryAdvance(ref time, limit);
        steps += isTaken && time < limit ? FusedJumps.MostEvents : 0;
        return isTaken;
    }

    // It returns at the target, at a stop, when a switch on the state has changed, or in time to look for a leap again.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Jump(double target)
    {
        var (counts, watchesState) = (channels.Counts, regime.StateSwitches.Count > 0);
        var done = 0;
        while (done++ < FusedJumps.MostEvents)
        {
            var total = hazard is null ? channels.Evaluate(time, counts) : 0;
            if (double.IsNaN(nextEvent))
            {
                nextEvent = hazard is null ? time + random.Exponential() / total : Schedule(hazard);
            }

            if (!(nextEvent <= target && nextEvent < nextStop))
            {
                time = Math.Min(target, nextStop);
                break;
            }

            (time, nextEvent) = (nextEvent, double.NaN);
            total = hazard is null ? total : channels.Evaluate(time, counts);
            if (total > 0)
            {
                channels.Fire(random.Uniform() * total);
                Observer?.Invoke(time);
            }

            if (watchesState && !regime.HoldsAt(time, counts))
            {
                break;
            }
        }

        steps += done;
    }

    // A switch such as I > t may change before that event, and is then a stop.
    private double Schedule(Hazard varying)
    {
        var horizon = Math.Min(nextStop, end);
        var due = varying.TimeOf(time, horizon, random.Exponential(), longestPiece);
        if (regime.StateSwitches.Count > 0)
        {
            nextStop = regime.StateSwitches.FirstChange(sampleSwitches, time, Math.Min(due, horizon), tolerance: 0) ?? nextStop;
        }

        return due;
    }

    private void BeginSegment(bool eventsEnded)
    {
        if (!eventsEnded || (chance.Round(channels.State) && !regime.Cross(time, channels.State)))
        {
            throw Failure(FailureKind.EndlessSwitching, regime.LastChanged);
        }

        chance.Round(channels.State);
        CheckCounts();
        Observer?.Invoke(time);
        fused.Interrupt();
        (nextStop, nextEvent) = (regime.IsSmooth ? double.PositiveInfinity : regime.NextStop(time, end), double.NaN);
    }

    private void CheckCounts()
    {
        for (var i = 0; i < State.Length; i++)
        {
            if (State[i] is not (>= 0 and <= LargestCount))
            {
                throw Failure(State[i] < 0 ? FailureKind.Negative : FailureKind.StepTooSmall, i);
            }
        }
    }

    private SolverException Failure(FailureKind kind, int culprit = 0) =>
        new(new SolverFailure(kind, time, State.ToArray(), Parameters.ToArray(), culprit));
}
