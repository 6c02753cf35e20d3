using static EpiLang.Language.Diagnostic;

namespace EpiLang.Studies;

/// <summary>Codes 54x: reasons to doubt a fit.</summary>
internal static class FitWarnings
{
    public static Diagnostic NotConverged() =>
        Warning(
            540,
            null,
            "the search did not converge, so these are not the best estimates",
            "narrow the ranges, give better first values, or raise `--starts`"
        );

    public static Diagnostic Lonely(int starts) =>
        Warning(
            540,
            null,
            $"only one of the {starts} starts led to this fit, so a better one may have been missed",
            "raise `--starts`, or narrow the ranges"
        );

    public static Diagnostic NoEffect(Parameter parameter) =>
        Warning(
            541,
            parameter.Span,
            $"`{parameter.Name}` has no effect on what is observed, so it cannot be estimated",
            "leave it out of `--estimate`, or observe something that depends on it"
        );

    public static Diagnostic Confounded(List<string> names, string? combination)
    {
        var others = combination is null ? "other values of them" : $"only {combination} matters, and other values";
        return Warning(
            541,
            null,
            $"{Prose.List(names.Select(name => $"`{name}`"))} cannot be told apart: {others} fit exactly as well",
            "take one of them from another source, and leave it out of `--estimate`"
        );
    }

    public static Diagnostic Correlated(string first, string second, double correlation) =>
        Warning(
            542,
            null,
            $"`{first}` and `{second}` can hardly be told apart: their estimates have a correlation of {Prose.Number(correlation, 5)}",
            "take one of them from another source, or observe more"
        );

    public static Diagnostic Vague(Parameter parameter) =>
        Warning(
            542,
            parameter.Span,
            $"the data say little about `{parameter.Name}`",
            "take it from another source, or observe more"
        );

    public static Diagnostic Rival(IEnumerable<string> values) =>
        Warning(
            542,
            null,
            $"{Prose.List(values)} fits about as well, and lies outside the intervals",
            "choose between the two by narrowing a range"
        );

    public static Diagnostic OnBound(Unknown unknown, double value) =>
        unknown.HasRange || value == 0
            ? Warning(
                543,
                unknown.Parameter.Span,
                $"`{unknown.Name}` sits on its bound {Prose.Number(value)}, so the intervals are not to be trusted",
                "widen its range if that is plausible; otherwise the model may not suit the data"
            )
            : Warning(
                543,
                unknown.Parameter.Span,
                $"`{unknown.Name}` ran to {Prose.Number(value, 4)}, the bound of the search, a million times from its value",
                "give it a range, or take it from another source"
            );

    public static Diagnostic RunningTotal(string name) =>
        Warning(
            544,
            null,
            $"`{name}` is a running total, whose errors are not independent, so the intervals are too narrow",
            $"fit its changes, as in `--observe \"diff({name})=incidence(…)\"`"
        );

    public static Diagnostic Systematic(string name, double correlation) =>
        Warning(
            544,
            null,
            $"the residuals of `{name}` come in runs (correlation {Prose.Number(correlation, 2)} from one to the next), "
                + "so the intervals are too narrow",
            "look at `--plot`: the model may miss something in the data"
        );

    public static Diagnostic Overdispersed(string name, double spread) =>
        Warning(
            544,
            null,
            $"`{name}` has {Prose.Number(spread, 3)} times the variance of Poisson counts, so the intervals are too narrow",
            "use `--loss negbin`"
        );

    public static Diagnostic NotCounts(string name) =>
        Warning(
            544,
            null,
            $"`{name}` is not in whole numbers, but the intervals take it as counts",
            "use the counts themselves, or `--loss squares`"
        );

    public static Diagnostic Unbalanced(string larger, string smaller) =>
        Warning(
            544,
            null,
            $"least squares all but ignores `{smaller}`, as `{larger}` is over ten times its size",
            "for counts, use `--loss negbin`; otherwise give one of the two in other units"
        );

    public static Diagnostic FirstIncidence(bool isDated) =>
        Warning(
            545,
            null,
            "the first incidence is left out, as its interval begins before the model does",
            isDated ? "to use it, give an earlier `--start`" : "to use it, start the model's `time` earlier"
        );

    public static Diagnostic BeforeStart(int rows) =>
        Warning(
            545,
            null,
            $"{Prose.Count(rows, "row is", "rows are")} before the model's start, and left out",
            "say so with `--from`, or start the model earlier"
        );
}
