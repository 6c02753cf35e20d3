namespace EpiLang.Studies;

/// <summary>What to take from each of many runs, and how to do them.</summary>
public abstract record EnsembleOptions
{
    /// <summary>One number for each run, as in <c>R0, peak(I), peak_time(I), final(R)/N, cumulative(infection)</c>.</summary>
    public string? Outputs { get; init; }

    /// <summary>The last time. By default, the end of the model's span, or else 100.</summary>
    public double? Until { get; init; }

    /// <summary>The interval over which <c>peak(incidence(flow))</c> counts. By default, 1.</summary>
    public double? Every { get; init; }

    /// <summary>The method and its tolerances.</summary>
    public SolverOptions Solver { get; init; } = new();

    /// <summary>How many threads solve at once. The results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// How many runs share one SIMD vector: 1, 2, 4 or 8. On one machine, 2, 4 and 8 give the same digits. With one lane, on a
    /// processor that differs in having fused multiply-add, or with another mathematical library, the last digits differ, and
    /// results agree to the accuracy of the solver.
    /// </summary>
    public int Lanes { get; init; } = Runtime.Lanes.Widest;
}

/// <summary>The random runs at each point of a sweep. Every row has random numbers of its own.</summary>
/// <param name="Count">How many there are at each point.</param>
/// <param name="Seed">The same seed gives the same runs.</param>
/// <param name="Method">The method.</param>
public sealed record RandomRuns(int Count, int Seed = 1, StochasticMethod Method = StochasticMethod.Auto);

/// <summary>What to sweep, and how. Without outputs, a row holds the final state.</summary>
public sealed record SweepOptions : EnsembleOptions
{
    /// <summary>The axes of a grid. The first changes slowest.</summary>
    public ImmutableArray<Variation> Variations { get; init; } = [];

    /// <summary>
    /// Samples over the declared ranges of the parameters that are on no axis, repeated at each point of the grid.
    /// </summary>
    public Sampling? Sampling { get; init; }

    /// <summary>Random runs at each point, with a row for each. The solver and the lanes then play no part.</summary>
    public RandomRuns? Stochastic { get; init; }

    /// <summary>The part of the rows to make.</summary>
    public Shard Shard { get; init; } = new(1, 1);
}
