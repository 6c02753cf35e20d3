using System.Text.RegularExpressions;
using EpiLang.Cli;

namespace EpiLang.Tests.Manual;

public sealed class DiagnosticsPageTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> WithExamples =>
        [.. DiagnosticsPage.Entries.Where(entry => entry.Markdown.Contains("\nWrong")).Select(entry => entry.Code)];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_code_has_an_entry_and_every_entry_a_code()
    {
        var sources = Directory
            .GetFiles(Path.Combine(Repository.Root, "src"), "*.cs", SearchOption.AllDirectories)
            .Select(File.ReadAllText);
        var codes = sources
            .SelectMany(text => Regex.Matches(text, @"\b(?:Error|Warning)\(\s*(\d{3}),"))
            .Select(match => $"EPI{match.Groups[1]}");

        Assert.Equal(codes.Distinct().Order(StringComparer.Ordinal), DiagnosticsPage.Entries.Select(entry => entry.Code));
    }

    [Theory]
    [MemberData(nameof(WithExamples))]
    public void The_wrong_example_gives_the_code_and_the_corrected_one_nothing(string code)
    {
        scratch.Write("cases.csv", Page.Of("docs/diagnostics.md").Blocks[0].Code);
        Run.Epic("new", scratch["flu"], "--from", "sir").Succeeded();
        var parts = Regex.Split(DiagnosticsPage.Entries.Single(entry => entry.Code == code).Markdown, @"\n(?=Wrong|Corrected)");
        var command = "epic check model.epi";

        Assert.Contains($" {code}: ", Try(parts[1], ref command).Error);
        var corrected = Try(parts[2], ref command).Succeeded();
        Assert.False(
            corrected.Error.Contains(code.StartsWith("EPI54", StringComparison.Ordinal) ? code : " EPI"),
            corrected.Error
        );
    }

    [Fact]
    public void Explain_serves_the_page()
    {
        var text = Run.Epic("explain", "epi103").Succeeded().Output;

        Assert.StartsWith("EPI103: A missing operator\n", text);
        Assert.Contains("\n    I -> 0 @ 0.1*I\n", text);
        Assert.Equal(text, Run.Epic("explain", "103").Output);
        Assert.Equal(2, Run.Epic("explain", "EPI999").ExitCode);
    }

    private Run Try(string example, ref string command)
    {
        command = Regex.Match(example, "^.*`(epic .*)`") is { Success: true } match ? match.Groups[1].Value : command;
        new Page(example).Blocks.ForEach(block => scratch.Write($"model.{block.Language}", block.Code));
        return Run.Epic([
            .. Run.Words(command).Select(word => Regex.IsMatch(word, @"\.(epi|xml|csv|svg|txt)$") ? scratch[word] : word),
        ]);
    }
}
