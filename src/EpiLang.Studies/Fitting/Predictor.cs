namespace EpiLang.Studies;

/// <summary>What the model gives for each observation at one point, and the derivative of that by each coordinate.</summary>
internal sealed record Prediction(double[] Means, double[,] Gradients);

/// <summary>Solves a model at the times of a sample, with its sensitivity equations or without. It can serve many threads.</summary>
internal sealed class Predictor
{
    // A search tries wild values, and must not linger on them.
    private const long MostSteps = 100_000;

    private readonly Sample sample;
    private readonly SolverOptions solver;
    private readonly CompiledModel compiled;
    private readonly int directionCount;
    private readonly Symbol[] coordinates;
    private readonly Expr[] problem;
    private readonly Expr[] outputs;
    private readonly Symbol[] counters;

    /// <param name="sample">The observations.</param>
    /// <param name="dependence">The model's values as formulas of the coordinates.</param>
    /// <param name="withGradients">Whether to solve the sensitivity equations too.</param>
    /// <param name="solver">The method and its tolerances.</param>
    /// <param name="compile">Compiles a model.</param>
    public Predictor(
        Sample sample,
        Dependence dependence,
        bool withGradients,
        SolverOptions solver,
        Func<Model, CompiledModel> compile
    )
    {
        (this.sample, coordinates, directionCount) = (
            sample,
            dependence.Coordinates,
            withGradients ? dependence.Coordinates.Length : 0
        );
        this.solver = solver with
        {
            AllowNegative = true,
            MaxSteps = solver.Method == SolverMethod.Rk4 ? solver.MaxSteps : MostSteps,
        };
        var tangent = new TangentModel(sample.Columns.Model, dependence.Moving[..directionCount]);
        var (directions, values) = (Enumerable.Range(0, directionCount).ToList(), new Dictionary<Expr, Expr>());
        foreach (var (symbol, value) in dependence.Values)
        {
            values[symbol] = value;
            directions.ForEach(j => values[tangent.TwinOf(symbol, j) ?? Expr.Zero] = value.Derivative(coordinates[j]));
        }

        problem =
        [
            .. tangent.Model.Parameters.Select(each => each.Symbol).Concat(tangent.Model.State).Select(symbol => values[symbol]),
        ];
        var own = sample.Columns.Counters;
        counters = [.. own, .. directions.SelectMany(j => own.Select(counter => (Symbol)tangent.TwinOf(counter, j)!))];
        var observed = sample.Columns.Outputs.Select(output => output.Value).ToList();
        outputs =
        [
            .. observed,
            .. directions.SelectMany(j => observed.Select(DifferentiatorAlong(tangent, own, j).Differentiate)),
        ];
        compiled = compile(tangent.Model);
    }

    /// <summary>Gives a function for one thread. It returns null where the model cannot be solved.</summary>
    public Func<double[], Prediction?> Begin()
    {
        var setter = new Evaluator(coordinates, problem);
        var evaluator = new ModelEvaluator(compiled.Model, outputs, [.. counters.Select(OutputColumns.Earlier)]);
        return point =>
        {
            try
            {
                var prediction = Solve(setter.Evaluate(point), evaluator);
                return
                    Array.TrueForAll(prediction.Means, double.IsFinite)
                    && prediction.Gradients.Cast<double>().All(double.IsFinite)
                    ? prediction
                    : null;
            }
            catch (SolverException)
            {
                return null;
            }
        };
    }

    private static Differentiator DifferentiatorAlong(TangentModel tangent, ImmutableArray<Symbol> counters, int direction) =>
        new(node => !node.Symbols.IsEmpty, node =>
            counters.FirstOrDefault(counter => OutputColumns.Earlier(counter) == node) is { } counter
                ? OutputColumns.Earlier((Symbol)tangent.TwinOf(counter, direction)!)
                : tangent.TwinOf(node, direction) ?? Expr.Zero
        );

    private Prediction Solve(double[] values, ModelEvaluator evaluator)
    {
        var (observations, seriesCount, parameterCount) = (
            sample.Observations,
            sample.Data.Series.Length,
            compiled.Model.Parameters.Length
        );
        var (state, earlier, row) = (values[parameterCount..], new double[counters.Length], new double[outputs.Length]);
        var system = compiled.Kernel.Bind(values.AsSpan(0, parameterCount), compiled.Inputs);
        var integrator = new Integrator(system, state, sample.Start, sample.Moments[observations[^1].Moment], solver);
        var prediction = new Prediction(new double[observations.Length], new double[observations.Length, directionCount]);
        for (int moment = 0, next = 0; next < observations.Length; moment++)
        {
            integrator.StateAt(sample.Moments[moment], state);
            evaluator.Evaluate(sample.Moments[moment], state, integrator.Parameters, earlier, row);
            for (; next < observations.Length && observations[next].Moment == moment; next++)
            {
                prediction.Means[next] = row[observations[next].Series];
                for (var j = 0; j < directionCount; j++)
                {
                    prediction.Gradients[next, j] = row[(j + 1) * seriesCount + observations[next].Series];
                }
            }

            for (var i = 0; i < counters.Length; i++)
            {
                earlier[i] = state[counters[i].Index()];
            }
        }

        return prediction;
    }
}
