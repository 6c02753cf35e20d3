using System.Text.RegularExpressions;

namespace EpiLang.Reports;

/// <summary>A run of words and mathematics.</summary>
internal sealed partial record Phrase(ImmutableArray<Inline> Parts)
{
    private const int MostListed = 24;

    public static Phrase Empty { get; } = new(Parts: []);

    /// <summary>The sentence with each hole as what it is: an expression becomes a formula, a list "a, b and c".</summary>
    public static Phrase Of(FormattableString sentence) =>
        new([new Sentence(sentence.Format, [.. sentence.GetArguments().Select(From)])]);

    /// <summary>Text that is not translated, in which backticks mark code.</summary>
    public static Phrase Marked(string text) =>
        new(
            [
                .. text.Split('`')
                    .Select(Inline (piece, i) => i % 2 == 0 ? new Words(piece) : new Code(piece))
                    .Where(part => part is not Words { Text: "" }),
            ]
        );

    /// <summary>An output as the user typed it, such as <c>peak(I1)/N</c>, with its names set as mathematics.</summary>
    public static Phrase Typed(string text) =>
        new(
            [
                .. Name()
                    .Split(text)
                    .Select(
                        Inline (piece, i) => i % 2 == 0 ? new Words(piece.Replace("->", "→")) : new Formula(Symbol.Named(piece))
                    )
                    .Where(part => part is not Words { Text: "" }),
            ]
        );

    public static Phrase From(object? item) =>
        item switch
        {
            null => Empty,
            Phrase phrase => phrase,
            Inline inline => new([inline]),
            Expr expression => new([new Formula(expression)]),
            double number => new([new Figure(number)]),
            string text => new([new Words(text)]),
            Remark remark => Join(new Words(" "), remark.Sentences.Select(Of)),
            Relation relation => Join(
                Notation.Of(relation.Sign),
                relation.Sides.Select(side => side == Relation.R0 ? Notation.R0 : side)
            ),
            Rounded number => new([new Figure(number.Value, number.Digits)]),
            Quoted quoted => Marked(quoted.Message),
            System.Collections.IEnumerable items => List([.. items.Cast<object>()]),
            _ => new([new Words(FormattableString.Invariant($"{item}"))]),
        };

    /// <summary>The items with a separator between them. Null items are left out.</summary>
    public static Phrase Join(Inline separator, params IEnumerable<object?> items) =>
        new(
            [.. items.OfType<object>().SelectMany((item, i) => i == 0 ? From(item).Parts : From(item).Parts.Insert(0, separator))]
        );

    public static Phrase Commas(IEnumerable<object?> items) => Join(new Words(", "), items);

    /// <summary>a = b = c, without sides that are missing or would print the same.</summary>
    public static Phrase Equation(object left, Expr? formula, double? value = null) =>
        Join(Notation.Equal, left, formula, value is { } number && formula?.ToString() != Prose.Number(number) ? number : null);

    private static Phrase List(List<object> items) =>
        items.Count switch
        {
            <= 1 => Commas(items),
            > MostListed => Of($"{Commas(items[..(MostListed - 2)])} and {items.Count - MostListed + 2} more"),
            _ => Of($"{Commas(items[..^1])} and {items[^1]}"),
        };

    // A name with any labels after it, unless it is that of a function or a word of the language.
    [GeneratedRegex(@"(?<![\w.])(?!(?:in|if|then|else|and|or|not)\b)((?>\p{L}\w*(?:\[[^\]]+\])?))(?!\()")]
    private static partial Regex Name();
}
