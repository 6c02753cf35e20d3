using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiLang.Data;

/// <summary>
/// Reads a column of dates. Whether the day or the month comes first is learnt from the column, and never guessed.
/// </summary>
internal static partial class Dates
{
    // English and Indonesian, by their first three letters.
    private static readonly string[] Months =
    [
        "jan",
        "feb peb",
        "mar",
        "apr",
        "may mei",
        "jun",
        "jul",
        "aug agu ags agt",
        "sep",
        "oct okt",
        "nov nop",
        "dec des",
    ];

    public static bool LooksLikeDate(Cell cell) =>
        (Parse(cell.Text, dayFirst: true) ?? Parse(cell.Text, dayFirst: false)) is not null;

    /// <exception cref="TableException">A cell is no date, or the column is ambiguous.</exception>
    public static List<DateTime> Read(IReadOnlyList<Row> rows, int column, string? order)
    {
        var dayFirst = rows.Select(row => order == "mdy" ? null : Parse(row[column].Text, dayFirst: true)).ToList();
        var monthFirst = rows.Select(row => order == "dmy" ? null : Parse(row[column].Text, dayFirst: false)).ToList();
        if (dayFirst.Contains(null) && monthFirst.Contains(null))
        {
            var bad = rows[Math.Max(dayFirst.IndexOf(null), monthFirst.IndexOf(null))];
            throw new TableException(
                $"`{bad[column].Text}` on line {bad.Line} is not a date like the others",
                "write dates as 2020-03-31"
            );
        }

        if (
            !dayFirst.Contains(null)
            && !monthFirst.Contains(null)
            && rows.Where((_, i) => dayFirst[i] != monthFirst[i]).FirstOrDefault() is { } unclear
        )
        {
            throw new TableException(
                $"`{unclear[column].Text}` on line {unclear.Line} could have the day or the month first",
                "say which, with `dates = \"dmy\"` or `dates = \"mdy\"`"
            );
        }

        return (dayFirst.Contains(null) ? monthFirst : dayFirst).ConvertAll(date => date!.Value);
    }

    private static DateTime? Parse(string text, bool dayFirst)
    {
        var time = TimeOfDay().Match(text);
        var date = text[..(time.Success ? time.Index : text.Length)];
        var parts = Pieces()
            .Matches(date)
            .Select(match => match.Value)
            .Where(part => char.IsAsciiDigit(part[0]) || MonthOf(part) > 0)
            .ToList();
        var (year, month, day) = parts switch
        {
            [{ Length: 8 } compact] when compact == date && compact[..2] is "19" or "20" => (
                compact[..4],
                compact[4..6],
                compact[6..]
            ),
            [{ Length: 4 } first, var second, var third] when MonthOf(first) == 0 => (first, second, third),
            [var first, var second, { Length: 2 or 4 } third] => MonthOf(second) > 0
            || (MonthOf(first) == 0 && (dayFirst || date.Contains('.')))
                ? (third, second, first)
                : (third, first, second),
            _ => ("", "", ""),
        };
        var iso = $"{year} {(MonthOf(month) > 0 ? MonthOf(month).ToString(CultureInfo.InvariantCulture) : month)} {day}";
        return DateTime.TryParseExact(
            iso,
            ["yyyy M d", "yy M d"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var parsed
        )
            ? parsed + SinceMidnight(time)
            : null;
    }

    private static TimeSpan SinceMidnight(Match time)
    {
        int Part(int group) => time.Groups[group].Success ? int.Parse(time.Groups[group].Value, CultureInfo.InvariantCulture) : 0;

        var hour = time.Groups[4].Success ? Part(1) % 12 + (time.Groups[4].Value is "p" or "P" ? 12 : 0) : Part(1);
        return new TimeSpan(hour, Part(2), Part(3));
    }

    private static int MonthOf(string word) =>
        word.Length < 3
            ? 0
            : Array.FindIndex(Months, names => names.Split(' ').Contains(word[..3], StringComparer.OrdinalIgnoreCase)) + 1;

    [GeneratedRegex(@"[0-9]+|\p{L}+")]
    private static partial Regex Pieces();

    [GeneratedRegex(
        @"[T ] *([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:\.[0-9]+)?)? *(?:([aApP])[mM])? *(?:Z|UTC|[+-][0-9:]{2,5})?$"
    )]
    private static partial Regex TimeOfDay();
}
