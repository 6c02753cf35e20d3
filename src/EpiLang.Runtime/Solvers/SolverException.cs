using System.Globalization;

namespace EpiLang.Runtime;

/// <summary>Why a solve stopped early.</summary>
public enum FailureKind
{
    /// <summary>A rate or a compartment is infinite or not a number.</summary>
    NotFinite,

    /// <summary>No step is small enough to meet the tolerance, as happens where a solution blows up.</summary>
    StepTooSmall,

    /// <summary>The step limit was reached.</summary>
    TooManySteps,
}

/// <summary>Where and why a solve stopped early.</summary>
/// <param name="Kind">The reason.</param>
/// <param name="Time">The last time reached.</param>
/// <param name="State">The state at that time.</param>
public sealed record SolverFailure(FailureKind Kind, double Time, IReadOnlyList<double> State);

/// <summary>A solve could not reach the end of its span.</summary>
public sealed class SolverException(SolverFailure failure)
    : Exception(string.Create(CultureInfo.InvariantCulture, $"The solver stopped at t = {failure.Time}: {failure.Kind}."))
{
    /// <summary>Where and why.</summary>
    public SolverFailure Failure => failure;
}
