namespace EpiLang.Runtime;

/// <summary>The ways to integrate.</summary>
public enum SolverMethod
{
    /// <summary>An adaptive method that suits the model.</summary>
    Auto,

    /// <summary>The classical Runge–Kutta method of order 4, with a fixed step.</summary>
    Rk4,

    /// <summary>The adaptive pair of Dormand and Prince, of orders 5 and 4.</summary>
    Dopri5,
}

/// <summary>How to integrate.</summary>
public sealed record SolverOptions
{
    /// <summary>The method.</summary>
    public SolverMethod Method { get; init; } = SolverMethod.Auto;

    /// <summary>The error allowed in one step, relative to the size of each compartment.</summary>
    public double RelativeTolerance { get; init; } = 1e-9;

    /// <summary>The error allowed in one step for a compartment near zero.</summary>
    public double AbsoluteTolerance { get; init; } = 1e-12;

    /// <summary>The step of <see cref="SolverMethod.Rk4"/>.</summary>
    public double Step { get; init; } = 0.01;

    /// <summary>How many steps a solve may try before it gives up.</summary>
    public long MaxSteps { get; init; } = 20_000_000;

    internal void Validate()
    {
        if (!(RelativeTolerance >= 0 && AbsoluteTolerance > 0 && Step > 0 && MaxSteps > 0))
        {
            throw new ArgumentException("The tolerances, the step and the step limit must be positive.");
        }
    }
}
