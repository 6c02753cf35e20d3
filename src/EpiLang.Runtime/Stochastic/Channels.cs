using System.Runtime.CompilerServices;

namespace EpiLang.Runtime;

/// <summary>The flows of a model as random jumps, in the order of <see cref="ModelKernel.Propensities"/>.</summary>
/// <param name="Sources">The compartment that each takes one individual from; -1 for the outside.</param>
/// <param name="Targets">The compartment that it gives one to; -1 for the outside.</param>
/// <param name="ChangesBetweenStops">Whether a rate, or a switch on the state, changes with time between the stops.</param>
/// <param name="MoveCount">How many flows the events have between them.</param>
internal sealed record JumpLayout(int[] Sources, int[] Targets, bool ChangesBetweenStops, int MoveCount);

/// <summary>The counts of one stochastic run, and the rates at which its flows fire.</summary>
internal sealed class Channels
{
    private readonly ModelKernel kernel;
    private readonly double[] constants;
    private readonly int dimension;
    private readonly double[] runningTotals;

    public Channels(ModelKernel kernel, JumpLayout layout, double[] constants, double[] firings)
    {
        (this.kernel, this.constants, dimension) = (kernel, constants, kernel.CompartmentNames.Count);
        var count = layout.Sources.Length;
        (Rates, runningTotals, Firings) = (new double[count], new double[count], firings);

        // Two more slots follow the compartments: the outside, which is never empty, and one that always is, for flows that move
        // nobody as they end where they start.
        Counts = new double[dimension + 2];
        Counts[dimension] = double.PositiveInfinity;
        Targets = Array.ConvertAll(layout.Targets, target => target < 0 ? dimension : target);
        Sources = new int[count];
        for (var i = 0; i < count; i++)
        {
            Sources[i] =
                layout.Sources[i] == layout.Targets[i] ? dimension + 1
                : layout.Sources[i] < 0 ? dimension
                : layout.Sources[i];
        }
    }

    public double[] Counts { get; }

    public Span<double> State => Counts.AsSpan(0, dimension);

    public int[] Sources { get; }

    public int[] Targets { get; }

    /// <summary>As last evaluated.</summary>
    public double[] Rates { get; }

    /// <summary>How often each flow has fired.</summary>
    public double[] Firings { get; }

    /// <summary>Works out the rates, and returns their total. A flow out of an empty compartment has none.</summary>
    /// <exception cref="SolverException">A rate is negative or not finite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Evaluate(double t, double[] counts)
    {
        var (rates, totals, sources, total) = (Rates, runningTotals, Sources, 0.0);
        kernel.Propensities(t, counts, constants, rates);
        for (var i = 0; i < rates.Length; i++)
        {
            if (!(counts[sources[i]] > 0 && rates[i] is >= 0 and <= double.MaxValue))
            {
                rates[i] = counts[sources[i]] > 0 ? Irregular(t, i) : 0;
            }

            totals[i] = total += rates[i];
        }

        return total;
    }

    /// <summary>Fires the flow in whose stretch of the running total of the rates a number lies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fire(double position)
    {
        // Counting has no branch to mispredict.
        var chosen = 0;
        foreach (var total in runningTotals.AsSpan(..^1))
        {
            chosen += total <= position ? 1 : 0;
        }

        Move(chosen, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(int flow, double individuals)
    {
        Counts[Sources[flow]] -= individuals;
        Counts[Targets[flow]] += individuals;
        Firings[flow] += individuals;
    }

    // A rate such as 1 - I/N may round to just below zero.
    private double Irregular(double t, int flow) =>
        Rates[flow] is < 0 and > -1e-9
            ? 0
            : throw new SolverException(
                new SolverFailure(
                    Rates[flow] < 0 ? FailureKind.NegativeRate : FailureKind.NotFinite,
                    t,
                    State.ToArray(),
                    [],
                    flow
                )
            );
}
