namespace EpiLang.Analysis;

/// <summary>The basic reproduction number by the next-generation method (van den Driessche and Watmough, 2002).</summary>
public static class NextGeneration
{
    private const int MostProbes = 24;
    private const int MostSingleZeros = 8;

    /// <summary>Infers the infected compartments, the new infections and the disease-free equilibrium, and derives R0.</summary>
    /// <exception cref="ModelException">The model has no R0, or needs an override to say which it is.</exception>
    public static ReproductionAnalysis Analyze(Model model) =>
        AnalysisErrors.Budgeted(() => Analyze(model, model.IsWide ? AnalysisBudget.Operations / 10 : AnalysisBudget.Operations));

    internal static ReproductionAnalysis Analyze(Model model, long budget)
    {
        if (model.IsLarge)
        {
            return InNumbers(model);
        }

        var derivation = MissingValues(model).IsEmpty ? AtValues(model, budget) : AtPlaceholderValues(model, budget);
        derivation.Notes.InsertRange(0, TimeNote(model));
        if (derivation.Blocks.Count == 0)
        {
            derivation.Notes.Add(new Remark($"At the disease-free equilibrium no case leads on to further cases, so R0 is 0."));
        }

        return new Conclusions(model, derivation).Draw();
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

    private static ReproductionAnalysis InNumbers(Model model)
    {
        model.RequireValues(MissingValues(model).Select(parameter => parameter.Symbol));
        try
        {
            return new LargeModel(new FrozenModel(model, [])).Analyze(TimeNote(model));
        }
        catch (ModelException) when (FrozenModel.ZeroParameters(model) is { Count: > 0 } zeros)
        {
            return new LargeModel(new FrozenModel(model, zeros)).Analyze(TimeNote(model));
        }
    }

    // A parameter at zero can change the structure: no births make a population closed, and no imports give it a DFE.
    private static NextGenerationDerivation AtValues(Model model, long budget)
    {
        var zeros = FrozenModel.ZeroParameters(model);
        List<List<Symbol>> choices =
        [
            [],
            .. zeros.Count is > 1 and <= MostSingleZeros ? zeros.Select(zero => new List<Symbol> { zero }) : [],
        ];
        ModelException? failure = null;
        foreach (var chosen in zeros.Count == 0 ? choices : [.. choices, zeros])
        {
            try
            {
                var derivation = new NextGenerationDerivation(new FrozenModel(model, chosen), budget);
                var values = chosen.ConvertAll(zero => new Remark($"{zero} = {Expr.Zero}"));
                derivation.Notes.InsertRange(0, chosen.Count == 0 ? [] : [new Remark($"The formulas are for {values}.")]);
                return derivation;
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

        return ByDefinitions(model, budget) ?? throw failure!;
    }

    // A birth rate may be defined so that it balances the deaths, which shows only once the definition is written out.
    private static NextGenerationDerivation? ByDefinitions(Model model, long budget)
    {
        try
        {
            return model.Values.Relations.Count == 0 ? null : new NextGenerationDerivation(new FrozenModel(model, [], usesDefinitions: true), budget);
        }
        catch (Exception exception) when (exception is ModelException or BudgetExceededException or DivideByZeroException)
        {
            return null;
        }
    }

    // Choosing an equilibrium and checking a formula take numbers. Where the model has none, arbitrary ones stand in, and the
    // first set under which nobody dies out is taken.
    private static NextGenerationDerivation AtPlaceholderValues(Model model, long budget)
    {
        NextGenerationDerivation? fallback = null;
        ModelException? failure = null;
        for (var seed = 0; seed < MostProbes; seed++)
        {
            try
            {
                var derivation = AtValues(PlaceholderValues.Fill(model, seed), budget);
                if (derivation.Structure.Susceptibles.Naive.TrueForAll(host => derivation.Dfe.Levels[host].Value > 0))
                {
                    return derivation;
                }

                fallback ??= derivation;
            }
            catch (ModelException exception)
            {
                failure ??= exception;
            }
        }

        return fallback ?? throw failure!;
    }
}
