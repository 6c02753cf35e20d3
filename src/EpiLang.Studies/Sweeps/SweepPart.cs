namespace EpiLang.Studies;

/// <summary>What runs the rows of a sweep that have one size of the model. Most sweeps have one part.</summary>
internal sealed class SweepPart
{
    // So many points are searched for an initial value that a stochastic run must round.
    private const int MostInspected = 1000;

    private readonly EnsembleOptions options;
    private readonly Lazy<CompiledModel> compiled;
    private readonly JumpRuns? jumps;

    /// <exception cref="ModelException">The model cannot be run in the way that is asked for.</exception>
    public SweepPart(SweepPlan plan, EnsembleOptions options, Func<Model, CompiledModel> compile, KernelCache? cache)
    {
        (Plan, this.options, compiled) = (plan, options, new(() => compile(plan.Summaries.Model)));
        if (options is SweepOptions { Stochastic: { } random })
        {
            var each = new StochasticOptions { Until = options.Until, Seed = random.Seed, Method = random.Method };
            jumps = new JumpRuns(plan.ModelAt(Representative(plan)), each, cache);
            Warnings = jumps.Warnings;
            return;
        }

        RunChecks.CheckSize(plan.Summaries.Model, options.Solver);
        Warnings =
        [
            .. RunChecks.SpanWarnings(plan.Model, plan.Problem[^2].ToDouble(), plan.Problem[^1].ToDouble()),
            .. RunChecks.ScaleWarnings(plan.Model, options.Solver),
        ];
    }

    public SweepPlan Plan { get; }

    public ImmutableArray<Diagnostic> Warnings { get; }

    public FusedStepper? Stepper =>
        Plan.Summaries.NeedsRuns && jumps is null ? compiled.Value.CreateStepper(options.Lanes, options.Solver) : null;

    /// <summary>What runs the model for one thread; null if no output needs that.</summary>
    public IRunner? CreateRunner(int capacity)
    {
        if (!Plan.Summaries.NeedsRuns || jumps is not null)
        {
            return Plan.Summaries.NeedsRuns ? new RandomRunner(Plan, jumps!) : null;
        }

        var solver = new EnsembleSolver(compiled.Value.Kernel, Stepper, options.Solver, compiled.Value.Inputs);
        return new BatchRunner(Plan, compiled.Value, solver, capacity);
    }

    /// <inheritdoc cref="TroughCheck.FindLostRebound"/>
    public Diagnostic? FindLostRebound(double[] point)
    {
        if (!Plan.Summaries.NeedsRuns || jumps is not null)
        {
            return null;
        }

        var span = new Evaluator(Plan.Coordinates, Plan.Problem[^2..]).Evaluate(point);
        var model = compiled.Value.Recompile(compiled.Value.Model.WithUnchecked(Plan.SettingsAt(point)));
        return span[0] <= span[1] ? new TroughCheck(model, span[0], span[1], options.Solver).FindLostRebound() : null;
    }

    /// <summary>A point that can be run, and if possible one that has to be rounded, so that the user is told.</summary>
    private static double[] Representative(SweepPlan plan)
    {
        var initial = new Evaluator(plan.Coordinates, plan.Problem.Slice(plan.Model.Parameters.Length, plan.Model.State.Length));
        int Merit(double[] counts) =>
            JumpRuns.Uncountable(plan.Model, counts) is not null ? 0
            : Array.Exists(counts, JumpRuns.IsRounded) ? 2
            : 1;

        var count = (int)Math.Min(plan.Design.Count, MostInspected);
        return Enumerable
            .Range(0, count)
            .Select(i => plan.Design.PointAt(i * plan.Design.Count / count))
            .MaxBy(point => Merit(initial.Evaluate(point)))!;
    }
}
