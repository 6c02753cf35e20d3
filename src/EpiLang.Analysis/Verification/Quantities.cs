namespace EpiLang.Analysis;

/// <summary>Looks up in an analysis what an <c>expect</c> line is about.</summary>
internal static class Quantities
{
    /// <summary>The formula and the value; null for an endemic level, of which there may be several.</summary>
    /// <exception cref="ModelException">The model has no R0.</exception>
    public static Result? ResultOf(ModelAnalysis analysis, Expectation expectation) =>
        expectation.Quantity switch
        {
            Quantity.R0 => analysis.RequireReproduction().R0,
            Quantity.DiseaseFree => analysis.RequireReproduction().DiseaseFree[expectation.Subject.Index()].Level,
            Quantity.Sensitivity => Sensitivity
                .Of(analysis.RequireReproduction(), expectation.Subject, analysis.Domain)
                .OfR0.Index,
            _ => null,
        };

    /// <exception cref="ModelException">A parameter that they need has no value.</exception>
    public static List<double> ValuesOf(ModelAnalysis analysis, Expectation expectation)
    {
        if (ResultOf(analysis, expectation) is { Value: { } value })
        {
            return [value];
        }

        analysis.RequireValues();
        return
            expectation.Quantity == Quantity.Endemic
            && analysis.Search is var search
            && search.System.Variables.Contains(expectation.Subject)
            ? [.. search.All.Where(search.IsEndemic).Select(point => point.State[expectation.Subject.Index()])]
            : [];
    }

    /// <summary>Whether no value can have been missed.</summary>
    public static bool AreAllKnown(ModelAnalysis analysis, Expectation expectation) =>
        expectation.Quantity != Quantity.Endemic || (analysis.HasValues && analysis.Search.IsComplete);
}
