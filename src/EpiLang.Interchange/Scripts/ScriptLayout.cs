using System.Text;

namespace EpiLang.Interchange;

/// <summary>Statements, lists and comments of a script. All text from a model enters a script through here.</summary>
internal sealed class ScriptLayout(Dialect dialect)
{
    private const int Width = 96;
    private const int NumbersInLine = 10;
    private const string Indent = "    ";

    public static string Indented(string line) => Indent + line.Replace("\n", "\n" + Indent);

    /// <summary>A string literal, which the three languages escape alike.</summary>
    public static string Quoted(string text) =>
        $"\"{string.Concat(text.Where(letter => !char.IsControl(letter))).Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    public string Comment(string? text) => EpiNames.OneLine(text) is { } line ? $"{dialect.Comment} {line}" : "";

    public string Remarked(string code, string? remark) => $"{code}  {Comment(remark)}".TrimEnd();

    public string Assign(string target, string value) => Dialect.Fill(dialect.Assignment, target, Enclosed(value));

    public string Entry(string array, params int[] position) =>
        Dialect.Fill(dialect.Entry, array, string.Join(", ", position.Select(i => i + dialect.FirstIndex)));

    public string Return(string value) => Dialect.Fill(dialect.Return, Enclosed(value));

    /// <summary>A list with an item to a line.</summary>
    public string Column(IEnumerable<(string Code, string? Remark)> items)
    {
        var all = items.ToList();
        var lines = all.Select(
            (item, i) => Remarked(Wrapped(item.Code) + (i + 1 < all.Count ? dialect.List[1] : ""), item.Remark)
        );
        return $"{dialect.List[0]}\n{string.Concat(lines.Select(line => Indented(line) + "\n"))}{dialect.List[2]}";
    }

    /// <summary>A list with many items to a line.</summary>
    public string Row(IEnumerable<string> items)
    {
        var lines = items.Chunk(NumbersInLine).Select(line => string.Join(", ", line));
        return dialect.List[0] + string.Join($",{dialect.Continuation}\n{Indent}", lines) + dialect.List[2];
    }

    private string Enclosed(string value) => value.Contains('\n') || Wrapped(value) == value ? value : $"({Wrapped(value)})";

    // A line breaks after the sign of a sum, as R would take a line that ends without one as complete.
    private string Wrapped(string code)
    {
        var (text, lineStart) = (new StringBuilder(), 0);
        foreach (var piece in System.Text.RegularExpressions.Regex.Split(code, "(?<= [-+]) "))
        {
            if (text.Length > 0 && text.Length - lineStart + piece.Length >= Width)
            {
                lineStart = text.Append(dialect.Continuation).Append('\n').Length;
                text.Append(Indent).Append(piece);
            }
            else
            {
                text.Append(text.Length > 0 ? " " : "").Append(piece);
            }
        }

        return text.ToString();
    }
}
