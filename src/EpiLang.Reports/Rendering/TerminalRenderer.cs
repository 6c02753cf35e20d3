using System.Globalization;
using System.Text;

namespace EpiLang.Reports;

/// <summary>Lays a document out as plain text. Formulas stay in <c>.epi</c> syntax, so they can be copied into a model.</summary>
/// <param name="width">The number of columns to wrap at.</param>
/// <param name="colour">Whether headings may be bold.</param>
internal sealed class TerminalRenderer(int width, bool colour)
{
    private const string Indent = "  ";
    private const string Gap = "   ";

    public string Render(IEnumerable<Block> document)
    {
        var text = new StringBuilder();
        Block? previous = null;
        foreach (var block in Wording.Source.Say(document))
        {
            var joinsPrevious =
                previous is null or Heading { Level: > 1 } || (previous is Paragraph && block is Display or Bullets);
            text.Append(joinsPrevious ? "" : "\n");
            foreach (var line in Lines(block))
            {
                text.Append(line.TrimEnd()).Append('\n');
            }

            previous = block;
        }

        return text.ToString();
    }

    public static string Plain(Phrase phrase) => string.Concat(phrase.Parts.Select(Plain));

    private static string Plain(Inline inline) =>
        inline switch
        {
            Words words => words.Text,
            Sentence => Plain(Wording.Source.Say(Phrase.From(inline))),
            Code code => $"`{code.Text}`",
            Formula formula => formula.Value.ToString(),
            Figure figure => Prose.Number(figure.Value, figure.Digits),
            _ => ((Notation)inline).Text,
        };

    private static int Width(string text) => new StringInfo(text).LengthInTextElements;

    private static string Pad(string text, int columns) => text + new string(' ', Math.Max(0, columns - Width(text)));

    private IEnumerable<string> Lines(Block block) =>
        block switch
        {
            Heading heading => [colour ? $"\e[1m{Plain(heading.Text)}\e[0m" : Plain(heading.Text)],
            Paragraph paragraph => Wrap(WordsOf(paragraph.Text), Indent, Indent),
            Display display => display.Lines.SelectMany(line =>
                Wrap(Clauses(Plain(line)), Indent + Indent, Indent + Indent + Indent)
            ),
            Bullets bullets => bullets.Items.SelectMany(item => Wrap(WordsOf(item), Indent + "- ", Indent + Indent)),
            Table table => Lines(table),
            _ => Lines((MatrixBlock)block),
        };

    // An inequality such as α ≤ 1 is not broken at its sign.
    private static List<string> WordsOf(Phrase sentence)
    {
        var (words, joinsNext) = (new List<string>(), false);
        foreach (var word in Plain(sentence).Split(' '))
        {
            var isSign = word is "<" or ">" or "≤" or "≥" && words.Count > 0;
            if (isSign || joinsNext)
            {
                words[^1] += " " + word;
            }
            else
            {
                words.Add(word);
            }

            joinsNext = isSign;
        }

        return words;
    }

    // A formula is broken at its equals signs, and within a side only if that side is too long by itself.
    private IEnumerable<string> Clauses(string line) =>
        line.Replace(" = ", "\n= ")
            .Split('\n')
            .SelectMany(clause =>
                Width(clause) + 3 * Indent.Length <= width
                    ? [clause]
                    : clause.Replace(" + ", "\n+ ").Replace(" - ", "\n- ").Replace(", ", ",\n").Split('\n')
            );

    private List<string> Wrap(IEnumerable<string> words, string firstIndent, string laterIndent)
    {
        var lines = new List<string>();
        foreach (var word in words)
        {
            if (lines.Count > 0 && Width(lines[^1]) + 1 + Width(word) <= width)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add((lines.Count == 0 ? firstIndent : laterIndent) + word);
            }
        }

        return lines;
    }

    // The last column wraps. If the others leave it no room, each row becomes a short list instead.
    private IEnumerable<string> Lines(Table table)
    {
        const int NarrowestLastColumn = 24;
        var rows = table.AllRows.Select(row => row.Select(Plain).ToList()).ToList();
        var widths = ColumnWidths(rows);
        var lead = Indent.Length + widths[..^1].Sum(column => column + Gap.Length);
        if (lead + Math.Min(widths[^1], NarrowestLastColumn) > width && !table.Header.IsEmpty)
        {
            return rows.Skip(1)
                .SelectMany(row =>
                    row.SelectMany(
                        (cell, j) =>
                            cell.Length == 0 ? []
                            : j == 0 ? [Indent + cell]
                            : Wrap(Clauses($"{rows[0][j]}: {cell}"), Indent + Indent, Indent + Indent + Indent)
                    )
                );
        }

        return rows.SelectMany(row =>
            Wrap(
                row[^1].Split(' '),
                Indent + string.Concat(row[..^1].Select((cell, j) => Pad(cell, widths[j]) + Gap)),
                new string(' ', lead)
            )
        );
    }

    private IEnumerable<string> Lines(MatrixBlock matrix)
    {
        var labels = matrix.Labels.Select(label => label.Name).ToList();
        List<List<string>> rows =
        [
            [matrix.Name.Text, .. labels],
            .. labels.Select((label, i) => matrix.Entries.Row(i).Select(Plain).Prepend(label).ToList()),
        ];
        var widths = ColumnWidths(rows);
        var lines = rows.Select(
                (row, i) =>
                {
                    var entries = string.Join(Gap, row.Select((cell, j) => Pad(cell, widths[j])).Skip(1));
                    return Indent + Indent + Pad(row[0], widths[0]) + (i == 0 ? $"    {entries}" : $"  [ {entries} ]");
                }
            )
            .ToList();
        return Width(lines[^1]) <= width
            ? lines
            : Lines(matrix.AsList()).Append(Indent + Indent + Plain(matrix.RestIsZero));
    }

    private static List<int> ColumnWidths(List<List<string>> rows) =>
        [.. rows[0].Select((_, j) => rows.Max(row => Width(row[j])))];
}
