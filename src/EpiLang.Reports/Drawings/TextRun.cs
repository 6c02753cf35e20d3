namespace EpiLang.Reports;

/// <summary>A stretch of a label in one style.</summary>
/// <param name="Text">Its characters.</param>
/// <param name="Level">1 for a superscript, -1 for a subscript, and else 0.</param>
/// <param name="IsItalic">Whether it is a mathematical letter.</param>
internal sealed record TextRun(string Text, int Level, bool IsItalic)
{
    public double Scale => Level == 0 ? 1 : 0.72;

    /// <summary>How far below the baseline it stands, in ems of the label.</summary>
    public double Shift => Level > 0 ? -0.38 : -0.2 * Level;

    public static List<TextRun> Of(Phrase phrase) => [.. phrase.Parts.SelectMany(Of)];

    /// <summary>The width of a label, in ems.</summary>
    public static double WidthOf(Phrase phrase) =>
        Of(phrase).Sum(run => run.Scale * Widths.Of(run.Text) * (run.IsItalic ? 1.1 : 1));

    private static IEnumerable<TextRun> Of(Inline part) =>
        part switch
        {
            Formula formula => LinePrinter.Runs(formula.Value),
            Figure { Parts: (var mantissa, { } exponent) } =>
            [
                Upright(mantissa == "1" ? "10" : $"{mantissa}×10"),
                Upright($"{exponent}") with
                {
                    Level = 1,
                },
            ],
            Notation when part == Notation.R0 => LinePrinter.Runs(Symbol.Named(Notation.R0.Text)),
            Words words => [new TextRun(Letters.Unstyled(words.Text), 0, IsItalic: false)],
            _ => [Upright(TerminalRenderer.Plain(Phrase.From(part)))],
        };

    private static TextRun Upright(string text) => new(text.Replace("->", "→").Replace('-', '−'), 0, IsItalic: false);
}
