namespace EpiLang.Cli;

/// <summary>What may come next on a command line. Where there is nothing to suggest, the shell offers files.</summary>
internal static class Suggestions
{
    /// <param name="root">The commands.</param>
    /// <param name="line">The line up to the cursor, starting with the program's name.</param>
    /// <param name="terminal">For reading a model.</param>
    public static IEnumerable<string> For(Command root, string line, Terminal terminal)
    {
        var words = System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(line).Skip(1).ToList();
        var (before, typed) = line.EndsWith(' ') || words.Count == 0 ? (words, "") : (words[..^1], words[^1]);
        var command = root.Subcommands.FirstOrDefault(each => each.Name == before.FirstOrDefault());
        var option = command?.Options.FirstOrDefault(each => each.Name == before[^1] && each.ValueType != typeof(bool));
        var candidates =
            before.Count == 0 ? root.Subcommands.Select(each => each.Name)
            : command is null ? []
            : option is not null ? Values(command, option, before, terminal)
            : typed.StartsWith('-') ? command.Options.Where(each => !each.Hidden).Select(each => each.Name).Append("--help")
            : Operands(command);
        return candidates.Where(candidate => candidate.StartsWith(typed, StringComparison.Ordinal));
    }

    private static IEnumerable<string> Operands(Command command) =>
        command switch
        {
            ExplainCommand => DiagnosticsPage.Entries.Select(entry => entry.Code),
            CompletionCommand => CompletionCommand.Shells,
            _ => [],
        };

    private static IEnumerable<string> Values(Command command, Option option, List<string> before, Terminal terminal)
    {
        Model? Model() =>
            before.Find(word => word.EndsWith(".epi", StringComparison.Ordinal)) is { } path
                ? ModelFile.Read(path, terminal).Model
                : null;

        // In ASCII, which can be typed and which every option takes.
        IEnumerable<string> Parameters() =>
            Model()
                ?.Structure.Scope.All.Where(each => each.Kind == DeclarationKind.Parameter)
                .Select(each => Spelling.Fold(each.Name))
            ?? [];

        return option.Name switch
        {
            "--from" when command is NewCommand => NewCommand.Templates,
            "--scenario" => Model()?.Scenarios.Select(scenario => scenario.Name) ?? [],
            "--param" or "--estimate" => Parameters(),
            "--set" or "--vary" => Parameters().Select(name => name + "="),
            _ when option.HelpName is { } choices && choices.Contains('|') && !choices.Any(char.IsUpper) => choices.Split('|'),
            _ => [],
        };
    }
}
