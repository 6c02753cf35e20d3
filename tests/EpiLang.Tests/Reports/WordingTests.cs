using System.Text.RegularExpressions;
using EpiLang.Reports;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EpiLang.Tests.Reports;

public class WordingTests
{
    private static readonly string[] Takers =
    [
        "Phrase.Of",
        "Of",
        "Paragraph",
        "Heading",
        "Remark",
        "Illustration",
        "Table.Head",
        "Section",
    ];

    private static readonly Lazy<SortedSet<string>> Sentences = new(() =>
        new(
            new[] { "EpiLang.Analysis", "EpiLang.Studies", "EpiLang.Reports" }
                .SelectMany(project => Directory.GetDirectories(Path.Combine(Repository.Root, "src", project)))
                .Where(folder => Path.GetFileName(folder) is not ("bin" or "obj"))
                .SelectMany(folder => Directory.GetFiles(folder, "*.cs"))
                .Concat(Directory.GetFiles(Path.Combine(Repository.Root, "src", "EpiLang.Analysis"), "*.cs"))
                .SelectMany(SentencesIn),
            StringComparer.Ordinal
        )
    );

    public static TheoryData<string> Languages => [.. Wording.Languages];

    [Theory]
    [MemberData(nameof(Languages))]
    public void A_language_has_an_entry_for_each_sentence_of_the_code_and_no_other(string language)
    {
        var entries = Wording.Of(language).Entries.Keys;
        var missing = Sentences.Value.Except(entries).Select(sentence => $"msgid \"{sentence}\"");
        var differences = missing.Concat(entries.Except(Sentences.Value).Select(entry => $"unused: {entry}")).ToList();
        Assert.True(differences.Count == 0, $"In {language}.po:\n{string.Join('\n', differences)}");
    }

    [Fact]
    public void Each_Indonesian_sentence_keeps_the_holes_and_the_code_of_its_original() =>
        Assert.All(Wording.Of("id").Entries, entry =>
        {
            Assert.NotEmpty(entry.Value);
            Assert.Equal(FixedParts(entry.Key), FixedParts(entry.Value));
        });

    [Fact]
    public void A_translation_may_reorder_holes_and_reaches_into_lists()
    {
        var wording = new Wording(
            "xx",
            new Dictionary<string, string> { ["{0} before {1}"] = "{1} `after {0}`", ["{0} and {1}"] = "{0} & {1}" }
        );
        Assert.Equal("a & b `after 2`", TerminalRenderer.Plain(wording.Say(Phrase.Of($"{2} before {new[] { "a", "b" }}"))));
    }

    private static List<string> FixedParts(string text) =>
        [.. Regex.Matches(text, @"\{\d+\}|`[^`]*`").Select(match => match.Value).Order()];

    private static IEnumerable<string> SentencesIn(string path) =>
        CSharpSyntaxTree
            .ParseText(File.ReadAllText(path))
            .GetRoot()
            .DescendantNodes()
            .OfType<InterpolatedStringExpressionSyntax>()
            .Where(text => text.Parent is ArgumentSyntax { Parent.Parent: var call } && Takers.Contains(NameOf(call)))
            .Select(FormatOf)
            .Where(format => format.Any(char.IsAsciiLetter));

    private static string NameOf(object call) =>
        (call as InvocationExpressionSyntax)?.Expression.ToString() ?? (call as ObjectCreationExpressionSyntax)?.Type.ToString();

    private static string FormatOf(InterpolatedStringExpressionSyntax text)
    {
        var holes = 0;
        return string.Concat(
            text.Contents.Select(part =>
                part is InterpolatedStringTextSyntax words ? words.TextToken.ValueText : $"{{{holes++}}}"
            )
        );
    }
}
