using System.Text;
using static EpiLang.Language.Generated.EpiParser;

namespace EpiLang.Language;

/// <summary>What lines are aligned with: their neighbours of the same kind.</summary>
internal enum LineKind
{
    Other,
    Flow,
    Declaration,
}

/// <summary>One line of the result, in up to three columns.</summary>
/// <param name="Indent">The spaces before it.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Head">Its code, up to the tail.</param>
/// <param name="Tail">A flow from its <c>@</c>, or the description of a single declaration.</param>
/// <param name="Comment">Its comment.</param>
internal sealed record ShapedLine(int Indent, LineKind Kind, string Head, string Tail, string Comment)
{
    public static ShapedLine Blank { get; } = new(0, LineKind.Other, "", "", "");

    public bool HasCode => Head.Length + Tail.Length > 0;
}

/// <summary>Indents and spaces each line of a text that parses.</summary>
internal sealed class LineShaper
{
    private const int BlockIndent = 2;
    private const int ContinuationIndent = 4;

    private readonly List<Token> tokens;
    private readonly Dictionary<Token, (int Position, Spacing Spacing)> places = [];
    private readonly HashSet<Token> lineEnds = [];
    private int depth;
    private int brackets;
    private bool goesOn;

    public LineShaper(SourceText source)
    {
        tokens = Token.AllIn(source, keepsComments: true);
        var code = tokens.FindAll(token => token.Type != COMMENT);
        var loopVariables = code.Zip(code.Skip(1))
            .Where(pair => pair.First.IsName && pair.Second.Type == IN)
            .Select(pair => pair.First.Text)
            .ToHashSet();
        foreach (var line in LineSplitter.Split(code))
        {
            lineEnds.Add(line[^1]);
            var spacing = new Spacing(line, loopVariables);
            line.Index().ToList().ForEach(each => places[each.Item] = (each.Index, spacing));
        }
    }

    public List<ShapedLine> Shape()
    {
        var lines = new List<ShapedLine>();
        var isAfterGap = false;
        foreach (var physical in PhysicalLines())
        {
            if (physical.Count > 0)
            {
                var line = Shape(physical);
                var keepsGap = isAfterGap && lines.Count > 0 && !lines[^1].Head.EndsWith('{') && !line.Head.StartsWith('}');
                lines.AddRange(keepsGap ? [ShapedLine.Blank, line] : [line]);
            }

            isAfterGap = physical.Count == 0;
        }

        return lines;
    }

    private IEnumerable<List<Token>> PhysicalLines()
    {
        for (var start = 0; start < tokens.Count;)
        {
            var end = tokens.FindIndex(start, token => token.Type == NEWLINE) is >= 0 and var found ? found : tokens.Count;
            yield return tokens[start..end];
            start = end + 1;
        }
    }

    private ShapedLine Shape(List<Token> physical)
    {
        var comment = physical[^1].Type == COMMENT ? physical[^1].Text.TrimEnd() : "";
        var code = physical.FindAll(token => token.Type != COMMENT);
        var indent = IndentOf(code);
        depth += code.Sum(token =>
            token.Type == OPEN_BRACE ? 1
            : token.Type == CLOSE_BRACE ? -1
            : 0
        );
        brackets += code.Sum(token => token.Nesting);
        goesOn = code.Count == 0 ? goesOn : !lineEnds.Contains(code[^1]);

        var (kind, split) = KindOf(code);
        return new ShapedLine(indent, kind, Spaced(code[..split]), Spaced(code[split..]), comment);
    }

    private int IndentOf(List<Token> code) =>
        code switch
        {
            [] => depth * BlockIndent + Math.Max(brackets, goesOn ? 1 : 0) * ContinuationIndent,
            [{ Type: CLOSE_BRACE }, ..] => (depth - 1) * BlockIndent,
            [{ Nesting: < 0 }, ..] => depth * BlockIndent + (brackets - 1) * ContinuationIndent,
            [var first, ..] when first.Type != OPEN_BRACE && places[first].Position > 0 => depth * BlockIndent
                + Math.Max(brackets, 1) * ContinuationIndent,
            _ => depth * BlockIndent,
        };

    private (LineKind Kind, int Split) KindOf(List<Token> code)
    {
        if (code.Count == 0 || places[code[0]].Position > 0 || code.Exists(token => token.Type is OPEN_BRACE or CLOSE_BRACE))
        {
            return (LineKind.Other, code.Count);
        }

        if (code.FindIndex(token => token.Type == AT) is > 0 and var at)
        {
            return (LineKind.Flow, at);
        }

        var nesting = 0;
        var isSingle = code.TrueForAll(token => (nesting += token.Nesting) > 0 || token.Type != COMMA);
        return code is [{ Type: COMPARTMENT or PARAM or LET or INPUT }, { IsName: true }, ..]
            ? (
                LineKind.Declaration,
                isSingle && code is [.., { EndsOperand: true }, { Type: STRING }] ? code.Count - 1 : code.Count
            )
            : (LineKind.Other, code.Count);
    }

    private string Spaced(List<Token> code)
    {
        var text = new StringBuilder();
        foreach (var (position, spacing) in code.Select(token => places[token]))
        {
            text.Append(
                    text.Length == 0 ? ""
                    : position == 0 ? " "
                    : spacing.Before(position)
                )
                .Append(spacing.TextOf(position));
        }

        return text.ToString();
    }
}
