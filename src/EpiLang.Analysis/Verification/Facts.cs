namespace EpiLang.Analysis;

/// <summary>What is true of one model at one set of values, each part worked out when first asked for.</summary>
internal sealed class Facts
{
    private readonly Lazy<ReproductionAnalysis> reproduction;
    private readonly Lazy<EquilibriumSearch> restPoints;

    public Facts(Model model)
    {
        Model = model;
        reproduction = new(() => NextGeneration.Analyze(model));
        restPoints = new(() =>
        {
            RequireValues();
            return model.IsLarge
                ? throw AnalysisErrors.TooManyCompartments(model, "the endemic equilibria")
                : new EquilibriumSearch(model, NextGeneration.Numerically(model, [])?.Derivation);
        });
    }

    public Model Model { get; }

    public ReproductionAnalysis Reproduction => reproduction.Value;

    public bool AreEquilibriaComplete => !restPoints.IsValueCreated || restPoints.Value.IsComplete;

    /// <summary>
    /// The formula and the value of what an expectation is about; null for an endemic level, of which there may be several.
    /// </summary>
    public Result? ResultOf(Expectation expectation) =>
        expectation.Quantity switch
        {
            Quantity.R0 => Reproduction.R0,
            Quantity.DiseaseFree => Reproduction.DiseaseFree[expectation.Subject.Index()].Level,
            Quantity.Sensitivity => Sensitivity.Of(Reproduction, expectation.Subject).OfR0.Index,
            _ => null,
        };

    /// <exception cref="ModelException">A parameter that they need has no value.</exception>
    public List<double> ValuesOf(Expectation expectation)
    {
        if (ResultOf(expectation) is not { } result)
        {
            var points = restPoints.Value;
            var isCounter = !points.System.Variables.Contains(expectation.Subject);
            return isCounter
                ? []
                : [.. points.All.Where(points.IsEndemic).Select(point => point.State[expectation.Subject.Index()])];
        }

        if (result.Value is null)
        {
            RequireValues();
        }

        return result.Value is { } value ? [value] : [];
    }

    private void RequireValues() =>
        Model.RequireValues(NextGeneration.MissingValues(Model).Select(parameter => parameter.Symbol));
}
