using static EpiLang.Language.Generated.EpiLexer;

namespace EpiLang.Language;

/// <summary>What people bring from other languages and from print, and what to write instead.</summary>
internal static class ForeignHabits
{
    private const string Arrow = "write a flow with `->`, as in `I -> R @ γ*I`";
    private const string Comment = "a comment starts with `#`";
    private const string Point = "a number needs a digit after its point, as in `1.0`; a product is written with `*`";

    // Longer spellings come before those that they start with.
    private static readonly Habit[] Signs =
    [
        new("<->", "write two flows, one each way"),
        new("-->", Arrow, "->"),
        new("=>", Arrow, "->"),
        new("<-", "give a value with `=`, as in `param β = 0.4`", "="),
        new(":=", "give a value with `=`, as in `param β = 0.4`", "="),
        new("...", "write a range with two dots, as in `0..100`", ".."),
        new("//", Comment, "#"),
        new("/*", Comment),
        new("%%", "write `mod(a, b)`"),
        new("%", $"write a percentage as a fraction such as `0.05`, and a remainder as `mod(a, b)`; {Comment}"),
        new("&&", "write `and`", " and "),
        new("&", "write `and`", " and "),
        new("||", "write `or`", " or "),
        new("|", "write `or`, or `abs(x)` for an absolute value"),
        new("!", "write `not`", "not "),
        new("?", "write a choice as `if a then b else c`; if this was a Greek letter, save the file as UTF-8"),
        new(";", "put each statement on a line of its own"),
        new("\\", "write a Greek letter as `β` or `beta`; a line goes on by itself after an operator"),
        new("√", "write `sqrt(x)`"),
        new(".", Point),
    ];

    private static readonly Dictionary<string, string> Keywords = new()
    {
        ["parameter"] = "param",
        ["parameters"] = "param",
        ["par"] = "param",
        ["const"] = "param",
        ["constant"] = "param",
        ["state"] = "compartment",
        ["states"] = "compartment",
        ["var"] = "compartment",
        ["variable"] = "compartment",
        ["species"] = "compartment",
        ["init"] = "compartment",
        ["function"] = "let",
        ["def"] = "let",
        ["define"] = "let",
    };

    private static readonly Dictionary<string, string> Functions = new()
    {
        ["ln"] = "`log(x)`, which is the natural logarithm",
        ["arcsin"] = "`asin(x)`",
        ["arccos"] = "`acos(x)`",
        ["arctan"] = "`atan(x)`",
        ["pow"] = "`a^b`",
        ["power"] = "`a^b`",
        ["ceiling"] = "`ceil(x)`",
        ["round"] = "it as `floor(x + 1/2)`",
        ["ifelse"] = "`if a then b else c`",
        ["pmin"] = "`min(a, b)`",
        ["pmax"] = "`max(a, b)`",
    };

    /// <summary>The foreign sign that covers a token, if there is one.</summary>
    public static Diagnostic? At(Token token)
    {
        var text = token.Span.Source.Text;
        foreach (var habit in Signs)
        {
            for (var start = token.Span.Start; start > token.Span.Start - habit.Spelling.Length && start >= 0; start--)
            {
                if (text.AsSpan(start).StartsWith(habit.Spelling) && (habit.Spelling.Length > 1 || token.Type == UNKNOWN))
                {
                    return SyntaxErrors.Foreign(
                        token.Span with
                        {
                            Start = start,
                            End = start + habit.Spelling.Length,
                        },
                        habit.Fix
                    ).Proposing(habit.Replacement);
                }
            }
        }

        return null;
    }

    public static string? KeywordFor(string word) =>
        Keywords.GetValueOrDefault(word.ToLowerInvariant())
        ?? Spelling.Nearest(
            word,
            "model compartment param let index input when every time scenario expect infected dfe".Split(' ')
        );

    public static string? FunctionFor(string name) => Functions.GetValueOrDefault(name);

    private sealed record Habit(string Spelling, string Fix, string? Replacement = null);
}
