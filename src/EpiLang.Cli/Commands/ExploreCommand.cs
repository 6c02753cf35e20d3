using System.ComponentModel;
using System.Diagnostics;
using EpiLang.Reports;
using EpiLang.Studies;

namespace EpiLang.Cli;

internal sealed class ExploreCommand : ModelCommand
{
    // A wild value must not hold the page up for long.
    private const long MostSteps = 1_000_000;

    private readonly LanguageFlag language = new("the page");
    private readonly SolverFlags solver = new();
    private readonly Option<string> port = new("--port")
    {
        HelpName = "N",
        Description = "The port on 127.0.0.1 [default: any free one]",
    };
    private readonly Option<bool> noOpen = new("--no-open") { Description = "Do not open a browser" };
    private readonly Option<string[]> outputs = new("--output")
    {
        HelpName = "LIST",
        Description = "The curves [default: the compartments]",
    };

    public ExploreCommand(Terminal terminal)
        : base("explore", "Open a live page with a slider for each parameter", terminal)
    {
        Options.Remove(Out);
        AddOptions([port, noOpen, outputs, language.Option, .. solver.Options]);
    }

    protected override ExitCode Run(ParseResult parsed)
    {
        var path = ModelPath(parsed);
        if (path == InputFile.StandardInput)
        {
            throw CliErrors.Conflict(
                "`explore` watches a file, so it cannot read standard input",
                "save the model, and name its file"
            );
        }

        var options = new SimulationOptions
        {
            Until = solver.Until(parsed),
            Outputs = parsed.Joined(outputs),
            Solver = solver.Solver(parsed) with { MaxSteps = MostSteps },
        };
        var file = new WatchedModel(path, Terminal);
        file.Refresh();

        // Errors in the model are for the page to show, but a file that is not there is a mistake in the command.
        var scenario =
            file.Result.Model is { } model ? WithChosenValues(parsed, model).ScenarioName
            : File.Exists(path) ? null
            : throw new ModelException(file.Result.Diagnostics);
        WarnOfSizes(file.Result.Model is { } written ? WithChosenValues(parsed, written) : null, "a size has no slider");
        var explorer = new Explorer(file, new LiveView(language.Read(parsed), options, Compile), scenario, each =>
            WithSettings(parsed, each)
        );
        using var server = new LocalServer(explorer, parsed.Count(port, ushort.MaxValue));
        using var interruption = new Interruption(Terminal.Stop);
        Terminal.Write($"{server.Address}\n");
        Terminal.Error.WriteLine($"The page follows {path} as you save it. Ctrl-C stops.");
        if (Terminal.OutputIsScreen && !parsed.GetValue(noOpen))
        {
            OpenBrowser(server.Address);
        }

        server.Serve(Terminal.Error, interruption.Token);
        return ExitCode.Success;
    }

    private static void OpenBrowser(string address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            // The address is on the screen.
        }
    }
}
