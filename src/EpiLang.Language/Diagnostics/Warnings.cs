using static EpiLang.Language.Diagnostic;

namespace EpiLang.Language;

/// <summary>Codes 3xx: models that can be used, but probably do not say what their author meant.</summary>
internal static class Warnings
{
    public static Diagnostic DrainsEmpty(TextSpan rate, string source, string proposal, bool isConstant) =>
        Warning(
            301,
            rate,
            $"this flow goes on when `{source}` is empty, so `{source}` can become negative",
            $"if this is the rate for each individual, write `{proposal}` or add `per capita`"
        ).Proposing(isConstant ? $"{rate.Text} per capita" : null);

    public static Diagnostic EquationDrainsEmpty(TextSpan equation, string name, Expr loss) =>
        Warning(
            301,
            equation,
            $"`{name}` still loses `{loss}` when it is empty, so it can become negative",
            $"if this is the rate for each individual, multiply it by `{name}`"
        );

    public static Diagnostic Unused(TextSpan name, string kind) =>
        Warning(302, name, $"the {kind} `{name.Text}` is never used", "use it in a rate, or delete it");

    public static Diagnostic Isolated(TextSpan name) =>
        Warning(302, name, $"nothing flows into or out of `{name.Text}`", "give it a flow or an equation, or make it a `param`");

    public static Diagnostic OutsideRange(TextSpan span, string name, double value, double low, double high) =>
        Warning(
            303,
            span,
            $"`{name}` is {Prose.Number(value)}, outside its range {Prose.Number(low)}..{Prose.Number(high)}",
            "change the value, or widen the range"
        );

    public static Diagnostic NegativeStart(TextSpan span, string name, double value) =>
        Warning(304, span, $"`{name}` starts at {Prose.Number(value)}, below zero", "give it an initial value of 0 or more");

    public static Diagnostic PossibleDecimalComma(TextSpan span) =>
        Warning(
            305,
            span,
            $"`{span.Text}` is read as two arguments",
            $"write `{span.Text.Replace(',', '.')}` for one number, or put a space after the comma"
        );

    public static Diagnostic PiIsTheConstant(TextSpan name, string declared) =>
        Warning(
            306,
            name,
            $"`pi` is the constant 3.14159…, not the declared `{declared}`",
            $"write `{declared}` if you mean that, or rename `{declared}` to keep the two apart"
        );

    public static Diagnostic CountedTwice(TextSpan rate, string source) =>
        Warning(
            307,
            rate,
            $"this rate has the factor `{source}`, and `per capita` multiplies it by `{source}` again",
            $"delete `per capita`; if you mean the square, write the whole rate with `{source}^2`"
        );

    public static Diagnostic DoesNotFollow(TextSpan target, string dependant) =>
        Warning(
            308,
            target,
            $"`{dependant}` is defined by `{target.Text}`, but keeps its first value when this event changes that",
            $"declare `{dependant}` with `let` if it should follow"
        );

    public static Diagnostic SkippedRows(TextSpan span, string file, int count, int firstLine) =>
        Warning(
            309,
            span,
            $"`{file}` has no value on {Prose.Count(count, "line")}, first on line {firstLine}; the series passes over them",
            "fill them in, or delete those lines"
        );

    public static Diagnostic NegativeRate(TextSpan rate) =>
        Warning(310, rate, "this rate is negative, so the flow runs backwards", "delete the minus sign: the arrow says who loses")
            .Proposing(rate.Text[1..].TrimStart());

    public static Diagnostic AddedTwice(TextSpan equation, Expr term, Symbol first, Symbol second) =>
        Warning(
            311,
            equation,
            $"`{term}` is added to both `{first}` and `{second}`, and taken from nothing",
            $"if it moves individuals from `{first}` to `{second}`, give it a minus sign here"
        );
}
