namespace EpiLang.Studies;

/// <summary>Traces a failed solve back to the flow or compartment at fault.</summary>
internal static class Failures
{
    public static Diagnostic Explain(Model model, SolverFailure failure)
    {
        if (failure.Kind == FailureKind.TooManySteps)
        {
            return StudyErrors.TooManySteps(failure.Time);
        }

        double[] inputs = [failure.Time, .. failure.State];
        var rates = Evaluate(model.Flows.Select(flow => flow.Rate));
        if (Array.FindIndex(rates, rate => !double.IsFinite(rate)) is >= 0 and var broken && failure.State.All(value => Math.Abs(value) < 1e100))
        {
            return StudyErrors.RateNotFinite(model.Flows[broken], failure.Time);
        }

        var slopes = Evaluate(model.Derivatives);
        var fastest = Enumerable.Range(0, slopes.Length).MaxBy(i => Math.Abs(slopes[i]) / (Math.Abs(failure.State[i]) + double.Epsilon));
        return StudyErrors.BlowUp(model.Compartments[fastest], failure.Time, failure.State[fastest]);

        double[] Evaluate(IEnumerable<Expr> expressions) =>
            new Evaluator([Model.Time, .. model.State], [.. expressions.Select(model.Expand).Select(model.Values.Exact)]).Evaluate(inputs);
    }
}
