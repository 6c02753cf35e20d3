using System.Text;

namespace EpiLang.Reports;

/// <summary>Sets phrases in LaTeX, so that nothing in a model's names or descriptions can become a command.</summary>
internal static class LatexText
{
    public static string Of(Phrase phrase) => Mixed(phrase, Escape, code => $@"\texttt{{{Escape(code)}}}");

    /// <summary>A phrase with its mathematics between dollar signs, and the rest as two functions write it.</summary>
    public static string Mixed(Phrase phrase, Func<string, string> words, Func<string, string> code)
    {
        var text = new StringBuilder();
        var inMathematics = false;
        foreach (var part in phrase.Parts)
        {
            text.Append(part.IsMathematics != inMathematics ? "$" : "");
            text.Append(
                part is Words plain ? words(plain.Text)
                : part is Code typed ? code(typed.Text)
                : Mathematics(part)
            );
            inMathematics = part.IsMathematics;
        }

        return text.Append(inMathematics ? "$" : "").ToString();
    }

    public static string Mathematics(Inline part) =>
        part switch
        {
            Formula formula => formula.Value.ToLatex(),
            Notation notation => notation.Latex,
            Figure { Parts: (var mantissa, { } exponent) } => $@"{mantissa} \times 10^{{{exponent}}}",
            Figure figure => figure.Parts.Mantissa,
            _ => $@"\text{{{Of(Phrase.From(part))}}}",
        };

    public static string Environment(string name, string body, string arguments = "") =>
        $"\\begin{{{name}}}{arguments}\n{body}\n\\end{{{name}}}";

    public static string Matrix(MatrixBlock matrix)
    {
        var rows = Enumerable
            .Range(0, matrix.Labels.Length)
            .Select(i => string.Join(" & ", matrix.Entries.Row(i).Select(Mathematics)));
        return $"{matrix.Name.Latex} = {Environment("pmatrix", string.Join(" \\\\[4pt]\n", rows))}";
    }

    /// <summary>The rows of an alignment. A line that would overflow goes on at a later relation, or between terms.</summary>
    public static string Aligned(Display display, double page)
    {
        var room = PageFitter.RightRoom(display, page);
        return string.Join(" \\\\\n", display.Lines.Select(line => Aligned(line, PageFitter.LeftSide(line, page).Length, room)));
    }

    private static string Aligned(Phrase line, int leftParts, double room)
    {
        var text = new StringBuilder(string.Concat(line.Parts[..leftParts].Select(Mathematics))).Append(
            leftParts == 0 ? "&" : " &"
        );
        var used = 0.0;
        foreach (var piece in Unbreakable(line.Parts[leftParts..]))
        {
            if (used > 0 && used + piece.Sum(Widths.Of) > room)
            {
                var isTerm = piece[0] is Notation { IsBetweenTerms: true };
                text.Append(" \\\\\n&").Append(isTerm ? @"\quad" : "");
                used = isTerm ? 1 : 0;
            }

            text.AppendJoin("", piece.Select(Mathematics));
            used += piece.Sum(Widths.Of);
        }

        return text.ToString();
    }

    /// <summary>The parts in runs, each of which starts at a sign where a line may break.</summary>
    public static List<List<Inline>> Unbreakable(IEnumerable<Inline> parts)
    {
        var pieces = new List<List<Inline>>();
        foreach (var part in parts)
        {
            if (pieces.Count == 0 || part is Notation { IsRelation: true } or Notation { IsBetweenTerms: true })
            {
                pieces.Add([]);
            }

            pieces[^1].Add(part);
        }

        return pieces;
    }

    private static string Escape(string text) => string.Concat(Letters.Unstyled(text).Select(Escape));

    private static string Escape(char letter) =>
        letter switch
        {
            '#' or '$' or '%' or '&' or '_' or '{' or '}' => "\\" + letter,
            '\\' => @"$\backslash$",
            '^' => @"\^{}",
            '~' => @"\~{}",
            '<' or '>' or '|' => $@"${letter}$\allowbreak{{}}",
            '[' or ']' or '*' or '`' => $"{{{letter}}}",
            '"' or '”' => "''",
            >= ' ' and < '\x7F' => letter.ToString(),
            _ when Letters.IsInBasicLatex(letter) => letter.ToString(),
            _ when Letters.GreekName(letter) is not null => $"${LatexNames.Of(letter.ToString())}$",
            _ => Sign(letter),
        };

    private static string Sign(char letter) =>
        letter switch
        {
            '…' => @"\dots{}",
            '–' => "--",
            '—' => "---",
            '‘' => "{`}",
            '’' => "'",
            '“' => "``",
            '×' => @"$\times$",
            '·' => @"$\cdot$",
            '−' => "$-$",
            '±' => @"$\pm$",
            '→' => @"$\to$",
            '≤' => @"$\le$",
            '≥' => @"$\ge$",
            '°' => @"$^\circ$",
            '²' => "$^2$",
            '³' => "$^3$",
            _ => char.IsControl(letter) || char.IsWhiteSpace(letter) ? " " : "?",
        };
}
