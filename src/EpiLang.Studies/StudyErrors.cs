using static EpiLang.Language.Diagnostic;

namespace EpiLang.Studies;

/// <summary>Codes 5xx: a simulation or a sweep that cannot be done.</summary>
internal static class StudyErrors
{
    public static Diagnostic OneSidedOutput(TextSpan span) =>
        Warning(
            500,
            span,
            $"for a time the run stays on the boundary of a switch, where `{span.Text}` may show one side of it, and not the average",
            "for what really flows there, use `incidence(…)` or `cumulative(…)` of the flow"
        );

    public static Diagnostic RateNotFinite(Flow flow, double t) =>
        Error(
            501,
            flow.Span,
            $"the rate of `{flow.Arrow}` is not a finite number at t = {Prose.Number(t, 6)}",
            "look for a division by zero, such as by an empty population, or a root or logarithm of a negative number"
        );

    public static Diagnostic BlowUp(Compartment compartment, double t, double value) =>
        Error(
            502,
            compartment.Span,
            $"the solution cannot be continued past t = {Prose.Number(t, 6)}, "
 + $"where `{compartment.Name}` is {Prose.Number(value, 4)} and changing fastest",
            "look for a rate that grows without bound or stops being defined; with `--method rk4`, try a smaller `--step`"
        );

    public static Diagnostic TooManySteps(double t) =>
        Error(
            503,
            null,
            $"the solver has reached only t = {Prose.Number(t, 6)}, and would need more steps than it may take",
            "shorten the span or loosen the tolerances, and look for a rate that is far faster than the others"
        );

    public static Diagnostic EndBeforeStart(double start, double end) =>
        Error(
            504,
            null,
            $"the span would end at t = {Prose.Number(end)}, before it starts at t = {Prose.Number(start)}",
            "choose a later end"
        );

    public static Diagnostic NoSpan() => Error(504, null, "the span does not end after it starts", "choose a later end");

    public static Diagnostic NeedsSummary(TextSpan span) =>
        Error(
            505,
            span,
            $"`{span.Text}` changes with time, but a sweep gives one number for each run",
            $"write `final({span.Text})` or `peak({span.Text})`"
        );

    public static Diagnostic VariedTwice(string name) => Error(506, null, $"`{name}` is varied twice", "vary each name once");

    public static Diagnostic Negative(Compartment compartment, Flow? drain, double t) =>
        drain is null
            ? Error(
                508,
                compartment.Span,
                $"`{compartment.Name}` becomes negative at t = {Prose.Number(t, 6)}",
                "look for an event that takes more than there is, or a `--step` that is too long; `--allow-negative` goes on regardless"
            )
            : Error(
                508,
                drain.Span,
                $"`{compartment.Name}` becomes negative at t = {Prose.Number(t, 6)}, as `{drain.Arrow}` goes on when it is empty",
                $"make the rate vanish with `{compartment.Name}`, or declare it `signed`; `--allow-negative` goes on regardless"
            );

    public static Diagnostic EndlessSwitching(TextSpan span, double t) =>
        Error(
            509,
            span,
            $"this switches back and forth without end at t = {Prose.Number(t, 6)}",
            "use two thresholds, as in `when I > 100 { … }` and `when I < 80 { … }`, or a smooth switch such as `tanh`"
        );

    public static Diagnostic TooLargeForStiff(int count, int most) =>
        Error(510, null, $"the stiff solver takes up to {most} compartments, and this model has {count}", "use `--method auto`");

    public static Diagnostic BeyondData(Input input) =>
        Warning(
            511,
            input.Span,
            $"the data of `{input.Name}` cover only t = {Prose.Number(input.Series.Times[0])} to {Prose.Number(input.Series.Times[^1])}",
            "outside that span it keeps the nearest value; add rows, or shorten the run"
        );

    public static Diagnostic NoRanges(Model model) =>
        Error(
            512,
            model.Parameters.FirstOrDefault()?.Span,
            "there is no parameter with a range to sample",
            "declare one, as in `param β = 0.4 in 0.1..0.8`"
        );

    public static Diagnostic SampleSize(int least, long most) =>
        Error(
            513,
            null,
            "that number of samples does not suit this many parameters",
            $"choose from {least} to {most}, best a power of two"
        );

    public static Diagnostic PhaseOutputs(int count) =>
        Error(
            514,
            null,
            $"a phase portrait takes two to four outputs, not {count}",
            "write them with commas, as in `--phase S,I`; for a name with an index, write `sum(I)` or one cell"
        );

    public static Diagnostic BelowTolerance(Compartment compartment, double value) =>
        Warning(
            515,
            compartment.Span,
            $"`{compartment.Name}` starts at {Prose.Number(value)}, which is lost in the solver's absolute tolerance",
            $"add `--atol {Prose.Number(Math.Abs(value) * 1e-9, digits: 1)}`, or use larger units"
        );

    public static Diagnostic TooManyRows() =>
        Error(
            507,
            null,
            "that would be more than a thousand million rows",
            "ask for fewer points, or a longer interval between them"
        );
}
