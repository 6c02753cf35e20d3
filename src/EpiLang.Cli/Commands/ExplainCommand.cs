namespace EpiLang.Cli;

internal sealed class ExplainCommand : Command
{
    private readonly Argument<string?> code = new("CODE")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "A code such as EPI201; without it, all are listed",
    };

    public ExplainCommand(Terminal terminal)
        : base("explain", "Say what an error or a warning means, with an example and its correction")
    {
        Arguments.Add(code);
        SetAction(parsed => terminal.Write(parsed.GetValue(code) is { } asked ? Explanation(asked) : Listing()));
    }

    private static string Listing() => string.Concat(DiagnosticsPage.Entries.Select(entry => $"{entry.Code}  {entry.Title}\n"));

    private static string Explanation(string asked)
    {
        var wanted = asked.All(char.IsAsciiDigit) ? "EPI" + asked : asked.ToUpperInvariant();
        return DiagnosticsPage.Entries.FirstOrDefault(entry => entry.Code == wanted)?.ForTerminal()
            ?? throw CliErrors.NoSuch("code", asked, [], "run `epic explain` to list the codes");
    }
}
