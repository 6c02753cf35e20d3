namespace EpiLang.Runtime;

/// <summary>The ways to integrate.</summary>
public enum SolverMethod
{
    /// <summary>An explicit pair that suits the tolerance, and <see cref="Stiff"/> wherever stability holds that back.</summary>
    Auto,

    /// <summary>The classical Runge–Kutta method of order 4, with a fixed step.</summary>
    Rk4,

    /// <summary>The adaptive pair of Dormand and Prince, of orders 5 and 4.</summary>
    Dopri5,

    /// <summary>Their pair of order 8, which is the faster at tight tolerances.</summary>
    Dop853,

    /// <summary>The Rosenbrock method Rodas5P, on the model's exact Jacobian.</summary>
    Stiff,
}

/// <summary>How to integrate.</summary>
public sealed record SolverOptions
{
    /// <summary>The most equations that <see cref="SolverMethod.Stiff"/> takes, as its matrices are dense.</summary>
    public static int LargestStiffSystem => RosenbrockStepper.LargestDimension;

    /// <summary>The method.</summary>
    public SolverMethod Method { get; init; } = SolverMethod.Auto;

    /// <summary>The error allowed in one step, relative to the size of each compartment.</summary>
    public double RelativeTolerance { get; init; } = 1e-9;

    /// <summary>
    /// The error allowed in one step for a compartment near zero. Unless it is set, it is 1e-12, and does not apply to the
    /// <see cref="ModelKernel.RenewableCompartments"/>, which keep their relative accuracy down to about 1e-300.
    /// </summary>
    public double AbsoluteTolerance
    {
        get => GivenAbsoluteTolerance ?? 1e-12;
        init => GivenAbsoluteTolerance = value;
    }

    /// <summary>The step of <see cref="SolverMethod.Rk4"/>.</summary>
    public double Step { get; init; } = 0.01;

    /// <summary>How many steps a solve may try before it gives up.</summary>
    public long MaxSteps { get; init; } = 20_000_000;

    /// <summary>Whether to go on when a compartment that started at 0 or more falls well below zero.</summary>
    public bool AllowNegative { get; init; }

    internal double? GivenAbsoluteTolerance { get; init; }

    /// <summary>Whether a compartment that would underflow keeps a trace, which shows whether it could grow again.</summary>
    internal bool KeepsTraces { get; init; }

    /// <summary>
    /// The adaptive explicit pair that these options come to for a model; null for a fixed step or a stiff method.
    /// </summary>
    public SolverMethod? PairFor(ModelKernel kernel) =>
        Method switch
        {
            // Inputs cut the span into pieces that are too short for a high order to pay.
            SolverMethod.Auto => RelativeTolerance < 3e-6 && kernel.Discontinuities.InputCount == 0
                ? SolverMethod.Dop853
                : SolverMethod.Dopri5,
            SolverMethod.Dopri5 or SolverMethod.Dop853 => Method,
            _ => null,
        };

    internal bool KeepsRelativeAccuracyOf(ModelKernel kernel) =>
        GivenAbsoluteTolerance is null
        && RelativeTolerance > 0
        && Method != SolverMethod.Rk4
        && kernel.RenewableCompartments.Count > 0;

    internal void Validate()
    {
        if (!(RelativeTolerance >= 0 && AbsoluteTolerance > 0 && Step > 0 && MaxSteps > 0))
        {
            throw new ArgumentException("The tolerances, the step and the step limit must be positive.");
        }
    }
}
