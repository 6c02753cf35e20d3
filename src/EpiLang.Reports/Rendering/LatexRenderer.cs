using System.Text;

namespace EpiLang.Reports;

/// <summary>Lays a document out as LaTeX to paste into a thesis. It needs only the amsmath package.</summary>
internal static class LatexRenderer
{
    // About how many characters fit across a table.
    private const int TableWidth = 75;

    // About how much mathematics fits on a line, in the units of Expr.Size.
    private const int LineSize = 150;
    private const int MostColumns = 10;

    public static string Render(IEnumerable<Block> document) =>
        "% Needs \\usepackage{amsmath}.\n" + string.Join("\n", document.Select(block => Render(block) + "\n"));

    private static string Render(Block block) =>
        block switch
        {
            Heading heading => $@"\{(heading.Level == 1 ? "section" : "subsection")}*{{{Text(heading.Text)}}}",
            Paragraph paragraph => Text(paragraph.Text),
            Display display => Environment("align*", string.Join(" \\\\\n", display.Lines.Select(Aligned))),
            Bullets bullets => Environment(
                "itemize",
                string.Join("\n", bullets.Items.Select(item => $@"\item {{}}{Text(item)}"))
            ),
            Table table => Render(table),
            _ => Render((MatrixBlock)block),
        };

    private static string Environment(string name, string body, string arguments = "") =>
        $"\\begin{{{name}}}{arguments}\n{body}\n\\end{{{name}}}";

    private static string Render(Table table)
    {
        var header = table.Header.IsEmpty ? "" : Row(table.Header) + "\n\\hline\n";
        var widths = table.Header.Select((_, column) => table.Rows.Prepend(table.Header).Max(row => Width(row[column]))).ToList();
        var isWide = widths.Sum() + 2 * widths.Count > TableWidth;

        // A long second column, such as of eigenvectors, wraps; any other wide table is set smaller.
        var wraps = table.Header.IsEmpty || (isWide && widths.Count == 2);
        var columns = wraps ? $@"lp{{{(isWide ? "0.45" : "0.6")}\linewidth}}" : new string('l', widths.Count);
        var tabular = Environment("tabular", header + string.Join("\n", table.Rows.Select(Row)), $"{{{columns}}}");
        return Environment("center", isWide ? "\\footnotesize\n" + tabular : tabular);

        static long Width(Phrase cell) => cell.Parts.Sum(part => part is Formula formula ? formula.Value.Size / 2 : Text(new Phrase([part])).Length);

        static string Row(ImmutableArray<Phrase> cells) => string.Join(" & ", cells.Select(Text)) + @" \\[4pt]";
    }

    private static string Render(MatrixBlock matrix)
    {
        var indices = Enumerable.Range(0, matrix.Labels.Length).ToList();
        if (indices.Count > MostColumns || indices.Sum(j => indices.Max(i => Size(matrix.Entries[i, j])) + 6) > LineSize)
        {
            return Render(matrix.AsList()) + $"\nEvery other entry of ${matrix.Name.Latex}$ is 0.";
        }

        var rows = indices.Select(i => string.Join(" & ", matrix.Entries.Row(i).Select(Mathematics)));
        return $"\\[\n{matrix.Name.Latex} = {Environment("pmatrix", string.Join(" \\\\[4pt]\n", rows))}\n\\]";
    }

    // A line is aligned at its first relation. One that would overflow goes on at a later relation, or between terms.
    private static string Aligned(Phrase line)
    {
        var text = new StringBuilder();
        var (used, isAligned) = (0L, false);
        foreach (var part in line.Parts.SelectMany(SplitLongSum))
        {
            var isRelation = part is Notation { Latex: [' ', .., ' '] };
            var isTerm = part is Notation { Latex: "{} + " or "{} - " };
            text.Append(
                isRelation && !isAligned ? " &"
                : (isRelation || isTerm) && used > LineSize * 2 / 3 ? " \\\\\n&" + (isTerm ? @"\quad" : "")
                : ""
            );
            used = (isRelation || isTerm) && used > LineSize * 2 / 3 ? 0 : used + Size(part);
            isAligned |= isRelation;
            text.Append(Mathematics(part));
        }

        return isAligned ? text.ToString() : "&" + text;
    }

    private static IEnumerable<Inline> SplitLongSum(Inline part) =>
        part is Formula { Value: Sum sum } && Size(part) > LineSize
            ? sum.Terms.SelectMany(
                IEnumerable<Inline> (term, i) =>
                    i == 0 ? [new Formula(term)]
                    : term.Coefficient.Sign < 0 ? [new Notation("", "{} - "), new Formula(-term)]
                    : [new Notation("", "{} + "), new Formula(term)]
            )
            : [part];

    // A fraction is as wide as the wider of its two parts.
    private static long Size(Inline part) =>
        part switch
        {
            Formula { Value: Sum sum } => sum.Terms.Sum(term => Size(new Formula(term)) + 3),
            Formula formula => formula
                .Value.Factors.GroupBy(factor => factor.Exponent.Coefficient.Sign)
                .Select(side => side.Sum(factor => factor.Size + 1))
                .DefaultIfEmpty(2)
                .Max(),
            Figure figure => 2 * figure.Digits,
            _ => 2 * TerminalRenderer.Plain(Phrase.From(part)).Length,
        };

    private static string Text(Phrase phrase)
    {
        var text = new StringBuilder();
        var inMathematics = false;
        foreach (var part in phrase.Parts)
        {
            var isMathematics = part is not (Words or Code);
            text.Append(isMathematics != inMathematics ? "$" : "")
                .Append(
                    part switch
                    {
                        Words words => LatexText.Escape(words.Text),
                        Code code => $@"\texttt{{{LatexText.Escape(code.Text)}}}",
                        _ => Mathematics(part),
                    }
                );
            inMathematics = isMathematics;
        }

        return text.Append(inMathematics ? "$" : "").ToString();
    }

    private static string Mathematics(Inline part) =>
        part switch
        {
            Formula formula => formula.Value.ToLatex(),
            Notation notation => notation.Latex,
            Figure figure => Prose.Number(figure.Value, figure.Digits).Split('e') is [var mantissa, var exponent]
                ? $@"{mantissa} \times 10^{{{exponent}}}"
                : Prose.Number(figure.Value, figure.Digits),
            _ => $@"\text{{{Text(Phrase.From(part))}}}",
        };
}
