namespace EpiLang.Studies;

/// <summary>What to take from each of many runs, and how to do them.</summary>
public abstract record EnsembleOptions
{
    /// <summary>One number for each run, as in <c>R0, peak(I), peak_time(I), final(R)/N, cumulative(infection)</c>.</summary>
    public string? Outputs { get; init; }

    /// <summary>The last time. By default, the end of the model's span, or else 100.</summary>
    public double? Until { get; init; }

    /// <summary>The method and its tolerances.</summary>
    public SolverOptions Solver { get; init; } = new();

    /// <summary>How many threads solve at once. The results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How many runs share one SIMD vector: 1, 2, 4 or 8. Only 1 gives other digits, far below the tolerance.</summary>
    public int Lanes { get; init; } = Runtime.Lanes.Widest;
}

/// <summary>What to sweep, and how. Without outputs, a row holds the final state.</summary>
public sealed record SweepOptions : EnsembleOptions
{
    /// <summary>The axes of a grid. The first changes slowest.</summary>
    public ImmutableArray<Variation> Variations { get; init; } = [];

    /// <summary>
    /// Samples over the declared ranges of the parameters that are on no axis, repeated at each point of the grid.
    /// </summary>
    public Sampling? Sampling { get; init; }

    /// <summary>The part of the rows to make.</summary>
    public Shard Shard { get; init; } = new(1, 1);
}
