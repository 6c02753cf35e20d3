using EpiLang.Reports;

namespace EpiLang.Cli;

internal sealed class DiagramCommand : ModelCommand
{
    private static readonly string[] Formats = [.. PictureFile.Formats, "dot", "gv"];

    private readonly Option<string> format = new("--format")
    {
        HelpName = "svg|png|tikz|dot",
        Description = "The format [default: by the extension of --out, or svg]",
    };

    private readonly LanguageFlag language = new("the diagram's note");

    public DiagramCommand(Terminal terminal)
        : base("diagram", "Draw the flow diagram", terminal) => AddOptions(format, language.Option);

    protected override ExitCode Run(ParseResult parsed)
    {
        var chosen = parsed.GetValue(format)
            ?? (WritesToFile(parsed) ? PictureFile.FormatOf(Out.Name, parsed.GetValue(Out)!, Formats) : "svg");
        if (!Formats.Contains(chosen))
        {
            throw CliErrors.BadOption(format.Name, chosen, "choose svg, png, tikz or dot");
        }

        if (
            Path.GetExtension(parsed.GetValue(Out)) is ".svg" or ".png"
            && !parsed.GetValue(Out)!.EndsWith(chosen, StringComparison.Ordinal)
        )
        {
            throw CliErrors.Conflict("`--format` contradicts the extension of `--out`", "leave out `--format`");
        }

        if (chosen == "png" && WritesToScreen(parsed))
        {
            throw CliErrors.Conflict("a PNG cannot be shown in the terminal", "add `--out diagram.png`");
        }

        var graph = new FlowGraph(LoadModel(parsed));
        var bytes = chosen is "dot" or "gv"
            ? Terminal.Utf8.GetBytes(DotWriter.Write(graph))
            : PictureFile.Encode(new FlowDiagram(graph).Draw(language.Read(parsed)), chosen);
        WriteResult(parsed, stream => stream.Write(bytes));
        return ExitCode.Success;
    }
}
