namespace EpiLang.Studies;

/// <summary>What every kind of run checks of a model and its span before it starts.</summary>
internal static class RunChecks
{
    public const long MostRows = 1_000_000_000;

    public static ImmutableArray<Diagnostic> SpanWarnings(Model model, double start, double end) =>
        [
            .. model
                .Inputs.Where(input =>
                    start < input.Series.Times[0] || (end > input.Series.Times[^1] && !input.Series.IsStepwise)
                )
                .Select(StudyErrors.BeyondData),
            .. TrueAtStart.Warnings(model),
        ];

    public static double NoiseOf(SolverOptions solver) => 100 * solver.AbsoluteTolerance;

    public static IEnumerable<Diagnostic> ScaleWarnings(Model model, SolverOptions solver) =>
        model
            .Compartments.Where(each =>
                solver.Method != SolverMethod.Rk4
                && Math.Abs(model.Values.ValueOf(each.Initial)) is > 0 and var size
                && size < 10 * solver.AbsoluteTolerance
            )
            .Where(each =>
                solver.GivenAbsoluteTolerance is not null
                || !RenewableCompartments.Of(model.Structure).Contains(model.Structure.Scope.FamilyOf(each.Symbol)!)
            )
            .Take(1)
            .Select(each => StudyErrors.BelowTolerance(each, model.Values.ValueOf(each.Initial)));

    public static void CheckSize(Model model, SolverOptions solver)
    {
        if (solver.Method == SolverMethod.Stiff && model.State.Length > SolverOptions.LargestStiffSystem)
        {
            throw new ModelException(StudyErrors.TooLargeForStiff(model.State.Length, SolverOptions.LargestStiffSystem));
        }
    }

    public static Expr EndOf(Model model, double? until) =>
        until is { } given ? Expr.Number(Rational.FromDouble(given)) : model.EndTime;

    /// <summary>Everything that must have a value for the model to run.</summary>
    public static List<Expr> Needs(Model model, Expr end) =>
        [.. model.Structure.Dynamics, .. model.Compartments.Select(compartment => compartment.Initial), model.StartTime, end];

    public static TimeGrid Grid(double start, double end, double? every)
    {
        var grid =
            end >= start ? new TimeGrid(start, end, every) : throw new ModelException(StudyErrors.EndBeforeStart(start, end));
        return grid.Count <= MostRows ? grid : throw new ModelException(StudyErrors.TooManyRows());
    }
}
