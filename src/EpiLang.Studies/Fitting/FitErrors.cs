using static EpiLang.Language.Diagnostic;

namespace EpiLang.Studies;

/// <summary>Codes 53x: a fit that cannot be done.</summary>
internal static class FitErrors
{
    /// <summary>The code of faults in the observations, and not in the request.</summary>
    public const string DataCode = "EPI532";

    public static Diagnostic NotAParameter(Symbol compartment) =>
        Error(
            530,
            null,
            $"`{compartment}` is a compartment, and only parameters are estimated",
            "declare `param seed = 1 in 0.1..100`, make that its initial value, and estimate `seed`"
        );

    public static Diagnostic NoGuess(Parameter parameter) =>
        Error(
            530,
            parameter.Span,
            $"`{parameter.Name}` has neither a value nor a range to start from",
            $"give one, as in `param {parameter.Name} in 0.1..2`"
        );

    public static Diagnostic MovingStart(TextSpan span) =>
        Error(
            530,
            span,
            "the start of the span depends on what is estimated",
            "fix the start, and estimate the number infected at that time"
        );

    public static Diagnostic NotOneOutput() =>
        Error(
            531,
            null,
            "each column must observe one quantity of the model, other than `Rt`",
            "for a name with an index, write one cell or the total, as in `I[child]` or `sum(I)`"
        );

    public static Diagnostic BadTimes(double start) =>
        Error(
            532,
            null,
            $"the times must ascend from t = {Prose.Number(start)} or later, with a value or NaN in each series",
            "sort the rows, and give each time once"
        );

    public static Diagnostic EmptySeries(string name) =>
        Error(532, null, $"`{name}` has no value to fit", "choose another column, or a wider window");

    public static Diagnostic NegativeCount(string name, double value, string when) =>
        Error(
            532,
            null,
            $"`{name}` is {Prose.Number(value)} {when}, and a count cannot be negative",
            "mark a correction as missing with NA, or use `--loss squares`"
        );

    public static Diagnostic TooFewData(int observations, int unknowns) =>
        Error(
            532,
            null,
            $"{Prose.Count(observations, "observation")} cannot give {Prose.Count(unknowns, "estimate")} with intervals",
            "use more rows, or estimate fewer parameters"
        );

    public static Diagnostic Unsolvable() =>
        Error(
            533,
            null,
            "at none of the starts does the model give a number for every observation",
            "check that `epic simulate` gives the observed outputs at the model's values"
        );

    public static Diagnostic BadData(string file, string problem, string fix) =>
        Error(534, null, $"`{file}` cannot be used: {problem}", fix);
}
