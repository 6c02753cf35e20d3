namespace EpiLang.Analysis;

/// <summary>The outcome of one <c>expect</c> line.</summary>
/// <param name="Expectation">The line.</param>
/// <param name="Scenario">The scenario that it is in, if any.</param>
/// <param name="Failure">How it is wrong, or null if it holds.</param>
internal sealed record Verdict(Expectation Expectation, string? Scenario, Diagnostic? Failure);

/// <summary>Checks the <c>expect</c> lines of a model.</summary>
internal static class Verifier
{
    /// <summary>Checks the model's own expectations at its values, and each scenario's at that scenario's.</summary>
    public static ImmutableArray<Verdict> Verify(Model model) =>
        [
            .. Verify(model, model.Expectations),
            .. model
                .Scenarios.Select(scenario => model.WithScenario(scenario.Name))
                .SelectMany((changed, i) => Verify(changed, changed.Scenarios[i].Expectations)),
        ];

    internal static IEnumerable<Verdict> Verify(Model model, ImmutableArray<Expectation> expectations)
    {
        var analysis = new ModelAnalysis(model);
        return expectations.Select(expectation => new Verdict(expectation, model.ScenarioName, Check(analysis, expectation)));
    }

    private static Diagnostic? Check(ModelAnalysis analysis, Expectation expectation)
    {
        try
        {
            return AnalysisErrors.Budgeted(() =>
                expectation.Claim.Symbols.IsEmpty
                    ? CheckNumber(analysis, expectation)
                    : new Identities(analysis, expectation).Check()
            );
        }
        catch (ModelException exception)
        {
            return VerificationErrors.CannotCheck(expectation, exception.Diagnostics[0]);
        }
    }

    private static Diagnostic? CheckNumber(ModelAnalysis analysis, Expectation expectation)
    {
        var (claim, values) = (expectation.Claim.ToDouble(), Quantities.ValuesOf(analysis, expectation));
        if (values.Count == 0)
        {
            return VerificationErrors.NothingThere(expectation, Quantities.AreAllKnown(analysis, expectation));
        }

        var nearest = values.MinBy(value => Math.Abs(value - claim));
        var rounding = 1e-13 * Math.Abs(nearest);
        return Math.Abs(nearest - claim) <= Tolerance(analysis.Model, expectation, claim) + rounding
            ? null
            : VerificationErrors.WrongNumber(expectation, values, claim);
    }

    private static double Tolerance(Model model, Expectation expectation, double claim) =>
        expectation switch
        {
            { Tolerance: { } given } => Math.Abs(model.Values.ValueOf(given)),

            // To its last digit, `expect sensitivity β = 1` would pass for 0.6. A whole number must also be right to six digits.
            { LastPlace.IsOne: true } => Math.Min(0.5, 5e-6 * Math.Abs(claim)) + 1e-12,
            { LastPlace: { } place } => place.ToDouble() / 2,
            _ => 1e-9 * Math.Abs(claim),
        };
}
