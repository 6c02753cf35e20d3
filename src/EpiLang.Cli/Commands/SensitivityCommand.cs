using EpiLang.Reports;
using EpiLang.Studies;

namespace EpiLang.Cli;

internal sealed class SensitivityCommand : DocumentCommand
{
    private readonly PlotFlags plot;
    private readonly RunFlags runs = new("R0, and the peak of the infected");
    private readonly Option<string> samples = new("--samples")
    {
        HelpName = "N",
        Description = "The base sample; k parameters take N(k + 2) runs [default: 4096]",
    };

    public SensitivityCommand(Terminal terminal)
        : base("sensitivity", "Give PRCC and Sobol indices over the parameters' declared ranges", terminal)
    {
        plot = new PlotFlags("the indices as tornado charts", terminal);
        AddOptions([samples, .. runs.Options, .. plot.Options]);
    }

    protected override ExitCode Run(ParseResult parsed)
    {
        var options = runs.Fill(parsed, new SensitivityOptions { Seed = runs.Seed(parsed) });
        options = options with { Samples = parsed.Count(samples, int.MaxValue) ?? options.Samples };
        var isPlotted = plot.IsWanted(parsed);
        var model = LoadForSampling(parsed);
        var study = UsageException.Blame(model, () => new GlobalSensitivity(model, options, Compile));
        Terminal.Report(study.Sweep.Warnings);
        ImmutableArray<OutputSensitivity> outputs;
        using (var progress = new ProgressBar(Terminal, study.Sweep.RowCount, "run"))
        {
            outputs = study.Run(progress.Show);
        }

        Terminal.Report(
            study.Sweep.FirstFailure is { } failure ? [failure with { Severity = Severity.Warning }] : []
        );
        Terminal.Report(study.Sweep.LostRebound is { } warning ? [warning] : []);
        var report = new GlobalSensitivityReport(model, options, study.Sweep.RowCount, outputs);
        WriteDocument(parsed, report.Document, report.Json, report.Notes);
        if (isPlotted)
        {
            plot.Write(parsed, Tornadoes.Of(outputs));
        }

        return ExitCode.Success;
    }
}
