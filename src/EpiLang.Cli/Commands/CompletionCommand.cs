namespace EpiLang.Cli;

internal sealed class CompletionCommand : Command
{
    private readonly Argument<string> shell = new("SHELL") { Description = "bash, zsh, fish or powershell" };

    // The scripts call back with this.
    private readonly Option<string> line = new("--line") { Hidden = true };

    public CompletionCommand(Terminal terminal)
        : base("completion", "Print the script that lets a shell complete commands, options and a model's names")
    {
        Arguments.Add(shell);
        Options.Add(line);
        SetAction(parsed => terminal.Write(Run(parsed, terminal)));
    }

    public static ImmutableArray<string> Shells { get; } = ["bash", "zsh", "fish", "powershell"];

    private string Run(ParseResult parsed, Terminal terminal) =>
        parsed.GetRequiredValue(shell) is var name && !Shells.Contains(name)
            ? throw CliErrors.NoSuch("shell", name, Shells, $"choose {Prose.List(Shells, "or")}")
        : parsed.GetValue(line) is { } typed
            ? string.Concat(Suggestions.For(parsed.RootCommandResult.Command, typed, terminal).Select(word => word + "\n"))
        : Resources.Text($"completion.{name}");
}
