using static EpiLang.Language.Diagnostic;

namespace EpiLang.Language;

/// <summary>Codes 220 to 239: indices, subscripts and data files.</summary>
internal static class StrataErrors
{
    public static Diagnostic UnknownIndex(TextSpan span, string? nearest) =>
        Error(
                220,
                span,
                $"`{span.Text}` is not an index",
                span.Text.Contains(" in ") ? "write the index alone here, and put the line inside `for a in age { … }`"
                    : nearest is null ? $"declare it, as in `index {span.Text} = child, adult`"
                    : $"did you mean `{nearest}`?"
            )
            .Proposing(nearest);

    public static Diagnostic UnknownLabel(TextSpan span, IndexSet index)
    {
        var nearest = Spelling.Nearest(span.Text, index.Labels);
        var fix = nearest is null
            ? $"choose {Prose.List(index.Labels, "or")}; or put this inside `for … in {index.Name}` or `sum(… in {index.Name}: …)`"
            : $"did you mean `{nearest}`?";
        return Error(221, span, $"`{span.Text}` is not a label of `{index.Name}`, nor the variable of a loop", fix).Proposing(nearest);
    }

    public static Diagnostic SubscriptCount(TextSpan span, Family family) =>
        Error(
            222,
            span,
            $"`{family.Name}` has {Prose.Count(family.Dimensions.Length, "index", "indices")}, but is written as `{span.Text}`",
            family.IsIndexed
                ? $"name one cell of {family.Signature}, or add them all up with `sum({family.Name})`"
                : $"write `{family.Name}`, or declare it with an index"
        );

    public static Diagnostic WrongIndex(TextSpan span, string runsOver, IndexSet wanted) =>
        Error(
            223,
            span,
            $"`{span.Text}` runs over {runsOver}, but this place takes `{wanted.Name}`",
            $"check the order of the subscripts, or loop over `{wanted.Name}`"
        );

    public static Diagnostic OutOfRange(TextSpan span, string where, IndexSet index) =>
        Error(
            224,
            span,
            $"`{span.Text}` is outside `{index.Name}`{where}, which runs from {index.Labels[0]} to {index.Labels[^1]}",
            "narrow the loop, as in `for k in 1..3`, or guard a term, as in `if k > 1 then I[k - 1] else 0`"
        );

    public static Diagnostic NotWhole(TextSpan span) =>
        Error(
            224,
            span,
            $"`{span.Text}` must be a whole number that is known before the model runs",
            "use numbers, labels and parameters without an index; a subscript may also use the variables of loops"
        );

    public static Diagnostic WrongLength(TextSpan span, int count, IndexSet index) =>
        Error(
            225,
            span,
            $"this list has {Prose.Count(count, "item")}, but `{index.Name}` has {Prose.Count(index.Labels.Length, "label")}",
            $"give one for each of {Prose.List(index.Labels)}; a decimal needs a point, not a comma"
        );

    public static Diagnostic WrongDepth(TextSpan span, IndexSet? wanted) =>
        wanted is null
            ? Error(
                225,
                span,
                "one number belongs here, not a list",
                "group with round brackets; a list gives the values of a name that has an index"
            )
            : Error(
                225,
                span,
                $"a list over `{wanted.Name}` belongs here",
                "write a table as a list of its rows, as in `[[1, 2], [3, 4]]`"
            );

    public static Diagnostic NeedsSubscripts(TextSpan name, string variables) =>
        Error(
            222,
            name,
            $"`{name.Text}` is declared inside a loop, so it needs the loop's variables as its subscripts",
            $"write `{name.Text}[{variables}]`, or move it out of the loop"
        );

    public static Diagnostic TooLarge(TextSpan span, string what, int most) =>
        Error(226, span, $"this has more than {Prose.Count(most, what)}", "use fewer or smaller indices");

    public static Diagnostic PastLimit(TextSpan? span, string what, int most, string fix) =>
        Error(226, span, $"the model has more than {Prose.Count(most, what, what)}", fix);

    public static Diagnostic TooLong(TextSpan? span) =>
        Error(
            226,
            span,
            "written out, this would be too long to compute with",
            "look for a chain of definitions that each use the one before more than once, or for sums within sums"
        );

    public static Diagnostic TooMuchToWriteOut() =>
        Error(
            226,
            null,
            $"written out, the loops would have more than {Prose.Count(Limits.Unrolled, "term")}",
            "use smaller indices, or write a double sum as a product of two tables"
        );

    public static Diagnostic CannotOpen(TextSpan span, string path, string why) =>
        Error(227, span, $"`{path}` cannot be read: {why}", "check the path, which starts from the folder of the model");

    public static Diagnostic BadTable(TextSpan span, string path, string problem, string fix) =>
        Error(228, span, $"in `{path}`, {problem}", fix);

    public static Diagnostic BadCsvCall(TextSpan span) =>
        Error(
            229,
            span,
            "this is not how `csv` is used",
            "write `csv(\"file\")` or `csv(\"file\", \"column\")`; options are `decimal = \",\"`, `dates = \"dmy\"`, "
                + "`start = \"2020-03-31\"`, `sheet = \"name\"` and `time = \"column\"`"
        );

    public static Diagnostic UnknownFlow(TextSpan span, IReadOnlyList<string> names) =>
        Error(
            230,
            span,
            $"there is no flow `{span.Text}`",
            names.Count == 0
                ? "give its two ends, as in `S -> E`, or name it in the model, as in `infection: S -> E @ …`"
                : $"choose {Prose.List(names, "or")}, or give two ends, as in `S -> E`"
        );

    public static Diagnostic DateAsNumber(TextSpan span) =>
        Error(
            231,
            span,
            $"`{span.Text}` looks like a date, but a model counts time in numbers",
            "write the days since time 0, which is the earliest date of the inputs; for a subtraction, put spaces round the signs"
        );

    public static Diagnostic TwoStarts(TextSpan span, DateTime first) =>
        Error(231, span, $"time 0 is already {Prose.Date(first)}", "give `start` once; it holds for every input");
}
