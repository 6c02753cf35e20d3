using Sylvan.Data.Csv;

namespace EpiLang.Data;

/// <summary>Splits delimited text into rows, finding the delimiter from the text.</summary>
internal static class DelimitedText
{
    private const int SampleRows = 50;
    private const char Mark = '\u0001';

    // A comma comes last, because it may also be a decimal comma within the cells that another delimiter makes.
    private static readonly char[] Delimiters = ['\t', ';', '|', ','];

    public static (List<Row> Rows, char Delimiter) Read(string text)
    {
        text = text.ReplaceLineEndings("\n");
        if (text is ['s', 'e', 'p', '=', var stated, '\n', ..])
        {
            return ([.. Split(text[5..], stated)], stated);
        }

        var delimiter = Delimiters.FirstOrDefault(candidate => SplitsMostRows(text, candidate), ',');
        var rows = Split(text, delimiter).ToList();
        return IsOneColumnWithDecimalCommas(rows) && delimiter == ',' ? ([.. Split(text, ';')], ';') : (rows, delimiter);
    }

    private static bool SplitsMostRows(string text, char delimiter)
    {
        try
        {
            var sample = text.Contains(delimiter) ? Split(text, delimiter).Take(SampleRows).ToList() : [];
            return sample.Count > 0 && sample.Count(row => row.Cells.Count > 1) * 2 >= sample.Count;
        }
        catch (TableException)
        {
            return false;
        }
    }

    // A header of one word over rows such as 0,5.
    private static bool IsOneColumnWithDecimalCommas(List<Row> rows) =>
        rows is [{ Cells: [var header] }, _, ..]
        && !Numerals.LooksNumeric(header)
        && rows.Skip(1)
            .All(row => row.Cells.Count <= 2 && row.Cells.All(cell => cell.Text.TrimStart('-').All(char.IsAsciiDigit)));

    private static IEnumerable<Row> Split(string text, char delimiter)
    {
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = delimiter,
            CsvStyle = CsvStyle.Lax,
            MaxBufferSize = int.MaxValue,
        };

        // The reader takes its width from the first line and passes over empty ones, so each line is given a first cell to count by.
        var numbered = string.Join('\n', Numbered(text, delimiter));
        using var reader = Guarded(() => CsvDataReader.Create(new StringReader(numbered), options));
        while (Guarded(reader.Read))
        {
            var cells = new List<Cell>();
            for (var i = 1; i < reader.RowFieldCount; i++)
            {
                cells.Add(new Cell(Unquoted(reader.GetString(i).Trim().Trim('\u200B', '\uFEFF', '\u001A'))));
            }

            if (Row.Of(Guarded(() => LineNumber(reader.GetString(0))), cells) is { } row)
            {
                yield return row;
            }
        }
    }

    private static IEnumerable<string> Numbered(string text, char delimiter)
    {
        var isInQuotes = false;
        var number = 0;
        foreach (var line in text.Split('\n'))
        {
            number++;
            yield return isInQuotes ? line : FormattableString.Invariant($"{Mark}{number}{delimiter}{line}");
            isInQuotes ^=
                line.Count('"') % 2 == 1
                && (isInQuotes || line.StartsWith('"') || line.Contains($"{delimiter}\"", StringComparison.Ordinal));
        }
    }

    // A row without its number began inside what we took for a quotation, and the reader did not.
    private static int LineNumber(string cell) =>
        cell is [Mark, .. var digits] && int.TryParse(digits, System.Globalization.CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new FormatException("a quotation mark stands inside a cell");

    // Quotes after a space, as in `a, "b"`, are left on by the reader.
    private static string Unquoted(string cell) => cell is ['"', .., '"'] ? cell[1..^1].Trim() : cell;

    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (FormatException exception)
        {
            throw new TableException(
                $"it is not a well-formed table ({exception.Message})",
                "look for a quotation mark that is not closed"
            );
        }
    }
}
