using System.Text.RegularExpressions;

namespace EpiLang.Tests.Support;

/// <summary>A page of the manual.</summary>
internal sealed record Page(string Text)
{
    public static IEnumerable<string> Paths =>
        Directory
            .GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
            .Select(path => $"docs/{Path.GetFileName(path)}")
            .Append("README.md");

    public List<(string Language, string Code)> Blocks =>
        [
            .. Regex
                .Matches(Text, @"^```(\w*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)
                .Select(match => (match.Groups[1].Value, match.Groups[2].Value)),
        ];

    public static Page Of(string path) => new(File.ReadAllText(Path.Combine(Repository.Root, path)).ReplaceLineEndings("\n"));
}
