namespace EpiLang.Runtime;

/// <summary>A kernel as <c>epic compile</c> writes it: with the model's values, so that it needs no <c>.epi</c> file.</summary>
public abstract class ExportedModel : ModelKernel
{
    /// <summary>The model's parameter values with some changed. Those defined by a changed one follow it.</summary>
    /// <exception cref="ArgumentException">A name is unknown, or a parameter is left without a value.</exception>
    public double[] Parameters(params ReadOnlySpan<(string Name, double Value)> changes)
    {
        var names = ParameterNames.ToList();
        var parameters = new double[names.Count];
        Array.Fill(parameters, double.NaN);
        foreach (var (name, value) in changes)
        {
            var index = names.IndexOf(name);
            parameters[index >= 0 ? index : throw new ArgumentException($"The model has no parameter {name}.", nameof(changes))] =
                value;
        }

        FillDefaults(parameters);
        var missing = names.Where((_, i) => double.IsNaN(parameters[i])).ToList();
        return missing.Count == 0
            ? parameters
            : throw new ArgumentException($"Give a value for {string.Join(", ", missing)}.", nameof(changes));
    }

    /// <summary>The state at the start.</summary>
    public abstract double[] InitialState(ReadOnlySpan<double> parameters);

    /// <summary>The data of the model's inputs.</summary>
    public virtual IReadOnlyList<TimeSeries> Inputs => [];

    /// <summary>The equations with one set of parameter values, and the model's own inputs unless others are given.</summary>
    public override OdeSystem Bind(ReadOnlySpan<double> parameters, IReadOnlyList<TimeSeries>? inputs = null) =>
        base.Bind(parameters, inputs ?? Inputs);

    /// <summary>The stepper that suits the default <see cref="SolverOptions"/>, or null if the model cannot have one.</summary>
    /// <param name="lanes">1, 2, 4 or 8; see <see cref="Lanes.Widest"/>.</param>
    public abstract FusedStepper? CreateStepper(int lanes);

    /// <summary>Replaces each NaN by the model's own value for that parameter, if it has one.</summary>
    protected abstract void FillDefaults(Span<double> parameters);
}
