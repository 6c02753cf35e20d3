namespace EpiLang.CodeGen;

/// <summary>A model with its running code. Changing any value but a size gives a new one that shares the code.</summary>
public sealed class CompiledModel
{
    private readonly StepperSource steppers;

    internal CompiledModel(Model model, ModelKernel kernel, StepperSource steppers)
    {
        Model = model;
        Kernel = kernel;
        this.steppers = steppers;
    }

    /// <summary>The model, with its current values.</summary>
    public Model Model { get; }

    /// <summary>The compiled equations.</summary>
    public ModelKernel Kernel { get; }

    /// <summary>The data of the model's inputs.</summary>
    public IReadOnlyList<TimeSeries> Inputs =>
        field ??= [
            .. Model.Inputs.Select(input => new TimeSeries(
                [.. input.Series.Times],
                [.. input.Series.Values],
                input.Series.IsStepwise
            )),
        ];

    internal KernelCache? Cache => steppers.Cache;

    /// <summary>The model with a new value for a parameter, or a new initial value for a compartment.</summary>
    public CompiledModel With(string name, double value) => Recompile(Model.With(name, value));

    /// <summary>The model with the values of a scenario.</summary>
    public CompiledModel WithScenario(string name) => Recompile(Model.WithScenario(name));

    /// <summary>The values of the parameters, in the kernel's order. One that the equations do not need may be NaN.</summary>
    /// <exception cref="ModelException">The equations need a parameter that has no value.</exception>
    public double[] Parameters()
    {
        Model.RequireValues(Model.Structure.Dynamics);
        return [.. Model.Values.Numbers];
    }

    /// <summary>The state at the start.</summary>
    /// <exception cref="ModelException">An initial value needs a parameter that has no value.</exception>
    public double[] InitialState()
    {
        List<Expr> initial = [.. Model.Compartments.Select(compartment => compartment.Initial)];
        Model.RequireValues(initial);
        return ValuesOf(initial);
    }

    /// <summary>The right-hand side and the Jacobian as delegates, with the current values.</summary>
    /// <exception cref="ModelException">The equations need a parameter that has no value.</exception>
    public OdeSystem Bind() => Kernel.Bind(Parameters(), Inputs);

    /// <summary>
    /// The stepper for an <see cref="EnsembleSolver"/>, or null if the model or the method cannot have one this wide.
    /// </summary>
    /// <param name="lanes">1, 2, 4 or 8; see <see cref="Lanes.Widest"/>.</param>
    /// <param name="options">The options that it is to be used with.</param>
    public FusedStepper? CreateStepper(int lanes, SolverOptions? options = null)
    {
        options ??= new SolverOptions();
        var pair = options.PairFor(Kernel);

        // A single run waits on each stage and each choice of a step, so long steps pay even at loose tolerances.
        var takesVerner =
            options.Method == SolverMethod.Auto && (pair == SolverMethod.Dop853 || (lanes == 1 && Model.Inputs.IsEmpty));
        return pair is null
            ? null
            : steppers.Get(lanes, takesVerner ? SolverMethod.Auto : pair.Value, options.KeepsRelativeAccuracyOf(Kernel));
    }

    /// <summary>Another model, compiled with the same cache. One that differs only in its values shares this code.</summary>
    internal CompiledModel Recompile(Model other) =>
        ReferenceEquals(other.Structure, Model.Structure)
            ? new(other, Kernel, steppers)
            : ModelCompiler.Compile(other, steppers.Cache);

    /// <summary>The statement that one of the kernel's switches comes from.</summary>
    internal TextSpan SpanOfSwitch(int position) => steppers.Body.Smooth.SpanOfSwitch(position);

    private double[] ValuesOf(List<Expr> expressions)
    {
        var values = new double[expressions.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Model.Values.ValueOf(expressions[i]);
        }

        return values;
    }
}
