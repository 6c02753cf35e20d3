using static EpiLang.Language.Diagnostic;

namespace EpiLang.Studies;

/// <summary>Codes 52x: random runs.</summary>
internal static class StochasticErrors
{
    public static Diagnostic NotCounts(Compartment compartment, double value) =>
        Error(
            520,
            compartment.Span,
            $"a stochastic run counts whole individuals, but `{compartment.Name}` starts at {Prose.Number(value, 6)}"
                + (value < 0 ? "" : ", so the model seems to be in proportions, which say nothing of how much chance matters"),
            "give the compartments as numbers of individuals, and divide each contact rate by the population, as in `β*S*I/N`"
        );

    public static Diagnostic Signed(Compartment compartment) =>
        Error(
            520,
            compartment.Span,
            $"a stochastic run counts whole individuals, but `{compartment.Name}` is `signed`",
            "delete the word if it is a count; otherwise write it as a `let` of the time, or run the model without `--stochastic`"
        );

    public static Diagnostic Independent(Flow first, Flow second) =>
        Warning(
            522,
            second.Span,
            $"`{first.Arrow}` and `{second.Arrow}` have the same rate, but happen independently in a stochastic run",
            "if they are one event, write one flow; to count a flow, use the output `cumulative(flow)`"
        );

    public static Diagnostic Rounded(Compartment compartment, double value) =>
        Warning(
            521,
            compartment.Span,
            $"`{compartment.Name}` starts at {Prose.Number(value)}; a stochastic run rounds each initial value",
            "give whole numbers"
        );

    public static Diagnostic FromEquations(TextSpan span, IEnumerable<Flow> flows) =>
        Warning(
            522,
            span,
            $"equations do not say which events make a change, so these are assumed: {Prose.List(flows.Select(flow => $"`{flow}`"))}",
            "write flows if those are not the events; births and deaths that cancel in an equation still add chance"
        );

    public static Diagnostic TooManyNumbers(string what, long most) =>
        Error(
            524,
            null,
            $"{what} would hold more than {Prose.Count(most, "number")}",
            "ask for fewer outputs or runs, or a longer `--every`"
        );

    public static Diagnostic NoCases(Compartment infected) =>
        Error(
            525,
            infected.Span,
            "nobody who can transmit is infected at the start",
            $"give a first case, as in `--set {infected.Name}=1`"
        );

    public static Diagnostic Explain(JumpModel model, SolverFailure failure) =>
        failure.Kind switch
        {
            FailureKind.ImpossibleEvent => Failures.Explain(model.Compiled, failure),
            FailureKind.NegativeRate => NegativeRate(model.Flows[failure.Culprit], failure.Time),
            FailureKind.NotFinite => StudyErrors.RateNotFinite(model.Flows[failure.Culprit], failure.Time),
            FailureKind.Negative => StudyErrors.Negative(
                model.Compiled.Model.Compartments[failure.Culprit],
                null,
                failure.Time
            ) with
            {
                Fix = "look for an event that takes more than there is",
            },
            FailureKind.EndlessSwitching => StudyErrors.EndlessSwitching(
                model.Compiled.SpanOfSwitch(failure.Culprit),
                failure.Time
            ),
            FailureKind.TooManySteps => Error(
                526,
                null,
                $"two thousand million events had reached only t = {Prose.Number(failure.Time, 6)}",
                "use `--method tau`, or a shorter span"
            ),
            _ => Error(
                526,
                model.Compiled.Model.Compartments[failure.Culprit].Span,
                $"`{model.Compiled.Model.Compartments[failure.Culprit].Name}` is too large to count by t = {Prose.Number(failure.Time, 6)}",
                "look for a rate that grows without bound, or shorten the span"
            ),
        };

    private static Diagnostic NegativeRate(Flow flow, double t) =>
        Error(
            523,
            flow.Span,
            $"the rate of `{flow.Arrow}` is negative at t = {Prose.Number(t, 6)}, and an event cannot happen at a negative rate",
            "write what it subtracts as a flow the other way, as with births and deaths for logistic growth"
        );
}
