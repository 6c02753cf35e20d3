using System.Text.RegularExpressions;

namespace EpiLang.Interchange;

/// <summary>
/// The fixed part of a script. <c>@name@</c> is a hole, whose lines are indented as it is. What stands between the lines
/// <c>@if name@</c> and <c>@end@</c> is kept only if that holds.
/// </summary>
internal static partial class Template
{
    public static string Fill(Dialect dialect, Dictionary<string, string> holes, Func<string, bool> holds)
    {
        using var reader = new StreamReader(typeof(Template).Assembly.GetManifestResourceStream($"script.{dialect.Extension}")!);
        var text = Section()
            .Replace(reader.ReadToEnd().ReplaceLineEndings("\n"), match =>
                holds(match.Groups[1].Value) ? match.Groups[2].Value : ""
            );
        return Hole()
            .Replace(text, match =>
                match.Groups[1].Value + holes[match.Groups[2].Value].Replace("\n", "\n" + match.Groups[1].Value)
            );
    }

    [GeneratedRegex(@"^@if (\w+)@\n(.*?)^@end@\n", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Section();

    [GeneratedRegex(@"(^ +)?@(\w+)@", RegexOptions.Multiline)]
    private static partial Regex Hole();
}
