using System.CommandLine.Help;
using EpiLang.Algebra;

namespace EpiLang.Cli;

/// <summary>
/// The <c>epic</c> command: parses the arguments, runs one subcommand, and turns each way of failing into its exit code.
/// </summary>
internal static class Epic
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            using var outputs = new OutputLedger(terminal);
            return (int)outputs.Conclude(Dispatch(arguments, terminal));
        }
        catch (ModelException exception)
        {
            terminal.Report(exception.Diagnostics);
            terminal.Error.Write(
                terminal.ShowsProgress ? $"For more, run `epic explain {exception.Diagnostics[^1].Code}`.\n" : ""
            );
            return (int)ExitCode.Failure;
        }
        catch (InterruptedException exception)
        {
            terminal.Error.WriteLine(exception.Message);
            return (int)ExitCode.Interrupted;
        }
        catch (ClosedPipeException)
        {
            return (int)ExitCode.ClosedPipe;
        }
        catch (Exception exception) when (exception.GetBaseException() is BudgetExceededException or OutOfMemoryException)
        {
            terminal.Report([CliErrors.OutOfRoom(isMemory: exception.GetBaseException() is OutOfMemoryException)]);
            return (int)ExitCode.Failure;
        }
        catch (UsageException exception)
        {
            terminal.Report(exception.Diagnostics);
            return (int)ExitCode.Usage;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            terminal.Report([CliErrors.CannotWrite("the output", exception)]);
            return (int)ExitCode.Failure;
        }
        catch (Exception exception)
        {
            terminal.Error.WriteLine(BugReport(exception));
            return (int)ExitCode.Bug;
        }
    }

    public static string BugReport(Exception exception) =>
        $"epic has a bug. Please report it, with the model and this text:\n{exception}";

    public static RootCommand Commands(Terminal terminal)
    {
        var root = new RootCommand("EpiLang: R0, equilibria and fast simulation from the flows of an epidemic model.")
        {
            new NewCommand(terminal),
            new CheckCommand(terminal),
            new CompileCommand(terminal),
            new R0Command(terminal),
            new AnalyzeCommand(terminal),
            new VerifyCommand(terminal),
            new ThresholdCommand(terminal),
            new BifurcationCommand(terminal),
            new SimulateCommand(terminal),
            new SweepCommand(terminal),
            new SensitivityCommand(terminal),
            new FitCommand(terminal),
            new DiagramCommand(terminal),
            new ReportCommand(terminal),
            new ExploreCommand(terminal),
            new ImportCommand(terminal),
            new ExportCommand(terminal),
            new FmtCommand(terminal),
            new ExplainCommand(terminal),
            new LspCommand(terminal),
            new CompletionCommand(terminal),
        };
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        return root;
    }

    private static ExitCode Dispatch(string[] arguments, Terminal terminal)
    {
        var root = Commands(terminal);
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction || UnknownOption(parsed) is not null)
        {
            var command = parsed.CommandResult.Command;
            throw new UsageException(
                CliErrors.BadArguments(Problem(parsed, root), command == root ? "epic" : $"epic {command.Name}")
            );
        }

        using var help = new StringWriter();
        var exitCode = (ExitCode)
            parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = help,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
        terminal.Write(help.ToString());
        return exitCode;
    }

    // The parser takes a mistyped option for a file, where a command accepts one.
    private static string? UnknownOption(ParseResult parsed) =>
        parsed
            .CommandResult.Children.OfType<System.CommandLine.Parsing.ArgumentResult>()
            .SelectMany(argument => argument.Tokens.Select(token => token.Value))
            .Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal) && parsed.Action is not HelpWithExamples);

    private static string Problem(ParseResult parsed, RootCommand root)
    {
        var command = parsed.CommandResult.Command;
        if (UnknownOption(parsed) is { } option)
        {
            return $"there is no option `{option}`{Suggestion(option, command.Options.Select(known => known.Name))}";
        }

        return command == root && parsed.UnmatchedTokens is [var word, ..]
                ? $"there is no command `{word}`{Suggestion(word, root.Subcommands.Select(known => known.Name))}"
            : command == root ? $"a command is needed: {Prose.List(root.Subcommands.Select(known => known.Name), "or")}"
            : parsed.Errors[0].Message;
    }

    private static string Suggestion(string word, IEnumerable<string> known) =>
        Spelling.Nearest(word, known) is { } nearest ? $"; did you mean `{nearest}`?" : "";
}
