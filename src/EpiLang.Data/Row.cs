namespace EpiLang.Data;

/// <summary>One cell, trimmed.</summary>
/// <param name="Text">What it says.</param>
/// <param name="IsTyped">Whether a workbook stored it as a number, so that its point is certainly a decimal point.</param>
internal sealed record Cell(string Text, bool IsTyped = false)
{
    public static Cell Empty { get; } = new("");

    public bool IsEmpty => Text.Length == 0;

    public bool IsMissing =>
        IsEmpty || Text is "NA" or "N/A" or "n/a" or "na" or "NaN" or "nan" or "null" or "NULL" or "-" or "–" or "#N/A";

    /// <summary>
    /// The text as headers and labels are compared: without case, and with any run of spaces or underscores as one.
    /// </summary>
    public static string Key(string text) =>
        string.Join(
            '_',
            text.ToLowerInvariant()
                .Replace('–', '-')
                .Split([' ', '_', '\t', '\u00A0', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries)
        );
}

/// <summary>A row that is not empty.</summary>
/// <param name="Line">Its line in the file, from 1.</param>
/// <param name="Cells">Its cells, without the empty ones at its end.</param>
internal sealed record Row(int Line, IReadOnlyList<Cell> Cells)
{
    public Cell this[int column] => column < Cells.Count ? Cells[column] : Cell.Empty;

    /// <summary>The row, or null if it is empty or a comment.</summary>
    public static Row? Of(int line, List<Cell> cells)
    {
        var count = cells.FindLastIndex(cell => !cell.IsEmpty) + 1;
        return count == 0 || cells[0].Text.StartsWith("# ", StringComparison.Ordinal) ? null : new Row(line, cells[..count]);
    }
}
