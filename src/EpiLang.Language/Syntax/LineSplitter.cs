using static EpiLang.Language.Generated.EpiLexer;

namespace EpiLang.Language;

/// <summary>
/// Cuts tokens into logical lines. A line goes on inside brackets, after a trailing operator or comma, and before a leading
/// operator, but never into what is plainly the next statement: an unclosed bracket spoils one line, not the whole file.
/// </summary>
internal static class LineSplitter
{
    public static List<List<Token>> Split(List<Token> tokens)
    {
        var lines = new List<List<Token>>();
        var depth = 0;
        foreach (var physical in PhysicalLines(tokens))
        {
            if (lines.Count > 0 && GoesOn(lines[^1], depth, physical))
            {
                lines[^1].AddRange(physical);
            }
            else
            {
                lines.Add(physical);
                depth = 0;
            }

            depth += physical.Sum(token => token.Nesting);
        }

        return lines;
    }

    public static bool StartsWithKeyword(List<Token> line) =>
        line is [{ IsStatementKeyword: true }, var next, ..] && (next.IsName || next.Type is NUMBER or STRING);

    public static bool IsEquation(List<Token> line) =>
        AfterReference(line) is [{ Type: PRIME }, ..] or [{ Type: SLASH }, { IsName: true }, { Type: EQUALS }, ..];

    public static bool IsAssignment(List<Token> line) => AfterReference(line) is [{ Type: EQUALS }, ..];

    /// <summary>What follows the name and subscripts that a line starts with; nothing if it starts otherwise.</summary>
    private static List<Token> AfterReference(List<Token> line) =>
        line switch
        {
            [{ IsName: true }, { Type: OPEN_SQUARE }, ..] => line.FindIndex(token => token.Type == CLOSE_SQUARE)
                is > 0
                    and var end
                ? line[(end + 1)..]
                : [],
            [{ IsName: true }, .. var rest] => rest,
            _ => [],
        };

    // A brace also ends a line, so that a block can be written on one.
    private static List<List<Token>> PhysicalLines(List<Token> tokens)
    {
        List<List<Token>> lines =
        [
            [],
        ];
        var strayBraces = 0;
        foreach (var token in tokens)
        {
            // After an operator a brace is a mistaken bracket, and opens no block.
            if (
                (token.Type == OPEN_BRACE && lines[^1] is [.., { IsInfix: true }])
                || (token.Type == CLOSE_BRACE && strayBraces > 0)
            )
            {
                strayBraces += token.Type == OPEN_BRACE ? 1 : -1;
                lines[^1].Add(new Token(UNKNOWN, token.Span));
                continue;
            }

            strayBraces =
                token.Type == NEWLINE && lines[^1] is not [.., { IsInfix: true } or { Type: UNKNOWN }] ? 0 : strayBraces;
            if (token.Type == CLOSE_BRACE)
            {
                lines.Add([]);
            }

            if (token.Type != NEWLINE)
            {
                lines[^1].Add(token);
            }

            if (token.Type is NEWLINE or OPEN_BRACE or CLOSE_BRACE)
            {
                lines.Add([]);
            }
        }

        return lines.FindAll(line => line.Count > 0);
    }

    private static bool GoesOn(List<Token> line, int depth, List<Token> next)
    {
        if (line[^1].Type is OPEN_BRACE or CLOSE_BRACE || next[0].Type == CLOSE_BRACE)
        {
            return false;
        }

        var leadsOn =
            (next[0].IsInfix && !(next[0].Type == ARROW && IsNewStatement(line, next)))
            || next
                is [{ Type: OPEN_BRACE }]
                    or [{ Type: PER }, { Type: CAPITA }, ..]
                    or [{ Type: AS }, { Type: INFECTION or TRANSITION }];
        return leadsOn || ((depth > 0 || line[^1].IsInfix) && !IsNewStatement(line, next));
    }

    private static bool IsNewStatement(List<Token> line, List<Token> next)
    {
        var isNextItem = line[^1].Type == COMMA;
        if (next.Exists(token => token.Type == ARROW))
        {
            // The changes of an event may have commas between them, and a flow is one.
            return StartsWithKeyword(line)
                || IsEquation(line)
                || (!isNextItem && line.Exists(token => token.Type is ARROW or AT or EQUALS));
        }

        // In a list of declarations, `every "days"` is a name with its description.
        var isName = next[0].Type == EVERY && next[^1].Type != OPEN_BRACE;
        return (StartsWithKeyword(next) && !isName && next[1].Type is not (IN or PER or AS or WITHIN))
            || IsEquation(next)
            || (!isNextItem && IsAssignment(next));
    }
}
