namespace EpiLang.Runtime;

/// <summary>
/// Holds the stepper in use. Under <see cref="SolverMethod.Auto"/> it changes to the stiff one and back as stability demands.
/// </summary>
internal sealed class MethodChooser
{
    // How many steps must speak for the other method, net of those against, before it is taken.
    private const int Patience = 15;

    // The shares of the explicit method's limit of stability that speak for the stiff method, and against it.
    private const double HighStrain = 0.4;
    private const double LowStrain = 0.1;

    private readonly ModelKernel kernel;
    private readonly double[] constants;
    private readonly Tolerances tolerances;
    private readonly SolverMethod method;
    private readonly double stepsWorthSwitching;
    private RosenbrockStepper? stiff;
    private int evidence;

    public MethodChooser(ModelKernel kernel, double[] constants, Tolerances tolerances, SolverOptions options)
    {
        (this.kernel, this.constants, this.tolerances, method) = (kernel, constants, tolerances, options.Method);
        var tableau = ButcherTableau.Of(options.PairFor(kernel) ?? SolverMethod.Rk4);
        Current = Explicit = new ExplicitStepper(tableau, kernel, constants, tolerances);

        // About a hundred stiff steps, each with its Jacobian and factorisation, in units of one explicit step.
        double n = kernel.CompartmentNames.Count;
        stepsWorthSwitching = n > RosenbrockStepper.LargestDimension ? double.PositiveInfinity : 100 * (2 + n / 6 + n * n / 200);
        if (method == SolverMethod.Stiff)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(n, RosenbrockStepper.LargestDimension, "dimension");
        }
    }

    public ExplicitStepper Explicit { get; }

    public Stepper Current { get; private set; }

    public bool IsStiff => Current != Explicit;

    /// <summary>Whether stability, and not accuracy, limits the step that was tried last.</summary>
    public bool IsHeldBack => !IsStiff && Strain > HighStrain;

    private double Strain => Current.Stiffness() / Explicit.StabilityLimit;

    private Stepper Stiff => stiff ??= new RosenbrockStepper(kernel, constants, tolerances);

    public void Restart() => (Current, evidence) = (method == SolverMethod.Stiff ? Stiff : Explicit, 0);

    /// <summary>Weighs the step just taken, and returns whether the stepper has changed.</summary>
    public bool Reconsider(double stepsLeft)
    {
        if (method != SolverMethod.Auto || (!IsStiff && stepsLeft < stepsWorthSwitching))
        {
            return false;
        }

        evidence = Math.Max(0, evidence + ((IsStiff ? Strain < LowStrain : IsHeldBack) ? 1 : -1));
        if (evidence < Patience)
        {
            return false;
        }

        (Current, evidence) = (IsStiff ? Explicit : Stiff, 0);
        return true;
    }
}
