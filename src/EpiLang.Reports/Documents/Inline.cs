namespace EpiLang.Reports;

internal abstract record Inline
{
    public bool IsMathematics => this is Formula or Figure or Notation;
}

/// <summary>Text that is the same in every language, such as a description from the model.</summary>
internal sealed record Words(string Text) : Inline
{
    /// <summary>The text with nothing in it that a terminal, or XML, would not take as a character.</summary>
    public string Text { get; } =
        string.Concat(Text.Select(letter => char.IsControl(letter) || letter >= '\uFFFE' ? ' ' : letter));
}

/// <summary>Our own wording, which a <see cref="Wording"/> turns into the other kinds before anything is laid out.</summary>
/// <param name="Format">The English, with numbered holes in braces and code between backticks.</param>
/// <param name="Holes">What fills them.</param>
internal sealed record Sentence(string Format, ImmutableArray<Phrase> Holes) : Inline;

/// <summary>Something to type, such as a line of a model.</summary>
internal sealed record Code(string Text) : Inline;

internal sealed record Formula(Expr Value) : Inline;

internal sealed record Figure(double Value, int Digits = 10) : Inline
{
    /// <summary>The digits, and the power of ten if the number is written with one.</summary>
    public (string Mantissa, int? Exponent) Parts =>
        Prose.Number(Value, Digits).Split('e') is [var mantissa, var exponent] && double.IsFinite(Value)
            ? (mantissa, int.Parse(exponent, System.Globalization.CultureInfo.InvariantCulture))
            : (Prose.Number(Value, Digits), null);
}

/// <summary>Mathematics that is no expression, such as V⁻¹, in each notation.</summary>
internal sealed record Notation(string Text, string Latex, string MathMl) : Inline
{
    public static Notation R0 { get; } = new("R0", "R_0", "<msub><mi>R</mi><mn>0</mn></msub>");

    public static Notation Arrow { get; } = Relation("->", @"\to", "→");

    public static Notation Equal { get; } = Relation("=", "=", "=");

    public static Notation Less { get; } = Relation("<", "<", "<");

    public static Notation Greater { get; } = Relation(">", ">", ">");

    public static Notation AtLeast { get; } = Relation("≥", @"\ge", "≥");

    public static Notation AtMost { get; } = Relation("≤", @"\le", "≤");

    public static Notation Plus { get; } = new(" + ", "{} + ", MathMlPrinter.Operator("+")) { IsBetweenTerms = true };

    public static Notation Minus { get; } = new(" - ", "{} - ", MathMlPrinter.Operator("-")) { IsBetweenTerms = true };

    /// <summary>Whether it is a sign at which lines are aligned, and may be broken.</summary>
    public bool IsRelation { get; private init; }

    /// <summary>Whether it is a sign at which a sum may be broken.</summary>
    public bool IsBetweenTerms { get; private init; }

    /// <summary>The sign of a comparison.</summary>
    public static Notation Of(Function comparison) =>
        comparison switch
        {
            Function.Less => Less,
            Function.LessOrEqual => AtMost,
            Function.Greater => Greater,
            Function.GreaterOrEqual => AtLeast,
            Function.NotEqual => Relation("≠", @"\ne", "≠"),
            _ => Equal,
        };

    public static Notation Letter(string letter) => new(letter, letter, $"<mi>{letter}</mi>");

    /// <summary>What is typeset as an expression, but reads otherwise as text.</summary>
    public static Notation Typeset(string text, Expr value) => new(text, value.ToLatex(), MathMlPrinter.Instance.Print(value));

    private static Notation Relation(string text, string latex, string sign) =>
        new($" {text} ", $" {latex} ", MathMlPrinter.Operator(sign)) { IsRelation = true };
}
