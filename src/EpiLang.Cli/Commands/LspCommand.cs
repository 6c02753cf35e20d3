namespace EpiLang.Cli;

internal sealed class LspCommand : Command
{
    public LspCommand(Terminal terminal)
        : base("lsp", "Serve an editor by the Language Server Protocol, on standard input and output")
    {
        // Clients add this flag to say what is the only way here.
        Options.Add(new Option<bool>("--stdio") { Hidden = true });
        SetAction(_ => (int)Serve(terminal));
    }

    private static ExitCode Serve(Terminal terminal) =>
        LanguageServer.Server.RunAsync(terminal.OpenInput(), terminal.Output, File.ReadAllBytes).GetAwaiter().GetResult()
            ? ExitCode.Success
            : ExitCode.Failure;
}
