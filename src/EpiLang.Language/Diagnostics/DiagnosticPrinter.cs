using System.Globalization;

namespace EpiLang.Language;

/// <summary>Lays out a diagnostic for a terminal. The first line has the form that editors and build tools recognise.</summary>
internal static class DiagnosticPrinter
{
    // A longer line is shown only around the marked span.
    private const int Context = 100;

    public static string Print(Diagnostic diagnostic, bool colour)
    {
        var (word, tint) = diagnostic.Severity switch
        {
            Severity.Error => ("error", "1;31"),
            Severity.Warning => ("warning", "1;33"),
            _ => ("note", "1;36"),
        };
        var place = diagnostic.Span is null ? "" : $"{diagnostic.Span}: ";
        var lines = new List<string> { $"{place}{Paint($"{word} {diagnostic.Code}", tint)}: {Visible(diagnostic.Message)}" };
        if (diagnostic.Span is { } span)
        {
            var number = span.Line.ToString(CultureInfo.InvariantCulture).PadLeft(4);
            var (before, marked, after) = Excerpt(span);
            var marks = new string('^', Math.Max(1, Width(marked)));
            lines.Add($"{number} | {before}{marked}{after}");
            lines.Add($"{new string(' ', number.Length)} | {new string(' ', Width(before))}{Paint(marks, tint)}");
        }

        lines.Add($"  {Paint("fix", "1;36")}: {Visible(diagnostic.Fix)}");
        return string.Join('\n', lines);

        string Paint(string text, string code) => colour ? $"\e[{code}m{text}\e[0m" : text;
    }

    private static (string Before, string Marked, string After) Excerpt(TextSpan span)
    {
        var line = Visible(span.Source.LineText(span.Line - 1));
        var start = Math.Min(span.Start - span.Source.StartOfLine(span.Line - 1), line.Length);
        var end = Math.Min(start + Math.Min(span.End - span.Start, Context), line.Length);
        var before = start > Context ? "…" + line[(start - Context / 2)..start] : line[..start];
        var after = line.Length - end > Context ? line[end..(end + Context / 2)] + "…" : line[end..];
        return (before, line[start..end], after);
    }

    // A control character in a model must not reach the terminal.
    private static string Visible(string text) =>
        string.Concat(
            text.Select(letter =>
                letter == '\t' ? ' '
                : char.IsControl(letter) ? '\uFFFD'
                : letter
            )
        );

    private static int Width(string text) => new StringInfo(text).LengthInTextElements;
}
