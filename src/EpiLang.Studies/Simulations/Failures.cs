namespace EpiLang.Studies;

/// <summary>Traces a failed solve back to the flow, compartment or event at fault.</summary>
internal static class Failures
{
    public static Diagnostic Explain(CompiledModel compiled, SolverFailure failure)
    {
        if (failure.Kind == FailureKind.NoSpan)
        {
            return StudyErrors.NoSpan();
        }

        if (failure.Kind == FailureKind.ImpossibleEvent)
        {
            var (_, time, state, parameters, position) = failure;
            return EventChecks.Explain(compiled.Model, position, time, [.. state], [.. parameters]);
        }

        if (failure.Kind is FailureKind.TooManySteps or FailureKind.EndlessSwitching)
        {
            return failure.Kind == FailureKind.TooManySteps
                ? StudyErrors.TooManySteps(failure.Time)
                : StudyErrors.EndlessSwitching(compiled.SpanOfSwitch(failure.Culprit), failure.Time);
        }

        var model = compiled.Model;
        var expressions = model.Flows.Select(flow => model.Expand(flow.Rate)).ToList();
        var rates = new ModelEvaluator(model, expressions, []).Evaluate(
            failure.Time,
            [.. failure.State],
            [.. failure.Parameters]
        );
        var flows = model.Flows.Zip(rates).ToList();
        if (failure.Kind == FailureKind.Negative)
        {
            var compartment = model.Compartments[failure.Culprit];
            var drain = flows.Where(pair => Gain(pair, compartment.Symbol) < 0).OrderBy(pair => Gain(pair, compartment.Symbol));
            return StudyErrors.Negative(
                compartment,
                failure.State[failure.Culprit] < -1e-6 ? null : drain.FirstOrDefault().First,
                failure.Time
            );
        }

        if (
            flows.Find(pair => !double.IsFinite(pair.Second)).First is { } broken
            && failure.State.All(value => Math.Abs(value) < 1e100)
        )
        {
            return StudyErrors.RateNotFinite(broken, failure.Time);
        }

        var slopes = new double[model.State.Length];
        foreach (var pair in flows)
        {
            new[] { pair.First.Source, pair.First.Target }
                .OfType<Symbol>()
                .ToList()
                .ForEach(end => slopes[end.Index()] += Gain(pair, end));
        }

        var fastest = Enumerable
            .Range(0, slopes.Length)
            .MaxBy(i => Math.Abs(slopes[i]) / (Math.Abs(failure.State[i]) + double.Epsilon));
        return StudyErrors.BlowUp(model.Compartments[fastest], failure.Time, failure.State[fastest]);
    }

    private static double Gain((Flow Flow, double Rate) pair, Symbol compartment) =>
        pair.Flow.Target == compartment ? pair.Rate
        : pair.Flow.Source == compartment ? -pair.Rate
        : 0;
}
