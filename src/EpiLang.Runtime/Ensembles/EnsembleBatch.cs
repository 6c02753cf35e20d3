namespace EpiLang.Runtime;

/// <summary>Many problems for one model, and then their results. A batch can be filled and solved again and again.</summary>
public sealed class EnsembleBatch
{
    private readonly int parameterCount;
    private readonly int dimension;
    private readonly double[] parameters;
    private readonly double[] states;
    private readonly double[] starts;
    private readonly double[] ends;
    private readonly SolverFailure?[] failures;

    /// <summary>Makes room for <paramref name="capacity"/> problems.</summary>
    public EnsembleBatch(ModelKernel kernel, int capacity)
    {
        (parameterCount, dimension) = (kernel.ParameterNames.Count, kernel.CompartmentNames.Count);
        parameters = new double[capacity * parameterCount];
        states = new double[capacity * dimension];
        (starts, ends, failures) = (new double[capacity], new double[capacity], new SolverFailure?[capacity]);
    }

    /// <summary>How many problems it holds.</summary>
    public int Count { get; private set; }

    /// <summary>Adds a problem.</summary>
    public void Add(ReadOnlySpan<double> parameters, ReadOnlySpan<double> initial, double start, double end)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(parameters.Length, parameterCount);
        ArgumentOutOfRangeException.ThrowIfNotEqual(initial.Length, dimension);
        (starts[Count], ends[Count], failures[Count]) = (start, end, null);
        parameters.CopyTo(this.parameters.AsSpan(Count * parameterCount));
        initial.CopyTo(State(Count++));
    }

    /// <summary>Removes all problems.</summary>
    public void Clear() => Count = 0;

    /// <summary>The parameters of one problem; once it is solved, as its events have left them.</summary>
    public ReadOnlySpan<double> Parameters(int index) => parameters.AsSpan(index * parameterCount, parameterCount);

    /// <summary>The state of a solved problem at the end of its span; all NaN if it failed.</summary>
    public ReadOnlySpan<double> FinalState(int index) => State(index);

    /// <summary>Why a problem could not be solved, or null if it was.</summary>
    public SolverFailure? Failure(int index) => failures[index];

    /// <summary>The time at which a problem starts.</summary>
    public double Start(int index) => starts[index];

    /// <summary>The time at which a problem ends.</summary>
    public double End(int index) => ends[index];

    internal Span<double> State(int index) => states.AsSpan(index * dimension, dimension);

    internal void SetParameters(int index, ReadOnlySpan<double> changed) => changed.CopyTo(parameters.AsSpan(index * parameterCount, parameterCount));

    internal void Fail(int index, SolverFailure failure)
    {
        failures[index] = failure;
        State(index).Fill(double.NaN);
    }
}
