using System.Globalization;
using System.Text;
using System.Text.Json;
using EpiLang.Cli;

namespace EpiLang.Tests.Support;

/// <summary>One run of the command line, in this process.</summary>
internal sealed record Run(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Succeeded().Output).RootElement;

    public string Header => Output.Split('\n')[0];

    public List<double[]> Rows =>
        [
            .. Succeeded()
                .Output.TrimEnd()
                .Split('\n')
                .Skip(1)
                .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()),
        ];

    public static Run Epic(params string[] arguments) => WithInput("", arguments);

    /// <summary>Runs a command on a model that is given as text.</summary>
    public static Run On(string model, string command, params string[] options) => WithInput(model, [command, "-", .. options]);

    /// <summary>Runs a command line in a process of its own, as a user would in a folder.</summary>
    public static Run InFolder(string folder, string line) => Tool.Try(folder, "dotnet", [Program, .. Words(line)]);

    public static string Program => Path.Combine(AppContext.BaseDirectory, "epic.dll");

    /// <summary>The arguments of a line such as <c>epic r0 "a b.epi"  # a comment</c>.</summary>
    public static IEnumerable<string> Words(string line) =>
        System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(line.Split(" #")[0]).Skip(1);

    public Run Succeeded()
    {
        Assert.True(ExitCode == 0, Error);
        Assert.DoesNotContain("is withdrawn", Output + Error, StringComparison.Ordinal);
        return this;
    }

    private static Run WithInput(string input, string[] arguments)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter { NewLine = "\n" };
        var exitCode = EpiLang.Cli.Epic.Run(
            arguments,
            new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error)
        );
        return new Run(exitCode, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }
}
