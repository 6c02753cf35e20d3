namespace EpiLang.Studies;

/// <summary>What all the random runs of one model share: its code, its whole initial counts and its times.</summary>
internal sealed class JumpRuns
{
    private readonly StochasticOptions options;
    private readonly double[] parameters;

    /// <exception cref="ModelException">A value is missing, or the model does not count individuals.</exception>
    public JumpRuns(Model model, StochasticOptions options, KernelCache? cache)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Runs, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        var end = RunChecks.EndOf(model, options.Until);
        model.RequireValues(RunChecks.Needs(model, end));
        if (model.Compartments.FirstOrDefault(each => each.IsSigned) is { } signed)
        {
            throw new ModelException(StochasticErrors.Signed(signed));
        }

        var written = model.Compartments.Select(each => model.Values.ValueOf(each.Initial)).ToArray();
        if (Uncountable(model, written) is { } fraction)
        {
            throw new ModelException(fraction);
        }

        (this.options, Initial) = (options, [.. written.Select(value => Math.Round(value))]);
        Times = RunChecks.Grid(model.Values.ValueOf(model.StartTime), model.Values.ValueOf(end), options.Every);
        var rounded = Enumerable.Range(0, written.Length).Where(i => IsRounded(written[i]));
        Warnings =
        [
            .. rounded.Take(1).Select(i => StochasticErrors.Rounded(model.Compartments[i], written[i])),
            .. model
                .Structure.Equations.Take(1)
                .Select(equation => StochasticErrors.FromEquations(equation.Span, model.Flat.Recovered)),
            .. model.Structure.IsStratified ? [] : SplitEvents(model),
            .. RunChecks.SpanWarnings(model, Times.Start, Times.End),
        ];
        Model = JumpModel.Of(model, cache);
        parameters = Model.Compiled.Parameters();
    }

    public JumpModel Model { get; }

    public double[] Initial { get; }

    public TimeGrid Times { get; }

    public ImmutableArray<Diagnostic> Warnings { get; }

    public int Seed => options.Seed;

    public static bool IsRounded(double initial) => Math.Abs(initial - Math.Round(initial)) > 1e-6;

    /// <summary>Why some initial values are no numbers of individuals; null if they are.</summary>
    public static Diagnostic? Uncountable(Model model, ReadOnlySpan<double> initial)
    {
        for (var i = 0; i < initial.Length; i++)
        {
            if (initial[i] is not (0 or >= 1))
            {
                return StochasticErrors.NotCounts(model.Compartments[i], initial[i]);
            }
        }

        return null;
    }

    /// <summary>
    /// Writes the compartments and then the counters, as a deterministic run has them. Here those are tallies of the jumps.
    /// </summary>
    public static void WriteCounts(JumpSimulator simulator, List<int[]> countedFlows, Span<double> state)
    {
        simulator.State.CopyTo(state);
        for (var i = 0; i < countedFlows.Count; i++)
        {
            state[simulator.State.Length + i] = Total(simulator.Firings, countedFlows[i]);
        }
    }

    /// <summary>Does every run, in batches on all threads, and gives what is made of each batch in order.</summary>
    /// <param name="largestBatch">The most runs in a batch.</param>
    /// <param name="digest">Is given a simulator and the numbers of the runs, from 0.</param>
    public IEnumerable<T> Run<T>(int largestBatch, Func<JumpSimulator, IEnumerable<int>, T> digest)
    {
        var size = Math.Clamp(options.Runs / (16 * options.Threads), 1, largestBatch);
        return OrderedWork.Run((options.Runs + (long)size - 1) / size, options.Threads, CreateSimulator, (simulator, batch) =>
            digest(simulator, Enumerable.Range((int)batch * size, Math.Min(size, options.Runs - (int)batch * size)))
        );
    }

    /// <summary>Starts a run over a span and follows it, with any failure put in the terms of the model.</summary>
    public T Follow<T>(JumpSimulator simulator, int run, TimeGrid span, Func<T> follow)
    {
        try
        {
            simulator.Restart(parameters, Initial, span, options.Seed, run);
            return follow();
        }
        catch (SolverException exception)
        {
            var cause = StochasticErrors.Explain(Model, exception.Failure);
            throw new ModelException(cause with { Message = $"in run {run + 1}, {cause.Message}" });
        }
    }

    /// <summary>The positions of the flows that pass a test.</summary>
    public int[] FlowsWhere(Func<Flow, bool> test) =>
        [.. Enumerable.Range(0, Model.Flows.Length).Where(i => test(Model.Flows[i]))];

    public static double Total(ReadOnlySpan<double> values, int[] positions)
    {
        var total = 0.0;
        foreach (var position in positions)
        {
            total += values[position];
        }

        return total;
    }

    public JumpSimulator CreateSimulator()
    {
        var fewestInLeap = options.Method switch
        {
            StochasticMethod.Exact => double.PositiveInfinity,
            StochasticMethod.Tau => 10,
            _ => 200,
        };
        return new JumpSimulator(Model.Compiled.Kernel, Model.Layout, Model.Compiled.Inputs, fewestInLeap);
    }

    // Two flows at one rate, one of them to or from the outside, are usually one event written in two parts.
    private static IEnumerable<Diagnostic> SplitEvents(Model model) =>
        model
            .Structure.Flows.SelectMany(model.Flat.FlowsOf)
            .Where(flow => model.Expand(flow.Rate).HasCompartment())
            .GroupBy(flow => Expr.Multiply(flow.Rate.Factors))
            .SelectMany(same => same.SelectMany(first => same.Select(second => (first, second))))
            .Where(pair => (pair.second.Source is null || pair.second.Target is null) && pair.first.Source != pair.second.Source)
            .Where(pair => (pair.first.Source ?? pair.first.Target) != (pair.second.Source ?? pair.second.Target))
            .Take(1)
            .Select(pair => StochasticErrors.Independent(pair.first, pair.second));
}
