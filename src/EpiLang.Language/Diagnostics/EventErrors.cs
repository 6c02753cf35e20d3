using static EpiLang.Language.Diagnostic;

namespace EpiLang.Language;

/// <summary>
/// Codes 232 to 236 and 312 to 314: events that cannot happen as written, or probably do not do what was meant.
/// </summary>
internal static class EventErrors
{
    public const string TrueAtStartCode = "EPI312";

    public static Diagnostic InScenario(Diagnostic diagnostic, string? scenario) =>
        scenario is null ? diagnostic : diagnostic with { Message = $"in the scenario `{scenario}`, {diagnostic.Message}" };

    public static Diagnostic PeriodNotPositive(TextSpan header, double period) =>
        Error(232, header, $"the period of this `every` is {Prose.Number(period)}", "give it a period above 0");

    public static Diagnostic ChangedTimetable(TextSpan header, string name) =>
        Error(
            233,
            header,
            $"the times of this `every` depend on `{name}`, which an event changes",
            "keep the times fixed, and let the event change a parameter that scales what happens at them"
        );

    public static Diagnostic ImpossibleMove(TextSpan flow, string problem, double? time) =>
        Error(
            234,
            flow,
            time is { } t ? $"at t = {Prose.Number(t, 6)}, {problem}" : problem,
            "in an event, `per capita` gives a share from 0 to 1, the shares out of one compartment add up to 1 at most, "
                + "and an amount is 0 or more"
        );

    public static Diagnostic AssignedAndMoved(TextSpan assignment, Symbol cell, TextSpan flow) =>
        Error(
            235,
            assignment,
            $"`{cell}` is given a value here, and is also changed by the flow on line {flow.Line} of the same event",
            "write two events for this moment; they happen in the order of the file"
        );

    public static Diagnostic SignedSource(TextSpan source) =>
        Error(
            236,
            source,
            $"`{source.Text}` is `signed`, so it holds no individuals for an event to move",
            $"assign to it, as in `{source.Text} = {source.Text} - 1`, or delete `signed`"
        );

    public static Diagnostic TrueAtStart(TextSpan header, Expr start)
    {
        var condition = header.Text["when".Length..^1].Trim();
        var tokens = Token.AllIn(new SourceText(condition), keepsComments: true);
        var isLoose = tokens.Exists(token => token.Text is "or" or "if");
        var isOneLine = !header.Text.Contains('\n');
        var mended = $"when t > {start} and {(!isOneLine ? "(…)" : isLoose ? $"({condition})" : condition)}";
        return Warning(
                312,
                header,
                "this condition is already true at the start, so the event waits until it has been false and turns true again",
                $"if it should also happen at once, write `{mended}`"
            )
            .Proposing(isOneLine ? mended + " {" : null);
    }

    public static Diagnostic Cascade(TextSpan header, Symbol cell, string asOneEvent) =>
        Warning(
            313,
            header,
            $"each round of the loop is an event of its own, so a later one reads `{cell}` after an earlier one has changed it",
            $"to work from the values before, put the loop inside one event: `{asOneEvent}`"
        );

    public static Diagnostic NeverDue(TextSpan header, double first, double last) =>
        Warning(
            314,
            header,
            $"this event never happens: its first time would be {Prose.Number(first)}, and it ends at {Prose.Number(last)}",
            "give a later time after `to`, or an earlier one after `from`"
        );
}
