using EpiLang.Analysis;
using EpiLang.Reports;

namespace EpiLang.Cli;

internal sealed class AnalyzeCommand(Terminal terminal)
    : DocumentCommand(
        "analyze",
        "Find the invariant region, R0, every equilibrium and its stability, the sensitivities and the bifurcation",
        terminal
    )
{
    protected override ExitCode Run(ParseResult parsed)
    {
        var analysis = ModelAnalysis.Of(LoadModel(parsed));
        Terminal.Report(analysis.WhyNoR0.Select(reason => reason with { Severity = Severity.Warning }));
        WriteDocument(
            parsed,
            () => AnalysisSections.Document(analysis),
            () => AnalysisJson.Write(analysis),
            [.. analysis.Notes.Select(note => note.ToString())]
        );
        return ExitCode.Success;
    }
}
