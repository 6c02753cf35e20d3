using System.Globalization;
using System.Text;

namespace EpiLang.CodeGen;

/// <summary>Builds indented source text.</summary>
internal sealed class CodeWriter
{
    private readonly StringBuilder text = new();
    private int depth;

    /// <summary>Writes text, which may have several lines, at the current indentation.</summary>
    public void Line(string lines = "")
    {
        foreach (var line in lines.Split('\n'))
        {
            text.Append(' ', line.Length == 0 ? 0 : 4 * depth).Append(line.TrimEnd('\r')).Append('\n');
        }
    }

    public void Lines(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Line(line);
        }
    }

    /// <summary>Writes lines and then an empty one, unless there are none.</summary>
    public void Paragraph(IEnumerable<string> lines)
    {
        var before = text.Length;
        Lines(lines);
        text.Append(text.Length > before ? "\n" : "");
    }

    public void Braces(string header, Action body)
    {
        Line(header.Length == 0 ? "{" : header + "\n{");
        depth++;
        body();
        depth--;
        Line("}");
    }

    /// <summary>Writes an overriding member after an empty line.</summary>
    public void Member(string declaration) => Line($"\n/// <inheritdoc/>\npublic override {declaration}");

    public void Indented(string header, Action body)
    {
        Line(header);
        depth++;
        body();
        depth--;
    }

    public override string ToString() => text.ToString();

    /// <summary>Writes code whatever the caller's culture, some of which have a minus sign that C# does not.</summary>
    public static T Invariantly<T>(Func<T> write)
    {
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return write();
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }
}
