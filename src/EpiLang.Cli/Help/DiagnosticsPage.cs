using System.Text.RegularExpressions;

namespace EpiLang.Cli;

/// <summary>The entry of one code in the manual's page of diagnostics.</summary>
internal sealed partial record DiagnosticsPage(string Code, string Title, string Markdown)
{
    public static IEnumerable<DiagnosticsPage> Entries =>
        Entry()
            .Matches(Resources.Text("diagnostics.md"))
            .Select(match => new DiagnosticsPage(match.Groups[1].Value, match.Groups[2].Value, match.Groups[3].Value.Trim()));

    /// <summary>The entry with its examples indented and its links as plain words.</summary>
    public string ForTerminal()
    {
        var text = Fence().Replace(Markdown, block => "    " + block.Groups[1].Value.Replace("\n", "\n    "));
        return $"{Code}: {Title}\n\n{Link().Replace(text, "$1")}\n";
    }

    [GeneratedRegex(@"^### (EPI\d+): ([^\n]*)\n(.*?)(?=^##+ |\z)", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Entry();

    [GeneratedRegex(@"```\w*\n(.*?)\n```", RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\[([^\]]*)\]\([\w-]+\.md[^)]*\)")]
    private static partial Regex Link();
}
