using static EpiLang.Language.Generated.EpiParser;

namespace EpiLang.Language;

/// <summary>How each token of a logical line is spelled, and whether a space comes before it.</summary>
internal sealed class Spacing
{
    private readonly List<Token> line;
    private readonly HashSet<Token> keywords;
    private readonly HashSet<int> insideLabels = [];
    private readonly HashSet<int> inLabels = [];

    /// <param name="line">The tokens.</param>
    /// <param name="loopVariables">The names that loops count with.</param>
    public Spacing(List<Token> line, HashSet<string> loopVariables)
    {
        (this.line, keywords) = (line, Keywords.In(line));
        foreach (var (first, last) in Items())
        {
            // A label such as 0-4 is matched by its text.
            if (
                !line[first..(last + 1)]
                    .Exists(token => token.Nesting != 0 || token.Type is DOTS or STRING || loopVariables.Contains(token.Text))
            )
            {
                inLabels.UnionWith(Enumerable.Range(first, last - first + 1));
                insideLabels.UnionWith(Enumerable.Range(first + 1, last - first));
            }
        }
    }

    public string TextOf(int i) =>
        line[i].Type switch
        {
            _ when inLabels.Contains(i) => line[i].Text,
            STRING when !line[i].Text.AsSpan(1..^1).ContainsAny('"', '“', '”') => $"\"{line[i].Text[1..^1]}\"",
            NUMBER => string.Concat(line[i].Text.Select(letter => char.IsAscii(letter) ? letter : '-')),
            ARROW => "->",
            MINUS => "-",
            STAR => "*",
            SLASH => "/",
            CARET => "^",
            LESS_OR_EQUAL => "<=",
            GREATER_OR_EQUAL => ">=",
            DIFFERENT => "!=",
            PRIME => "'",
            _ => line[i].Text,
        };

    /// <summary>What stands between a token and the one before it on the same line.</summary>
    public string Before(int i)
    {
        var (left, right) = (line[i - 1], line[i]);
        if (insideLabels.Contains(i))
        {
            return left.Span.Source.Text[left.Span.End..right.Span.Start];
        }

        var isTight =
            left.Type is OPEN or OPEN_SQUARE or STAR or SLASH or CARET or DOTS
            || right.Type is CLOSE or CLOSE_SQUARE or COMMA or COLON or PRIME or SUPERSCRIPT or DOTS
            || (right.Type is STAR or SLASH or CARET)
            || (right.Type is OPEN or OPEN_SQUARE && IsName(i - 1))
            || (left.Type is PLUS or MINUS && !EndsOperand(i - 2));

        // An operator that starts a line stands apart, as a sign does not.
        return isTight && !(left.IsInfix && i > 1 && left.Span.Line != line[i - 2].Span.Line && EndsOperand(i - 2)) ? "" : " ";
    }

    private bool IsName(int i) => line[i].IsName && !keywords.Contains(line[i]);

    private bool EndsOperand(int i) => i >= 0 && line[i].EndsOperand && !keywords.Contains(line[i]);

    /// <summary>The first and last token of each subscript, and of each item of an <c>index</c> line.</summary>
    private IEnumerable<(int First, int Last)> Items()
    {
        var starts = new Stack<int>([line is [{ Type: INDEX }, _, { Type: EQUALS }, ..] ? 3 : -1]);
        for (var i = 0; i <= line.Count; i++)
        {
            var ends = i == line.Count || line[i].Type == COMMA || line[i].Nesting < 0;
            if (ends && starts.Pop() is var first)
            {
                if (first >= 0 && first < i)
                {
                    yield return (first, i - 1);
                }

                if (i < line.Count && line[i].Type == COMMA)
                {
                    starts.Push(first < 0 ? -1 : i + 1);
                }
            }
            else if (line[i].Nesting > 0)
            {
                starts.Push(line[i].Type == OPEN_SQUARE && i > 0 && IsName(i - 1) ? i + 1 : -1);
            }
        }
    }
}
