using System.Text.RegularExpressions;

namespace EpiLang.Language;

/// <summary>
/// Whole phrases that beginners write, from chemistry, Python, R and print, and the same phrase in the language. They are looked
/// for only in a line that did not parse.
/// </summary>
internal static class LineHabits
{
    private const int LongestLine = 2000;
    private const string Name = @"[\p{L}\p{Cs}_][\w\p{Cs}₀-₉]*";
    private const string Cell = $@"{Name}(?:\[[^\]]*\])?";
    private const string Number = @"\d+(?:\.\d+)?(?:[eE]-?\d+)?";
    private const string Arrow = "(?:->|→)";
    private const string OneSource = "a flow names who moves and where to; what causes it belongs in the rate";
    private const string Span = "a span has its two ends, with `..` between them";

    // The group `at` is what is marked and replaced. The first that matches is taken.
    private static readonly Habit[] Habits =
    [
        new($@"^(?<at>({Cell}) *\+ *({Cell}) *{Arrow} *\2 *\+ *({Cell})) *(?:@|$)", OneSource, "$1 -> $3"),
        new($@"^(?<at>({Cell}) *\+ *{Cell} *{Arrow} *(?:\d+ *\*? *)?({Cell})[^@]*?) *(?:@|$)", OneSource, "$1 -> $2"),
        new($@"^(?<at>({Cell}) *<- *({Cell})) *@", "a flow is written from left to right", "$2 -> $1"),
        new($@"^(?<at>{Arrow})", "a flow from outside starts at `0`", "0 ->"),
        new($@"(?<at>{Arrow}) *@", "a flow that leaves the model ends at `0`", "-> 0"),
        new("(?<at>[∅Ø])", "the outside is called `0`", "0"),
        new($@"^{Cell} +(?<at>>|to) +{Cell} *@", "the ends of a flow have an arrow between them", "->"),
        new(
            $@"^[^@]*{Arrow} *(?:{Cell}|0) *(?<at>[:=]|(?<= )(?:at|with)(?: +rate)?(?= )|,(?= *{Cell} *\*))[^@]*$",
            "the rate of a flow comes after `@`",
            "@"
        ),
        new(@"(?<at>@ *rate *=)", "the rate of a flow has no name", "@"),
        new(@"^(?<at>(?:import|from|library|require|using)\b.*)", "a model needs no libraries", ""),
        new(
            @"^(?<at>(?:plot|print|simulate|solve|ode\w*)) *\(",
            "a model holds no commands",
            null,
            "delete the line, and run `epic simulate FILE --plot course.svg`"
        ),
        new($@"^(?<at>(?:def|function) +({Name} *\([^)]*\)) *:?)", "a function is a `let` with variables", "let $1 ="),
        new(
            $@"^(?<at>{Name} *(?:=|<-) *(?:c *\(|list *\(|dict *\(|\{{))",
            "parameters are not gathered in a list",
            null,
            "declare each, as in `param β = 0.4, γ = 0.1`"
        ),
        new(
            $@"^(?<at>d(\p{{Lu}}\w*?)(?:_?dt| */ *dt(?= *<-))? *(?:=|<-)).*\p{{L}}",
            "an equation names its derivative",
            "d$1/dt ="
        ),
        new(@"^(?<at>R_?[0₀] *=).*\p{L}", "R0 is derived, and not declared; you can have your formula checked", "expect R0 ="),
        new($@"^(?<at>t(?:ime)? *=? *({Number}) *(?:\.\.|:|-|,|to) *({Number}))$", Span, "time $1..$2"),
        new($@"^(?<at>time *=? *({Number}))$", Span, "time 0..$1"),
        new($@"\bin +(?<at>[\[(]? *({Number}) *(?:,(?=[^=]*[\])])|:|-|to) *({Number})(?: *[\])])?)", Span, "$1..$2"),
        new($@"^compartment\b.*?(?<at>({Name})\(0\))", "a compartment's value is its initial one", "$1"),
        new(
            $@"^(?<at>({Name})\(0\)) *= *(.*)",
            "an initial value belongs in the declaration",
            null,
            "give it there, as in `compartment $1 = $2`"
        ),
        new($@"^(?<at>({Name}) *(?:<-(?!>)|:=))", "a value is declared, with `=`", "param $1 ="),
        new(
            $@"^param +(?<at>({Name}), *({Name})(?:, *{Name})* *=) *({Number}), *({Number})",
            "each name has its own value beside it",
            null,
            "write `param $1 = $3, $2 = $4`, and so on"
        ),
        new(@"^(?<at>if)\b.*[{:]$", "an event starts with `when`, and has its changes in `{ }`", "when"),
        new(@"^(?<at>at +t *==?)", "`at` takes just the time", "at"),
        new(@"^every [^{]*(?<at>\b(?:until|till|through|up +to)\b) *[\w.(]", "the last time of `every` follows `to`", "to"),
        new(
            @"^every [^{]*?[\w)\]] +(?<at>start(?:ing)?(?: +(?:at|from|on))?|after|since) +[\w.(]",
            "the first time of `every` follows `from`",
            "from"
        ),
        new($@"^every [^{{]*(?<at>\b(?:in|from) +({Number}) *\.\. *({Number}))", "`every` takes no range", "from $1 to $2"),
        new(@"^(?<at>(?:repeat|at) +every\b|each(?= +\d)).*\{$", "an event that repeats starts with `every`", "every"),
        new(@"^(?:at|when|every) [^{]*?(?<at> *: *(.+))$", "the changes of an event go in braces", " { $1 }"),
        new($@"^(?<at>({Cell}) *([-+*/])= *({Number}|{Name}))$", "a change is written out in full", "$1 = $1$2$3"),
        new($@"(?<![\w.])(?<at>{Name}[.$]({Name}))", "a name has no prefix, and no `.` or `$` in it", "$1"),
        new(@"(?<at>\.([*/^]))", "operators need no dot", "$1"),
        new(@"(?<at>\\frac)", "a fraction is written with `/`", null, "write `a/(b + c)` for `\\frac{a}{b + c}`"),
        new($@"(?<at>({Number}) *x *10 *\^ *(-?\d+))", "a power of ten is written with `e`", "$1e$2"),
        new(@"(?<at>(\d+(?:\.\d+)?) +million)\b", "a large number is written with `e`", "$1e6"),
        new(@"\b(?<at>(sin|cos|tan|log)\^(\d+))\(", "a power comes after the whole call", null, "write `$1(x)^$2`"),
        new(@"(?<at>\\(\p{L}+))", "a name needs no backslash", "$1"),
        new(@"(?<![\w.])(?<at>(\d{1,3})[_ ](\d{3})(?:[_ ](\d{3}))?(?:[_ ](\d{3}))?)\b", "a number has no gaps in it", "$1$2$3$4"),
        new($@"(?<at>({Number}) *%)(?! *[%\w(])", "a percentage is written as a fraction", "$1/100"),
        new(@"(?<![\w.])(?<at>(\d+)\.)(?![\d.])", "a number does not end with its point", "$1"),
        new(
            @"(?<at> +(?:(?:per +)?(?:day|week|month|year)s?|people|persons))\b",
            "a value has no unit", null, "delete it, after converting the value to the one unit of time that the whole model uses"
        ),
        new(@"[\w)](?<at> +x +)[\w(]", "a product is written with `*`", "*"),
        new(@"[-+*/^@] *(?<at>\{([^{}]*)\})", "only round brackets group", "($1)"),
        new(@"(?<= )(?<at>'([^']*)')", "a description goes in double quotes", "\"$1\""),
        new(@"(?<at>;)$", "a line needs no `;`", ""),
        new(@"^(?:param|compartment|let)\b[^;]*(?<at>;)", "declarations have commas between them", ","),
        new(@"^(?<at>%+)", "a comment starts with `#`", "#"),
    ];

    public static Diagnostic? In(List<Token> line)
    {
        var whole = line[0].Span.To(line[^1].Span);
        if (whole.End - whole.Start > LongestLine)
        {
            return null;
        }

        // What follows the comment sign of another language is prose.
        var text = Code(line, whole).Split("//")[0];
        foreach (var habit in Habits)
        {
            if (habit.Finder.Match(text) is { Success: true } match && match.Groups["at"] is var at)
            {
                var span = whole with { Start = whole.Start + at.Index, End = whole.Start + at.Index + at.Length };
                return habit.Replacement is null
                    ? SyntaxErrors.Habit(span, habit.Message, match.Result(habit.Advice!))
                    : SyntaxErrors.Rephrased(span, habit.Message, Fitted(span, match.Result(habit.Replacement)));
            }
        }

        return null;
    }

    private static string Fitted(TextSpan span, string replacement) =>
        span.Text.EndsWith('%') && replacement.Contains('/') ? Products.InPlaceOf(span, replacement) : replacement;

    /// <summary>The line with each token in its place, and blanks for comments and the insides of texts.</summary>
    private static string Code(List<Token> line, TextSpan whole)
    {
        var letters = new string(' ', whole.End - whole.Start).ToCharArray();
        foreach (var token in line)
        {
            var text = token.Type == Generated.EpiParser.STRING ? new string('"', token.Span.Text.Length) : token.Span.Text;
            text.CopyTo(letters.AsSpan(token.Span.Start - whole.Start));
        }

        return new string(letters);
    }

    private sealed record Habit(string Pattern, string Message, string? Replacement, string? Advice = null)
    {
        public Regex Finder { get; } = new(Pattern);
    }
}
