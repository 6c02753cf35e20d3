namespace EpiLang.Runtime;

/// <summary>A function of the time and the state that writes several numbers.</summary>
public delegate void StateFunction(double t, ReadOnlySpan<double> state, Span<double> result);

/// <summary>A system of ordinary differential equations, ready to integrate. Its delegates serve one thread at a time.</summary>
public sealed class OdeSystem
{
    private Regime? regime;

    /// <summary>A smooth system that is given by its functions.</summary>
    public OdeSystem(int dimension, StateFunction rightHandSide, StateFunction jacobian)
        : this(new DelegateKernel(dimension, rightHandSide, jacobian), [], []) { }

    internal OdeSystem(ModelKernel kernel, ReadOnlySpan<double> parameters, IReadOnlyList<TimeSeries> inputs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(parameters.Length, kernel.ParameterNames.Count);
        ArgumentOutOfRangeException.ThrowIfNotEqual(inputs.Count, kernel.Discontinuities.InputCount);
        (Kernel, Parameters, Inputs) = (kernel, parameters.ToArray(), inputs);
    }

    /// <summary>The number of equations.</summary>
    public int Dimension => Kernel.CompartmentNames.Count;

    /// <summary>
    /// Writes the rates of change. Switches and inputs follow the arguments; events are the integrator's business.
    /// </summary>
    public StateFunction RightHandSide => (t, state, result) => Kernel.Derivatives(t, state, ConstantsAt(t, state), result);

    /// <summary>Writes their partial derivatives, row by row.</summary>
    public StateFunction Jacobian => (t, state, result) => Kernel.Jacobian(t, state, ConstantsAt(t, state), result);

    internal ModelKernel Kernel { get; }

    internal double[] Parameters { get; }

    internal IReadOnlyList<TimeSeries> Inputs { get; }

    private double[] ConstantsAt(double t, ReadOnlySpan<double> state)
    {
        if (regime is null)
        {
            regime = new Regime(Kernel, Inputs);
            regime.Load(Parameters, t);
        }

        regime.Settle(t, state);
        return regime.Constants;
    }

    private sealed class DelegateKernel(int dimension, StateFunction rightHandSide, StateFunction jacobianOf) : ModelKernel
    {
        public override IReadOnlyList<string> CompartmentNames { get; } = new string[dimension];

        public override IReadOnlyList<string> ParameterNames => [];

        public override int ConstantCount => 0;

        public override void Prepare(ReadOnlySpan<double> parameters, Span<double> constants) { }

        public override void Derivatives(
            double t,
            ReadOnlySpan<double> state,
            Span<double> constants,
            Span<double> derivatives
        ) => rightHandSide(t, state, derivatives);

        public override void Jacobian(double t, ReadOnlySpan<double> state, Span<double> constants, Span<double> jacobian) =>
            jacobianOf(t, state, jacobian);
    }
}
