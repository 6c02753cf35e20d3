using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace EpiLang.Data;

/// <summary>Reads the rows of one sheet of an Excel workbook.</summary>
internal static class Workbook
{
    /// <summary>Whether the bytes start as an <c>.xlsx</c> or an <c>.xls</c> file does.</summary>
    public static bool Is(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<Row> Read(byte[] bytes, string? sheet)
    {
        var sheets = Sheets(bytes).Where(pair => pair.Value.Count > 0).ToList();
        var chosen = sheets.FindAll(pair => sheet is null || Cell.Key(pair.Key) == Cell.Key(sheet));
        var names = string.Join(", ", sheets.Select(pair => $"\"{pair.Key}\""));
        return chosen.Count == 1 || sheets.Count == 0
            ? chosen.FirstOrDefault().Value ?? []
            : throw new TableException(
                sheet is null ? $"it has several sheets: {names}" : $"it has no sheet \"{sheet}\", only {names}",
                $"choose one, as in `sheet = \"{sheets[0].Key}\"`"
            );
    }

    private static Dictionary<string, List<Row>> Sheets(byte[] bytes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            var sheets = new Dictionary<string, List<Row>>();
            do
            {
                var rows = sheets[reader.Name] = [];
                for (var line = 1; reader.Read(); line++)
                {
                    var row = Row.Of(line, [.. Enumerable.Range(0, reader.FieldCount).Select(i => CellOf(reader.GetValue(i)))]);
                    rows.AddRange(row is null ? [] : [row]);
                }
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            // The library throws many kinds of exception for a damaged file.
            throw new TableException(
                $"it cannot be read as a workbook ({exception.Message})",
                "save it again as .xlsx, without a password, or as CSV"
            );
        }
    }

    private static Cell CellOf(object? value) =>
        value switch
        {
            null => Cell.Empty,
            DateTime date => new Cell(date.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)),
            double or int => new Cell(FormattableString.Invariant($"{value}"), IsTyped: true),
            _ => new Cell(FormattableString.Invariant($"{value}").Trim()),
        };
}
