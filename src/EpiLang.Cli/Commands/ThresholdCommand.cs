using EpiLang.Analysis;
using EpiLang.Reports;

namespace EpiLang.Cli;

internal sealed class ThresholdCommand : DocumentCommand
{
    private readonly PlotFlags plot;
    private readonly Option<string> parameter = new("--param")
    {
        HelpName = "P",
        Required = true,
        Description = "The parameter to solve for",
    };

    public ThresholdCommand(Terminal terminal)
        : base("threshold", "Find the values of a parameter at which R0 = 1", terminal)
    {
        plot = new PlotFlags("R0 against the parameter", terminal);
        AddOptions([parameter, .. plot.Options]);
    }

    protected override ExitCode Run(ParseResult parsed)
    {
        var isPlotted = plot.IsWanted(parsed);
        var model = LoadModel(parsed);
        var analysis = Thresholds.Of(model, ParameterNamed(model, parsed.GetRequiredValue(parameter)));
        WriteDocument(
            parsed,
            () => ThresholdSections.Document(analysis),
            () => ParameterJson.Write(analysis),
            analysis.Reproduction.Notes
        );
        if (isPlotted)
        {
            plot.Write(parsed, ParameterPlots.Of(analysis, Compile));
        }

        return ExitCode.Success;
    }
}
