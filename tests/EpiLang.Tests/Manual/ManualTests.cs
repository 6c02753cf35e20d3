using System.Text.RegularExpressions;
using EpiLang.Cli;

namespace EpiLang.Tests.Manual;

/// <summary>In the manual, a block marked <c>epi</c> is a model, <c>sh</c> holds commands, and <c>text</c> is part of their output.</summary>
public sealed class ManualTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Pages =>
        [.. Page.Paths.Where(path => !path.EndsWith("diagnostics.md", StringComparison.Ordinal))];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Pages))]
    public void What_a_page_shows_runs_as_written(string path)
    {
        ((string[])["models", "models/data", "examples"]).ToList().ForEach(scratch.CopyIn);
        var (model, output) = ("", "");
        foreach (var (language, code) in Page.Of(path).Blocks)
        {
            switch (language)
            {
                case "epi":
                    // The tutorial builds one file up.
                    model = (path.Contains("tutorial") ? model : "") + code;
                    Assert.Equal(
                        "",
                        Run.Epic(model.Contains("expect") ? "verify" : "check", scratch.Write("flu.epi", model)).Succeeded().Error
                    );
                    break;
                case "sh":
                    output = string.Concat(code.Split('\n').Where(line => line.Length > 0).Select(RunLine));
                    break;
                case "text":
                    Assert.All(code.Split('\n'), line => Assert.Contains(line, output));
                    break;
            }
        }

        Assert.All(Regex.Matches(Page.Of(path).Text, @"\]\(([^)#:]*)(#[^)]*)?\)"), link => CheckLink(path, link));
    }

    [Fact]
    public void Every_command_has_examples_in_its_help_and_they_run()
    {
        scratch.Write("cases.csv", Page.Of("docs/diagnostics.md").Blocks[0].Code);
        var commands = Epic.Commands(new Terminal(() => Stream.Null, Stream.Null, TextWriter.Null))
            .Subcommands.Select(command => command.Name);
        Assert.Equal(commands.Order(), HelpWithExamples.Examples.Keys.Order());

        foreach (var (command, examples) in HelpWithExamples.Examples)
        {
            Assert.Contains(
                $"Examples:\n  epic {command} {examples[0]}".TrimEnd(),
                Run.Epic(command, "--help").Succeeded().Output
            );

            // These two serve until they are stopped, and have tests of their own.
            examples
                .Where(_ => command is not ("explore" or "lsp"))
                .ToList()
                .ForEach(example => RunLine($"epic {command} {example}"));
        }
    }

    private static void CheckLink(string page, Match link)
    {
        var target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value);
        Assert.True(Path.Exists(Path.Combine(Repository.Root, target)), $"{target} is missing");
        if (link.Groups[2].Success)
        {
            var headings = Regex
                .Matches(Page.Of(target).Text, "^#+ (.*)", RegexOptions.Multiline)
                .Select(heading => heading.Groups[1].Value);
            Assert.Contains(
                link.Groups[2].Value[1..],
                headings.Select(heading => Regex.Replace(heading.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'))
            );
        }
    }

    private string RunLine(string line) => Run.InFolder(scratch.Folder, line).Succeeded().Output;
}
