using static EpiLang.Language.Diagnostic;

namespace EpiLang.Language;

/// <summary>Codes 1xx: text that is not in the language.</summary>
internal static class SyntaxErrors
{
    public static Diagnostic Unexpected(TextSpan span, string expected, string found, string form) =>
        Error(101, span, $"expected {expected}, but found {found}", form);

    public static Diagnostic Foreign(TextSpan span, string fix) =>
        Error(102, span, $"`{span.Text}` is not part of the language", fix);

    public static Diagnostic Habit(TextSpan span, string rule, string fix) => Error(112, span, rule, fix);

    public static Diagnostic Rephrased(TextSpan span, string rule, string replacement) =>
        Habit(span, rule, replacement.Length == 0 ? $"delete `{span.Text.Trim()}`" : $"write `{replacement.Trim()}` here")
            .Proposing(replacement);

    public static Diagnostic Invisible(TextSpan span) =>
        Error(
            102,
            span,
            $"the character U+{(int)span.Text[0]:X4} is not part of the language",
            "delete it; a model is a plain text file"
        );

    public static Diagnostic MissingOperator(List<TextSpan> factors)
    {
        var (span, product) = (factors[0].To(factors[^1]), string.Join('*', factors.Select(factor => factor.Text)));
        var (fix, replacement) = Products.Advice(span, product);
        return Error(103, span, $"an operator is missing between `{factors[0].Text}` and `{factors[1].Text}`", fix)
            .Proposing(replacement);
    }

    public static Diagnostic DecimalComma(TextSpan span) =>
        Error(104, span, $"`{span.Text}` has a decimal comma", $"write a point: `{span.Text.Replace(',', '.')}`")
            .Proposing(span.Text.Replace(',', '.'));

    public static Diagnostic CommaInTimes(TextSpan span) =>
        Error(
            104,
            span,
            $"`{span.Text}` may be one time or several",
            $"write `{span.Text.Replace(",", ", ")}` for several, or a decimal with a point"
        );

    public static Diagnostic CommaInNumber(TextSpan span) =>
        Error(
            104,
            span,
            $"`{span.Text}` has a decimal comma or a thousands separator",
            $"write `{span.Text.Replace(',', '.')}` for a decimal, or `{span.Text.Replace(",", "")}` for thousands"
        );

    public static Diagnostic GroupedDigits(TextSpan span, string plain) =>
        Error(104, span, $"`{span.Text}` has thousands separators", $"write `{plain}`").Proposing(plain);

    public static Diagnostic Unclosed(TextSpan opener, string closer) =>
        Error(105, opener, $"this `{opener.Text}` is never closed", $"add the matching `{closer}`");

    public static Diagnostic Unopened(TextSpan closer, string opener) =>
        Error(105, closer, $"this `{closer.Text}` closes nothing", $"delete it, or add the matching `{opener}`").Proposing("");

    public static Diagnostic MissingKeyword(TextSpan name, string definition) =>
        Error(
                106,
                name,
                $"`{name.Text}` is given a value outside a declaration",
                definition.Split('=')[0].Contains('[')
                    ? "give all cells in the declaration, as in `compartment I[age] = [10, 0, 0]`; a scenario or `--set` can change one"
                    : $"write `param {definition}` for a constant, `compartment {definition}` for an initial value, or `let` for a formula"
            )
            .Proposing(definition.Split('=')[0].Contains('[') ? null : $"param {name.Text}");

    public static Diagnostic UnknownKeyword(TextSpan word, string? nearest) =>
        Error(
                107,
                word,
                $"a statement cannot start with `{word.Text}`",
                nearest is null
                    ? "start with `compartment`, `param` or `let`, or write a flow such as `I -> R @ γ*I`; a comment starts with `#`"
                    : $"write `{nearest}`"
            )
            .Proposing(nearest);

    public static Diagnostic ReservedWord(TextSpan word) =>
        Error(108, word, $"`{word.Text}` is a reserved word", $"choose another name, such as `{word.Text}_`");

    public static Diagnostic NumberOutOfRange(TextSpan span) =>
        Error(
            109,
            span,
            "this number is too large, too small or too long to compute with",
            "use a number between 1e-300 and 1e300"
        );

    public static Diagnostic TooDeep(TextSpan span) =>
        Error(110, span, "this is nested too deeply", "write it with fewer levels of brackets, of blocks or of `let`");

    public static Diagnostic NotADerivative(TextSpan span, string name) =>
        Error(111, span, $"`{span.Text}` is not a derivative with respect to time", $"write `d{name}/dt = …` or `{name}' = …`")
            .Proposing($"d{name}/dt");
}
