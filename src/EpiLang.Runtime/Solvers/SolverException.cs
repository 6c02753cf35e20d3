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

    /// <summary>A compartment has fallen well below zero.</summary>
    Negative,

    /// <summary>A switch or an event goes back and forth without time moving on.</summary>
    EndlessSwitching,

    /// <summary>In a stochastic run, the rate of a flow is below zero.</summary>
    NegativeRate,

    /// <summary>In a batch, a problem's span ends before it starts, or an end is not a number.</summary>
    NoSpan,

    /// <summary>An event has a period that is not positive, or a flow with an impossible share or amount.</summary>
    ImpossibleEvent,
}

/// <summary>Where and why a solve stopped early.</summary>
/// <param name="Kind">The reason.</param>
/// <param name="Time">The last time reached.</param>
/// <param name="State">The state at that time.</param>
/// <param name="Parameters">The parameters at that time, which events may have changed.</param>
/// <param name="Culprit">The position of the negative compartment, or of the switch, flow or event among the kernel's.</param>
public sealed record SolverFailure(
    FailureKind Kind,
    double Time,
    IReadOnlyList<double> State,
    IReadOnlyList<double> Parameters,
    int Culprit = 0
);

/// <summary>A solve could not reach the end of its span.</summary>
public sealed class SolverException(SolverFailure failure)
    : Exception(string.Create(CultureInfo.InvariantCulture, $"The solver stopped at t = {failure.Time}: {failure.Kind}."))
{
    /// <summary>Where and why.</summary>
    public SolverFailure Failure => failure;
}
