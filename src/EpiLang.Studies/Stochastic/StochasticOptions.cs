namespace EpiLang.Studies;

/// <summary>The ways to run a model as a random process.</summary>
public enum StochasticMethod
{
    /// <summary>Exact, except while the compartments that change hold some ten thousand or more, when it leaps.</summary>
    Auto,

    /// <summary>Event by event, with Gillespie's direct method.</summary>
    Exact,

    /// <summary>Adaptive tau-leaping, with exact steps while any compartment that changes fast is small.</summary>
    Tau,
}

/// <summary>What to simulate at random, and how.</summary>
public sealed record StochasticOptions
{
    /// <inheritdoc cref="SimulationOptions.Until"/>
    public double? Until { get; init; }

    /// <inheritdoc cref="SimulationOptions.Every"/>
    public double? Every { get; init; }

    /// <inheritdoc cref="SimulationOptions.Outputs"/>
    public string? Outputs { get; init; }

    /// <summary>How many runs to make.</summary>
    public int Runs { get; init; } = 1;

    /// <summary>The same seed gives the same runs.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The method.</summary>
    public StochasticMethod Method { get; init; }

    /// <summary>How many threads run at once. The results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}
