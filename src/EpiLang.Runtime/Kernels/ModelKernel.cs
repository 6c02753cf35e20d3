namespace EpiLang.Runtime;

/// <summary>
/// The equations of a compiled model; generated code derives from it. A kernel holds no values and no state, so one
/// instance serves every parameter set and every thread.
/// </summary>
public abstract class ModelKernel
{
    /// <summary>The names of the compartments, in the order of the state.</summary>
    public abstract IReadOnlyList<string> CompartmentNames { get; }

    /// <summary>The names of the parameters, in the order that <see cref="Prepare"/> takes them.</summary>
    public abstract IReadOnlyList<string> ParameterNames { get; }

    /// <summary>How many numbers <see cref="Prepare"/> writes.</summary>
    public abstract int ConstantCount { get; }

    /// <summary>Works out, once for a parameter set, everything that depends on parameters alone.</summary>
    public abstract void Prepare(ReadOnlySpan<double> parameters, Span<double> constants);

    /// <summary>Writes the rate of change of each compartment.</summary>
    public abstract void Derivatives(double t, ReadOnlySpan<double> state, ReadOnlySpan<double> constants, Span<double> derivatives);

    /// <summary>Writes the Jacobian of <see cref="Derivatives"/>, row by row.</summary>
    public abstract void Jacobian(double t, ReadOnlySpan<double> state, ReadOnlySpan<double> constants, Span<double> jacobian);

    /// <summary>The equations with one set of parameter values.</summary>
    public OdeSystem Bind(ReadOnlySpan<double> parameters)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(parameters.Length, ParameterNames.Count);
        var constants = new double[ConstantCount];
        Prepare(parameters, constants);
        return new OdeSystem(
            CompartmentNames.Count,
            (t, state, derivatives) => Derivatives(t, state, constants, derivatives),
            (t, state, jacobian) => Jacobian(t, state, constants, jacobian));
    }
}
