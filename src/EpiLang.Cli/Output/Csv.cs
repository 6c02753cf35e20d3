using System.Buffers;

namespace EpiLang.Cli;

/// <summary>Formats tables of numbers as CSV, with the shortest digits that read back to the same double.</summary>
internal static class Csv
{
    private const int LongestNumber = 25;

    public static byte[] Header(IEnumerable<string> columns) =>
        Terminal.Utf8.GetBytes(string.Join(',', columns.Select(Quote)) + "\n");

    /// <summary>Appends whole rows, given one after another.</summary>
    public static void AppendRows(IBufferWriter<byte> buffer, ReadOnlySpan<double> values, int columns)
    {
        var text = buffer.GetSpan(values.Length * (LongestNumber + 1));
        var (length, column) = (0, 0);
        for (var i = 0; i < values.Length; i++)
        {
            length += ShortestDecimal.Write(values[i] + 0.0, text[length..]);
            column = column + 1 == columns ? 0 : column + 1;
            text[length++] = (byte)(column == 0 ? '\n' : ',');
        }

        buffer.Advance(length);
    }

    private static string Quote(string cell) =>
        cell.Any(letter => letter is ',' or '"' or '\n' or '\r') ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
}
