namespace EpiLang.Runtime;

/// <summary>Is shown a solution at its start, and on both sides of each event, switch or corner of an input.</summary>
/// <param name="problem">The problem's position in its batch.</param>
/// <param name="t">The time.</param>
/// <param name="side">-1 just before that time, 1 just after it, and 0 at it.</param>
/// <param name="state">The state.</param>
/// <param name="parameters">The parameters, as events have left them.</param>
public delegate void StopObserver(int problem, double t, int side, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters);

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
    private readonly bool[] lostAccuracy;

    /// <summary>Makes room for <paramref name="capacity"/> problems.</summary>
    public EnsembleBatch(ModelKernel kernel, int capacity)
    {
        (parameterCount, dimension) = (kernel.ParameterNames.Count, kernel.CompartmentNames.Count);
        parameters = new double[capacity * parameterCount];
        states = new double[capacity * dimension];
        (starts, ends, failures) = (new double[capacity], new double[capacity], new SolverFailure?[capacity]);
        lostAccuracy = new bool[capacity];
    }

    /// <summary>How many problems it holds.</summary>
    public int Count { get; private set; }

    /// <summary>What is told of each stop, if anything.</summary>
    public StopObserver? Observer { get; init; }

    /// <summary>Adds a problem.</summary>
    public void Add(ReadOnlySpan<double> parameters, ReadOnlySpan<double> initial, double start, double end)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(parameters.Length, parameterCount);
        ArgumentOutOfRangeException.ThrowIfNotEqual(initial.Length, dimension);
        (starts[Count], ends[Count], failures[Count], lostAccuracy[Count]) = (start, end, null, false);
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

    /// <inheritdoc cref="Integrator.HasLostAccuracy"/>
    internal bool HasLostAccuracy(int index) => lostAccuracy[index];

    /// <summary>Takes the result from an integrator that has reached the end of a problem.</summary>
    internal void Finish(int index, Integrator integrator)
    {
        integrator.Current.CopyTo(State(index));
        integrator.Parameters.CopyTo(parameters.AsSpan(index * parameterCount, parameterCount));
        lostAccuracy[index] = integrator.HasLostAccuracy;
    }

    internal void Fail(int index, SolverFailure failure)
    {
        failures[index] = failure;
        State(index).Fill(double.NaN);
    }
}
