namespace EpiLang.Reports;

internal abstract record Inline;

internal sealed record Words(string Text) : Inline;

/// <summary>Something to type, such as a line of a model.</summary>
internal sealed record Code(string Text) : Inline;

internal sealed record Formula(Expr Value) : Inline;

internal sealed record Figure(double Value, int Digits = 10) : Inline;

/// <summary>Mathematics that is no expression, such as V⁻¹, in each notation.</summary>
internal sealed record Notation(string Text, string Latex) : Inline
{
    public static Notation R0 { get; } = new("R0", "R_0");

    public static Notation Arrow { get; } = new(" -> ", @" \to ");

    public static Notation Equal { get; } = new(" = ", " = ");

    public static Notation Less { get; } = new(" < ", " < ");

    public static Notation Greater { get; } = new(" > ", " > ");

    public static Notation AtLeast { get; } = new(" ≥ ", @" \ge ");

    public static Notation AtMost { get; } = new(" ≤ ", @" \le ");
}

/// <summary>A run of words and mathematics.</summary>
internal sealed record Phrase(ImmutableArray<Inline> Parts)
{
    public static Phrase Empty { get; } = new(Parts: []);

    /// <summary>The sentence with each hole as what it is: an expression becomes a formula, a list "a, b and c".</summary>
    public static Phrase Of(FormattableString sentence)
    {
        var parts = new List<Inline>();
        var pieces = sentence.Format.Split('{', '}');
        for (var i = 0; i < pieces.Length; i++)
        {
            parts.AddRange(i % 2 == 0 ? Marked(pieces[i]).Parts : From(sentence.GetArgument(i / 2)).Parts);
        }

        return new Phrase([.. parts]);
    }

    /// <summary>Plain text, in which backticks mark code.</summary>
    public static Phrase Marked(string text) =>
        new([
            .. text.Split('`')
                .Select(Inline (piece, i) => i % 2 == 0 ? new Words(piece) : new Code(piece))
                .Where(part => part is not Words { Text: "" }),
        ]);

    public static Phrase From(object? item) =>
        item switch
        {
            null => Empty,
            Phrase phrase => phrase,
            Inline inline => new([inline]),
            Expr expression => new([new Formula(expression)]),
            double number => new([new Figure(number)]),
            string text => new([new Words(text)]),
            System.Collections.IEnumerable items => List([.. items.Cast<object>()]),
            _ => new([new Words(FormattableString.Invariant($"{item}"))]),
        };

    /// <summary>The items with a separator between them. Null items are left out.</summary>
    public static Phrase Join(Inline separator, params IEnumerable<object?> items) =>
        new([
            .. items.OfType<object>().SelectMany((item, i) => i == 0 ? From(item).Parts : From(item).Parts.Insert(0, separator)),
        ]);

    /// <summary>a = b = c, without sides that are missing or would print the same.</summary>
    public static Phrase Equation(object left, Expr? formula, double? value = null) =>
        Join(Notation.Equal, left, formula, value is { } number && formula?.ToString() != Prose.Number(number) ? number : null);

    private static Phrase List(List<object> items) =>
        items.Count <= 1 ? Join(new Words(""), items) : Of($"{Join(new Words(", "), items[..^1])} and {items[^1]}");
}
