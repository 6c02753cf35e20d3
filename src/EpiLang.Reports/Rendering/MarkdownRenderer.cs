namespace EpiLang.Reports;

/// <summary>Lays a document out as Markdown, with mathematics between dollar signs as GitHub and Pandoc read it.</summary>
/// <param name="keep">Stores a figure, given its number, and returns its address.</param>
internal sealed class MarkdownRenderer(Func<int, Drawing, string> keep)
{
    private const double Page = 42;

    private int figures;

    public string Render(IEnumerable<Block> document, Wording wording) =>
        string.Join("\n", PageFitter.Fit(document, Page, wording).Select(block => Render(block, wording) + "\n"));

    private static string Text(Phrase phrase) => LatexText.Mixed(phrase, Escape, code => $"`{code.Replace('`', '\'')}`");

    private static string Escape(string text) =>
        string.Concat(text.Select(letter => @"\`*_[]<>&|$#~!".Contains(letter) ? $@"\{letter}" : $"{letter}"));

    private static string Row(ImmutableArray<Phrase> cells) => $"| {string.Join(" | ", cells.Select(Cell))} |";

    // A bar in a formula would end the cell.
    private static string Cell(Phrase cell) => Text(cell).Replace(@"\left|", @"\left\vert ").Replace(@"\right|", @"\right\vert ");

    private static string Render(Table table)
    {
        var header = table.Header.IsEmpty ? [.. table.Rows[0].Select(_ => Phrase.Empty)] : table.Header;
        return string.Join("\n", [Row(header), "|" + string.Concat(header.Select(_ => " --- |")), .. table.Rows.Select(Row)]);
    }

    private string Render(Block block, Wording wording) =>
        block switch
        {
            Heading heading => $"{new string('#', heading.Level)} {Text(heading.Text)}",
            Paragraph paragraph => Text(paragraph.Text),
            Display display => $"$$\n{LatexText.Environment("aligned", LatexText.Aligned(display, Page))}\n$$",
            Bullets bullets => string.Join("\n", bullets.Items.Select(item => $"- {Text(item)}")),
            Table table => Render(table),
            Artwork art => Render(art, Text(wording.Say(Phrase.Of($"Figure"))), ++figures),
            _ => $"$$\n{LatexText.Matrix((MatrixBlock)block)}\n$$",
        };

    private string Render(Artwork art, string word, int number) =>
        $"![{word} {number}]({keep(number, art.Drawing)})\n\n{word} {number}: {Text(art.Caption)}";
}
