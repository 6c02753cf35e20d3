namespace EpiLang.Studies;

/// <summary>How observations are taken to scatter about the model.</summary>
public enum Loss
{
    /// <summary>Normally, with one variance for all: least squares.</summary>
    Squares,

    /// <summary>As Poisson counts.</summary>
    Poisson,

    /// <summary>As negative binomial counts, with variance μ + μ²/k and a k estimated for each series.</summary>
    NegativeBinomial,
}

/// <summary>One series of observations.</summary>
/// <param name="Name">What to call it.</param>
/// <param name="Output">What it observes, as in <c>I</c>, <c>ρ*incidence(infection)</c> or <c>cumulative(I -&gt; D)</c>.</param>
/// <param name="Values">A value for each time; NaN where it is missing.</param>
public sealed record ObservedSeries(string Name, string Output, ImmutableArray<double> Values);

/// <summary>What a model is fitted to. An incidence is counted from the time before its own.</summary>
/// <param name="Times">The times, ascending and not before the model's start.</param>
/// <param name="Series">The series.</param>
public sealed record FitData(ImmutableArray<double> Times, ImmutableArray<ObservedSeries> Series)
{
    /// <summary>The date that is time 0, if the times are from dates.</summary>
    public DateTime? Origin { get; init; }
}

/// <summary>What to estimate, and how.</summary>
public sealed record FitOptions
{
    /// <summary>The parameters, within their declared ranges. A name with an index stands for each of its cells.</summary>
    public required ImmutableArray<string> Estimate { get; init; }

    /// <summary>The likelihood.</summary>
    public Loss Loss { get; init; }

    /// <summary>How many searches to start: one from the model's values, and the rest from a Latin hypercube.</summary>
    public int Starts { get; init; } = 16;

    /// <summary>The same seed gives the same starts.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Whether the intervals must be from the profile likelihood. Otherwise its curvature is used if that agrees.</summary>
    public bool Profile { get; init; }

    /// <summary>How many searches run at once. The results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The method and its tolerances.</summary>
    public SolverOptions Solver { get; init; } = new();
}
