namespace EpiLang.Analysis;

/// <summary>The basic reproduction number by the next-generation method (van den Driessche and Watmough, 2002).</summary>
public static class NextGeneration
{
    private const int MostProbes = 24;
    private const int MostSingles = 8;

    /// <summary>Infers the infected compartments, the new infections and the disease-free equilibrium, and derives R0.</summary>
    /// <exception cref="ModelException">The model has no R0, or needs an override to say which it is.</exception>
    public static ReproductionAnalysis Analyze(Model model) =>
        AnalysisErrors.Budgeted(() => Analyze(model, BudgetFor(model)));

    /// <summary>A formula for many groups is seldom found and never read, so less is spent on it.</summary>
    internal static long BudgetFor(Model model) => model.IsWide ? AnalysisBudget.Operations / 10 : AnalysisBudget.Operations;

    /// <param name="model">The model.</param>
    /// <param name="budget">The operations that the search for a formula may take.</param>
    /// <param name="referee">Checks the result; by default, against the model's own equations.</param>
    internal static ReproductionAnalysis Analyze(Model model, long budget, Referee? referee = null)
    {
        var missing = MissingValues(model);
        model.RequireValues(model.IsLarge ? missing.Select(parameter => parameter.Symbol) : []);
        return missing.IsEmpty ? AtValues(model, model, budget, referee) : AtPlaceholderValues(model, budget);
    }

    /// <summary>The analysis at other values, without the search for a formula; null if there is no R0 at those values.</summary>
    internal static ReproductionAnalysis? Numerically(Model model, IReadOnlyList<Setting> settings)
    {
        try
        {
            return Analyze(model.With(settings), budget: 0);
        }
        catch (ModelException)
        {
            return null;
        }
    }

    /// <summary>The parameters without a value that the analysis may need.</summary>
    internal static ImmutableArray<Parameter> MissingValues(Model model) =>
        model.MissingIn([
            model.StartTime,
            .. model.Structure.Dynamics,
            .. model.Compartments.Select(compartment => compartment.Initial),
            .. model.Structure.StatedDfe.Select(setting => setting.Value),
        ]);

    /// <summary>Says so if the model changes with time.</summary>
    internal static Remark[] TimeNote(Model model)
    {
        var moved = model.Structure.MovedByEvents;
        Remark[] events =
            moved.Count == 0
                ? []
                : [new Remark($"Its events change {moved}, so what is said of totals and bounds holds only between them.")];
        return model.Structure.ChangesWithTime
            ? [new Remark($"The model changes with time, and is analysed as it stands at t = {model.StartTime}."), .. events]
            : [];
    }

    // The most general formulas that pass every check at these values are kept. Special values can leave none: with no births a
    // population is closed, and only with no imports has it a disease-free state. So they are written in, as few as will do.
    private static ReproductionAnalysis AtValues(Model model, Model valued, long budget, Referee? referee)
    {
        var general = new FrozenModel(valued, []);
        referee ??= new Referee(general);
        ModelException? failure = null;
        foreach (var frozen in Specialisations(general))
        {
            try
            {
                return Refereed(ReproductionPipeline.Run(model, frozen, budget), referee);
            }
            catch (ModelException exception)
            {
                failure = exception;
            }
            catch (Exception exception) when (exception is BudgetExceededException or DivideByZeroException)
            {
                failure ??= AnalysisErrors.TooLarge();
            }
        }

        return ByDefinitions(model, valued, budget, referee) ?? throw failure!;
    }

    private static IEnumerable<FrozenModel> Specialisations(FrozenModel general)
    {
        yield return general;
        var special = SpecialValues.Of(general);
        foreach (var single in special.Count is > 1 and <= MostSingles && !general.Model.IsLarge ? special : [])
        {
            yield return new FrozenModel(general.Model, [single]);
        }

        if (special.Count > 0)
        {
            yield return new FrozenModel(general.Model, special);
        }
    }

    // A birth rate may be defined so that it balances the deaths, which shows only once the definition is written out.
    private static ReproductionAnalysis? ByDefinitions(Model model, Model valued, long budget, Referee referee)
    {
        try
        {
            return !model.IsLarge && SpecialValues.Definitions(valued) is { Count: > 0 } definitions
                ? Refereed(ReproductionPipeline.Run(model, new FrozenModel(valued, definitions), budget), referee)
                : null;
        }
        catch (Exception exception) when (exception is ModelException or BudgetExceededException or DivideByZeroException)
        {
            return null;
        }
    }

    private static ReproductionAnalysis Refereed(ReproductionAnalysis analysis, Referee referee) =>
        referee.Examine(ThresholdClaim.Of(analysis)) is { } objection ? throw AnalysisErrors.Withdrawn(objection) : analysis;

    // Choosing an equilibrium and checking a formula take numbers. Where the model has none, arbitrary ones stand in, and the
    // first set under which nobody dies out is taken.
    private static ReproductionAnalysis AtPlaceholderValues(Model model, long budget)
    {
        ReproductionAnalysis? fallback = null;
        ModelException? failure = null;
        for (var seed = 0; seed < MostProbes; seed++)
        {
            try
            {
                var analysis = AtValues(model, PlaceholderValues.Fill(model, seed), budget, referee: null);
                if (analysis.Structure.Susceptibles.Naive.All(host => analysis.Dfe.Levels[host].Value > 0))
                {
                    return analysis;
                }

                fallback ??= analysis;
            }
            catch (ModelException exception)
            {
                failure ??= exception;
            }
        }

        return fallback ?? throw failure!;
    }
}
