using EpiLang.Reports;

namespace EpiLang.Cli;

/// <summary>A command whose result is a document, which it can give as text, LaTeX or JSON.</summary>
internal abstract class DocumentCommand : ModelCommand
{
    private readonly Option<bool> json = new("--json") { Description = "Give the result as JSON" };
    private readonly Option<bool> latex = new("--latex") { Description = "Give the result as LaTeX, ready to paste" };

    protected DocumentCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal) => AddOptions(json, latex);

    protected Option<bool> Json => json;

    protected Option[] Formats => [json, latex];

    protected bool IsFormatChosen(ParseResult parsed) => parsed.FirstGiven(Formats) is not null;

    /// <summary>Writes the result in the chosen form. JSON has no place for the notes, so they go to standard error.</summary>
    protected void WriteDocument(ParseResult parsed, Func<List<Block>> document, Func<string> asJson, IEnumerable<string> notes)
    {
        var renderer = new TerminalRenderer(Terminal.Width, Terminal.ColourInOutput && !WritesToFile(parsed));
        var text = (parsed.GetValue(json), parsed.GetValue(latex)) switch
        {
            (true, true) => throw CliErrors.Conflict("`--json` and `--latex` cannot be used together", "choose one"),
            (true, _) => asJson(),
            (_, true) => LatexRenderer.Part(document()),
            _ => renderer.Render(document()),
        };
        WriteResult(parsed, text);
        foreach (var note in parsed.GetValue(json) ? notes : [])
        {
            Terminal.Error.WriteLine($"note: {note}");
        }
    }
}
