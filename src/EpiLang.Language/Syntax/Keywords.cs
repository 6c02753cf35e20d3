using static EpiLang.Language.Generated.EpiParser;

namespace EpiLang.Language;

/// <summary>Tells a keyword from a name that is spelled like one. It needs no parse, so it serves half-written lines too.</summary>
internal static class Keywords
{
    public static HashSet<Token> In(List<Token> line)
    {
        var keywords = new HashSet<Token>();
        for (var i = 0; i < line.Count; i++)
        {
            if (line[i].IsReserved || (line[i] is { IsName: true, Type: not NAME } && IsKeyword(line, i, keywords)))
            {
                keywords.Add(line[i]);
            }
        }

        return keywords;
    }

    private static bool IsKeyword(List<Token> line, int i, HashSet<Token> earlier)
    {
        if (i == 0)
        {
            var isUse =
                LineSplitter.IsAssignment(line)
                || LineSplitter.IsEquation(line)
                || line is [_, { Type: ARROW or COLON or COMMA or OPEN_SQUARE }, ..];
            return line[0].IsStatementKeyword && !isUse;
        }

        // No name can follow an operand.
        return earlier.Contains(line[i - 1])
            ? line[i - 1].Type is PER or AS || (line[i - 1].Type == EXPECT && line.ElementAtOrDefault(i + 1) is { IsName: true })
            : line[i - 1].EndsOperand;
    }
}
