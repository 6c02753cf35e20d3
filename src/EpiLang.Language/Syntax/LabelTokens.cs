using static EpiLang.Language.Generated.EpiLexer;

namespace EpiLang.Language;

/// <summary>
/// Lets labels such as <c>75+</c>, <c>5to9</c> and <c>West Java</c> stand unquoted in subscripts and in an <c>index</c> line.
/// </summary>
internal static class LabelTokens
{
    public static List<Token> Join(List<Token> line)
    {
        var joined = new List<Token>();
        var isIndexLine = line is [{ Type: INDEX }, _, { Type: EQUALS }, ..];
        var inSubscripts = new Stack<bool>([false]);
        for (var i = 0; i < line.Count; i++)
        {
            var startsItem =
                i > 0
                && (inSubscripts.Peek() || (isIndexLine && inSubscripts.Count == 1))
                && line[i - 1].Type is COMMA or OPEN_SQUARE or EQUALS;
            var item = startsItem
                ? [.. line.Skip(i).TakeWhile(token => token.Type is not (COMMA or CLOSE_SQUARE))]
                : new List<Token>();
            if (IsNoExpression(item))
            {
                joined.Add(new Token(Generated.EpiParser.LABEL, item[0].Span.To(item[^1].Span)));
                i += item.Count - 1;
                continue;
            }

            if (line[i].Nesting > 0)
            {
                inSubscripts.Push(line[i].Type == OPEN_SQUARE && i > 0 && line[i - 1].IsName);
            }
            else if (line[i].Nesting < 0 && inSubscripts.Count > 1)
            {
                inSubscripts.Pop();
            }

            joined.Add(line[i]);
        }

        return joined;
    }

    private static bool IsNoExpression(List<Token> item) =>
        item.Count > 1
        && item.TrueForAll(token => token.IsName || token.Type is NUMBER or PLUS or MINUS or LESS or GREATER or GREATER_OR_EQUAL)
        && (
            !item[^1].EndsOperand
            || item[0].Type is LESS or GREATER or GREATER_OR_EQUAL
            || item.Zip(item.Skip(1), (a, b) => a.EndsOperand && b.StartsOperand).Contains(true)
        );
}
