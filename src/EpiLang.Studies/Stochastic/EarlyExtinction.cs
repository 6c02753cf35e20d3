using EpiLang.Analysis;

namespace EpiLang.Studies;

/// <summary>The probability that the initial cases die out before they start an outbreak.</summary>
public sealed record EarlyExtinction
{
    // A model that does not change with time is followed for up to this many spans, until each run is decided.
    private const int MostSpans = 1000;
    private const int LooksInSpan = 100;

    private EarlyExtinction() { }

    private enum Fate
    {
        Extinct,
        Outbreak,
        Undecided,
    }

    /// <summary>The analysis that the branching process is taken from.</summary>
    public required ReproductionAnalysis Reproduction { get; init; }

    /// <summary>By the branching process at the disease-free equilibrium.</summary>
    public required double Branching { get; init; }

    /// <summary>The same for a single case in each infected compartment.</summary>
    public required ImmutableArray<double> FromOneCase { get; init; }

    /// <summary>The share of the runs that died out early, with Wilson's 95% interval.</summary>
    public required Estimate Simulated { get; init; }

    /// <summary>How many new infections make an outbreak.</summary>
    public required double OutbreakSize { get; init; }

    /// <summary>How many runs there were.</summary>
    public required int Runs { get; init; }

    /// <summary>How many had done neither by the end. They count as not extinct.</summary>
    public required int Undecided { get; init; }

    /// <inheritdoc cref="Simulation.Warnings"/>
    public required ImmutableArray<Diagnostic> Warnings { get; init; }

    /// <summary>Finds the probability both ways.</summary>
    /// <param name="compiled">The model.</param>
    /// <param name="options">The runs; their outputs and interval play no part.</param>
    /// <param name="outbreakSize">
    /// How many new infections make an outbreak. By default, more than a doomed chain is likely to reach.
    /// </param>
    /// <exception cref="ModelException">The model has no R0, or cannot be run at random.</exception>
    public static EarlyExtinction Of(CompiledModel compiled, StochasticOptions options, double? outbreakSize = null) =>
        Of(compiled.Model, options, outbreakSize, compiled.Cache);

    internal static EarlyExtinction Of(
        Model model,
        StochasticOptions options,
        double? outbreakSize = null,
        KernelCache? cache = null
    )
    {
        var runs = new JumpRuns(model, options, cache);
        var analysis = NextGeneration.Analyze(model, budget: 0);
        var process = new BranchingProcess(analysis);
        var start = analysis.Frozen;
        var cases = process.Active.ToDictionary(cell => cell, cell => Math.Round(start.InitialSize(cell)));
        if (cases.Values.Sum() == 0)
        {
            throw new ModelException(StochasticErrors.NoCases(model.Compartments[analysis.Infected[0].Index()]));
        }

        var size = outbreakSize ?? UsualOutbreak(analysis, cases.Values.Sum());
        var fates = Simulate(
            runs,
            analysis,
            process,
            size,
            isOpenEnded: options.Until is null && !model.Structure.ChangesWithTime
        );
        return new EarlyExtinction
        {
            Reproduction = analysis,
            Branching = cases.Aggregate(1.0, (chance, each) => chance * Math.Pow(process.Extinction[each.Key], each.Value)),
            FromOneCase = [.. analysis.Infected.Select(cell => process.Extinction[cell])],
            Simulated = Wilson(fates.Count(fate => fate == Fate.Extinct), fates.Count),
            OutbreakSize = size,
            Runs = fates.Count,
            Undecided = fates.Count(fate => fate == Fate.Undecided),
            Warnings = runs.Warnings,
        };
    }

    // In a birth-death process, the chance that a doomed chain reaches a size falls by 4R/(1 + R)² with each further case. But in
    // a small population even a major outbreak is small.
    private static double UsualOutbreak(ReproductionAnalysis analysis, double cases)
    {
        var r0 = analysis.R0.Value!.Value;
        var beyondDoomed = r0 > 1 ? 20 + 3 * cases - 8 / Math.Log(4 * r0 / Math.Pow(1 + r0, 2)) : double.PositiveInfinity;
        var population = analysis.DiseaseFree.Sum(level => level.Level.Value ?? 0);
        return Math.Ceiling(Math.Min(beyondDoomed, population > 1 ? Math.Max(2, population / 5) : 10_000));
    }

    private static List<Fate> Simulate(
        JumpRuns runs,
        ReproductionAnalysis analysis,
        BranchingProcess process,
        double size,
        bool isOpenEnded
    )
    {
        var ends = analysis.NewInfections.Select(flow => (flow.Source, flow.Target, flow.Span)).ToHashSet();
        var infections = runs.FlowsWhere(flow => ends.Contains((flow.Source, flow.Target, flow.Span)));
        int[] active = [.. process.Active.Select(Ranks.Index)];
        var (start, length) = (runs.Times.Start, runs.Times.End - runs.Times.Start);
        var looks = new TimeGrid(start, start + length * (isOpenEnded ? MostSpans : 1), length > 0 ? length / LooksInSpan : 1);

        Fate Decide(JumpSimulator simulator)
        {
            for (var look = 0L; look < looks.Count; look++)
            {
                simulator.AdvanceTo(looks[look]);
                if (JumpRuns.Total(simulator.Firings, infections) >= size)
                {
                    return Fate.Outbreak;
                }

                if (JumpRuns.Total(simulator.State, active) == 0)
                {
                    return Fate.Extinct;
                }
            }

            return Fate.Undecided;
        }

        var batches = runs.Run(largestBatch: 1024, (simulator, batch) =>
            batch.Select(run => runs.Follow(simulator, run, looks, () => Decide(simulator))).ToList()
        );
        return [.. batches.SelectMany(fates => fates)];
    }

    private static Estimate Wilson(double count, double total)
    {
        const double Z = 1.959963984540054;
        var (middle, spread) = (count + Z * Z / 2, Z * Math.Sqrt(count * (total - count) / total + Z * Z / 4));
        return new Estimate(
            count / total,
            count == 0 ? 0 : (middle - spread) / (total + Z * Z),
            Math.Min(1, (middle + spread) / (total + Z * Z))
        );
    }
}
