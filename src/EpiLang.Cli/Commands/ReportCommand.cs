using EpiLang.Analysis;
using EpiLang.Reports;
using EpiLang.Studies;

namespace EpiLang.Cli;

internal sealed class ReportCommand : ModelCommand
{
    private static readonly string[] Formats = ["html", "htm", "tex", "md"];

    private readonly LanguageFlag language = new("the report");
    private readonly SolverFlags solver = new();

    public ReportCommand(Terminal terminal)
        : base("report", "Write the whole analysis as a document, with its figures", terminal)
    {
        (Out.HelpName, Out.Description) = (
            "X.html|.tex|.md",
            "The document [default: the model's file name with .html, in this folder]"
        );
        AddOptions([language.Option, .. solver.Options]);
    }

    protected override ExitCode Run(ParseResult parsed)
    {
        var stem = ModelPath(parsed) == InputFile.StandardInput ? "report" : Path.GetFileNameWithoutExtension(ModelPath(parsed));
        var path = parsed.GetValue(Out) ?? stem + ".html";
        var (format, wording) = (PictureFile.FormatOf(Out.Name, path, Formats), language.Read(parsed));
        var options = new SimulationOptions { Until = solver.Until(parsed), Solver = solver.Solver(parsed) };
        var written = LoadAsWritten(parsed);
        WholeFile.Check(path);
        var report = new Report(ModelAnalysis.Of(WithChosenValues(parsed, written)), options, Compile);
        var document = report.Document(WithSettings(parsed, written), name => WithSettings(parsed, written.WithScenario(name)));
        var text = format switch
        {
            "tex" => LatexRenderer.Whole(document, wording),
            "md" => new MarkdownRenderer((number, drawing) => WriteFigure(path, number, drawing)).Render(document, wording),
            _ => new HtmlRenderer(wording).Whole(document),
        };
        Terminal.Report(report.Warnings.Distinct().Select(reason => reason with { Severity = Severity.Warning }));
        Terminal.Report(TrueAtStart.Warnings(WithChosenValues(parsed, written)));
        Terminal.Write($"wrote {WholeFile.Write(path, text)}\n");
        return ExitCode.Success;
    }

    // Markdown cannot hold a picture, so each goes in a folder beside it.
    private static string WriteFigure(string document, int number, Drawing drawing)
    {
        var (folder, name) = (Path.GetFileNameWithoutExtension(document) + "-figures", $"figure-{number}.svg");
        var written = WholeFile.Write(Path.Combine(Path.GetDirectoryName(document) ?? "", folder, name), stream =>
            stream.Write(PictureFile.Encode(drawing, "svg"))
        );
        return $"{Uri.EscapeDataString(folder)}/{Path.GetFileName(written)}";
    }
}
