using static EpiLang.Language.Generated.EpiLexer;

namespace EpiLang.Language;

/// <summary>
/// Finds numbers written with commas, reports them, and joins their pieces so that the line can still be checked.
/// </summary>
internal static class NumberCommas
{
    public static List<Token> Mend(List<Token> line, List<Diagnostic> diagnostics)
    {
        var mended = new List<Token>();
        var insideCall = new Stack<bool>([line[0].Type == INDEX]);
        for (var i = 0; i < line.Count; i++)
        {
            if (line[i].Nesting > 0)
            {
                insideCall.Push(line[i].Type == OPEN_SQUARE || (i > 0 && line[i - 1].IsName));
            }
            else if (line[i].Nesting < 0 && insideCall.Count > 1)
            {
                insideCall.Pop();
            }

            // In `max(0,5)` or `[0,5]` there are two numbers; the binder judges them by how many belong.
            var last = LastPiece(line, i, commaJoins: !insideCall.Peek());
            var span = line[i].Span.To(line[last].Span);
            if (last > i)
            {
                diagnostics.Add(
                    line[0].Type == AT_TIME && span.Text.Contains(',') ? SyntaxErrors.CommaInTimes(span) : Describe(span)
                );
            }

            mended.Add(last > i ? new Token(NUMBER, span) : line[i]);
            i = last;
        }

        return mended;
    }

    public static Diagnostic Describe(TextSpan number)
    {
        var groups = number.Text.Split(',', '.');
        if (groups.Length > 2)
        {
            var last = number.Text.LastIndexOfAny([',', '.']);
            var hasDecimals = number.Text.IndexOf(number.Text[last]) == last;
            return SyntaxErrors.GroupedDigits(
                number,
                hasDecimals ? $"{string.Concat(groups[..^1])}.{groups[^1]}" : string.Concat(groups)
            );
        }

        var couldBeThousands = groups[1].Length == 3 && groups[0].Length <= 3 && groups[0] != "0";
        return couldBeThousands ? SyntaxErrors.CommaInNumber(number) : SyntaxErrors.DecimalComma(number);
    }

    private static int LastPiece(List<Token> line, int i, bool commaJoins)
    {
        while (line[i].Type == NUMBER && i + 1 < line.Count && line[i].Touches(line[i + 1]))
        {
            if (line[i + 1] is { Type: NUMBER, Text: ['.', ..] })
            {
                i++;
            }
            else if (commaJoins && line[i + 1].Type == COMMA && i + 2 < line.Count && IsDigitsAfter(line[i + 1], line[i + 2]))
            {
                i += 2;
            }
            else
            {
                break;
            }
        }

        return i;
    }

    private static bool IsDigitsAfter(Token comma, Token next) =>
        next.Type == NUMBER && next.Text[0] != '.' && comma.Touches(next);
}
