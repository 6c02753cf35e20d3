namespace EpiLang.Analysis;

/// <summary>A value of a parameter at which R0 = 1.</summary>
/// <param name="At">The value, and its formula in the other parameters.</param>
/// <param name="Rises">Whether R0 rises there as the parameter does; null if there are no values to tell by.</param>
public sealed record Crossing(Result At, bool? Rises);

/// <summary>Where R0 = 1 along one parameter.</summary>
/// <param name="Parameter">The parameter.</param>
/// <param name="Crossings">
/// The admissible values, in ascending order: those that leave every rate non-negative. They are negative only if the
/// parameter's value or range is.
/// </param>
/// <param name="IsComplete">Whether they were found exactly, and not by a search that could miss one.</param>
/// <param name="Reproduction">The analysis at the model's own values.</param>
public sealed record ThresholdAnalysis(
    Symbol Parameter,
    ImmutableArray<Crossing> Crossings,
    bool IsComplete,
    ReproductionAnalysis Reproduction
);

/// <summary>Finds where R0 = 1.</summary>
public static class Thresholds
{
    /// <summary>Finds the values of a parameter at which R0 = 1.</summary>
    /// <exception cref="ModelException">There is no such parameter, or the model has no R0.</exception>
    public static ThresholdAnalysis Of(Model model, string parameter)
    {
        var symbol = new OptionBinder(model.Structure, "--param").Parameter(parameter);
        return AnalysisErrors.Budgeted(() => ThresholdSolver.Solve(NextGeneration.Analyze(model), symbol));
    }
}
