namespace EpiLang.Analysis;

/// <summary>An equilibrium in numbers. A counter, which has no settled value, is NaN in its state.</summary>
internal sealed record SteadyState(double[] State, bool IsEndemic, int Freedom, LinearStability? Stability);

/// <summary>The equilibria and their stability with no formulas, for where the whole analysis would take too long.</summary>
/// <param name="Reproduction">The analysis of R0, if the model has one.</param>
/// <param name="All">The equilibria, the disease-free ones first.</param>
/// <param name="Conserved">The totals that never change.</param>
/// <param name="IsComplete">Whether exact elimination showed that there are no others.</param>
internal sealed record SteadyStates(
    ReproductionAnalysis? Reproduction,
    List<SteadyState> All,
    List<Expr> Conserved,
    bool IsComplete
)
{
    /// <exception cref="ModelException">A value is missing, or the rates are too intricate.</exception>
    public static SteadyStates Of(Model model)
    {
        model.RequireValues(NextGeneration.MissingValues(model).Select(parameter => parameter.Symbol));
        return AnalysisErrors.Budgeted(() => Find(model));
    }

    private static SteadyStates Find(Model model)
    {
        var reproduction = NextGeneration.Numerically(model, []);
        var points = new EquilibriumSearch(model, reproduction?.Derivation);
        return new SteadyStates(
            reproduction,
            points.All.ConvertAll(point => Describe(points, point)),
            points.System.Totals,
            points.IsComplete
        );
    }

    private static SteadyState Describe(EquilibriumSearch points, EquilibriumPoint point)
    {
        var state = points.System.Frozen.State.Select(each =>
            points.System.Variables.Contains(each) ? point.State[each.Index()] : double.NaN
        );
        return new SteadyState([.. state], points.IsEndemic(point), point.Freedom, Linearised.At(points.System, point));
    }
}
