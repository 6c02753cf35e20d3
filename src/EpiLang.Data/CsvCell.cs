using System.Text.RegularExpressions;

namespace EpiLang.Data;

/// <summary>Writes a text as one cell of a CSV file.</summary>
internal static partial class CsvCell
{
    public static string Of(string text)
    {
        var safe = HiddenFormula().Replace(text, "$0'");
        return safe.Any(letter => letter is ',' or '"' or '\n' or '\r') ? $"\"{safe.Replace("\"", "\"\"")}\"" : safe;
    }

    // A name starts with a letter. But a spreadsheet that parts cells at semicolons or tabs could start one inside a label, and
    // take that for a formula (OWASP, CSV Injection).
    [GeneratedRegex("[;\t][ \"]*(?=[-=+@])")]
    private static partial Regex HiddenFormula();
}
