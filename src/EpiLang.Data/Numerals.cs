namespace EpiLang.Data;

/// <summary>
/// Reads the numbers of one table. Whether its decimal mark is a point or a comma is learnt from the numbers that can be
/// read in only one way; where there are none, a number such as 1,234 is an error and never a guess.
/// </summary>
internal sealed class Numerals
{
    private readonly char? mark;

    /// <param name="cells">The cells below the header.</param>
    /// <param name="stated">The mark that the user gave.</param>
    /// <param name="commasDelimit">Whether commas separate the cells, which makes a lone point a decimal point.</param>
    public Numerals(IEnumerable<Cell> cells, string? stated, bool commasDelimit)
    {
        var numbers = cells.Where(cell => !cell.IsTyped && LooksNumeric(cell)).Select(cell => Bare(cell.Text)).ToList();
        var evidence = numbers.Select(OnlyMark).FirstOrDefault(found => found is not null);
        mark = stated?[0] ?? evidence ?? (commasDelimit && !numbers.Exists(number => number.Contains(',')) ? '.' : null);
    }

    public static bool LooksNumeric(Cell cell) =>
        Bare(cell.Text) is var text && (Plain(text, '.') ?? Plain(text, ',')) is not null;

    /// <summary>The number in the form <c>-1234.5e-2</c>.</summary>
    /// <exception cref="TableException">It is no number, or is ambiguous.</exception>
    public string Read(Cell cell, int line)
    {
        var text = Bare(cell.Text);
        var (withPoint, withComma) = (Plain(text, '.'), Plain(text, ','));
        return (cell.IsTyped ? '.' : mark, withPoint, withComma) switch
        {
            (_, null, null) => throw new TableException(
                cell.IsEmpty ? $"line {line} lacks a number" : $"`{cell.Text}` on line {line} is not a number",
                "write a number there, or choose another column"
            ),
            ('.', not null, _) => withPoint,
            (',', _, not null) => withComma,
            (null, _, _) when withPoint == withComma => withPoint!,
            (null, _, _) => throw new TableException(
                $"`{cell.Text}` on line {line} could be {withPoint} or {withComma}",
                "say which mark is the decimal one, with `decimal = \".\"` or `decimal = \",\"`"
            ),
            _ => throw new TableException(
                $"`{cell.Text}` on line {line} does not have the decimal mark `{mark}` of the other numbers",
                "write all numbers in one way"
            ),
        };
    }

    private static string Bare(string text) =>
        text.AsSpan().ContainsAnyExceptInRange('(', 'e')
            ? string.Concat(text.Where(letter => letter is not (' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’')))
                .Replace('−', '-')
            : text;

    private static char? OnlyMark(string text) =>
        (Plain(text, '.'), Plain(text, ',')) switch
        {
            (not null, null) => '.',
            (null, not null) => ',',
            _ => null,
        };

    /// <summary>The number if it is well formed with this decimal mark, the other one grouping thousands; else null.</summary>
    private static string? Plain(string text, char decimalMark)
    {
        var isPercent = text.EndsWith('%');
        var sign = text.StartsWith('-') ? "-" : "";
        var parts = text[(text is ['-' or '+', ..] ? 1 : 0)..^(isPercent ? 1 : 0)].Split('e', 'E');
        var halves = parts[0].Split(decimalMark);
        var groups = halves[0].Split(decimalMark == '.' ? ',' : '.');
        var (whole, fraction) = (string.Concat(groups), halves.Length > 1 ? halves[1] : "");
        var isGrouped =
            groups.Length == 1
            || (groups[0] is [>= '1' and <= '9', ..] && groups[0].Length <= 3 && groups[1..].All(group => group.Length == 3));
        var exponent =
            parts.Length == 2 ? parts[1]
            : isPercent ? "-2"
            : null;
        var isWellFormed =
            parts.Length <= (isPercent || groups.Length > 1 ? 1 : 2)
            && halves.Length <= 2
            && isGrouped
            && IsDigits(whole + fraction)
            && (exponent is null || IsDigits(exponent is ['-' or '+', ..] ? exponent[1..] : exponent));
        return isWellFormed
            ? sign + whole + (fraction.Length > 0 ? "." + fraction : "") + (exponent is null ? "" : "e" + exponent)
            : null;
    }

    private static bool IsDigits(string text) => text.Length > 0 && !text.AsSpan().ContainsAnyExceptInRange('0', '9');
}
