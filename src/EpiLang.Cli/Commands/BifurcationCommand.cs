using EpiLang.Analysis;
using EpiLang.Reports;

namespace EpiLang.Cli;

internal sealed class BifurcationCommand : DocumentCommand
{
    private readonly PlotFlags plot;
    private readonly Option<string> parameter = new("--param")
    {
        HelpName = "P",
        Required = true,
        Description = "The parameter to move",
    };
    private readonly Option<string> from = new("--from")
    {
        HelpName = "A",
        Description = "Its least value [default: from its range, or 0]",
    };
    private readonly Option<string> to = new("--to")
    {
        HelpName = "B",
        Description = "Its greatest value [default: from its range, or past R0 = 1]",
    };
    private readonly Option<bool> csv = new("--csv")
    {
        Description = "Give every point of every branch as CSV, as an --out ending in .csv does",
    };
    private readonly Option<string[]> outputs = new("--output")
    {
        HelpName = "LIST",
        Description = "What to plot of each equilibrium [default: all the infected]",
    };

    public BifurcationCommand(Terminal terminal)
        : base("bifurcation", "Follow the equilibria along a parameter, with their stability, folds and Hopf points", terminal)
    {
        plot = new PlotFlags("the bifurcation diagram", terminal);
        AddOptions([parameter, from, to, csv, .. plot.Options, outputs]);
    }

    protected override ExitCode Run(ParseResult parsed)
    {
        var (low, high) = (parsed.Number(from), parsed.Number(to));
        if (low >= high)
        {
            throw CliErrors.Conflict("`--from` is not below `--to`", "give the smaller value first");
        }

        if (parsed.GetValue(csv) && IsFormatChosen(parsed))
        {
            throw CliErrors.Conflict("`--csv` is a form of its own", "leave out `--json` and `--latex`");
        }

        var isPlotted = plot.IsWanted(parsed, outputs);
        var model = LoadModel(parsed);
        var diagram = Bifurcations.Along(model, ParameterNamed(model, parsed.GetRequiredValue(parameter)), low, high);
        if (isPlotted)
        {
            plot.Write(parsed, UsageException.Blame(model, () => ParameterPlots.Of(diagram, parsed.Joined(outputs))));
        }

        if (parsed.GetValue(csv) || parsed.GetValue(Out)?.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) == true)
        {
            WriteResult(parsed, stream => WriteCsv(diagram, stream));
        }
        else
        {
            WriteDocument(parsed, () => BifurcationSections.Document(diagram), () => ParameterJson.Write(diagram), []);
        }

        return ExitCode.Success;
    }

    private static void WriteCsv(BifurcationDiagram diagram, Stream stream)
    {
        var rows = new Csv();
        stream.Write(
            Csv.Header(["branch", diagram.Parameter.Name, .. diagram.Variables.Select(variable => variable.Name), "stable"])
        );
        for (var branch = 0; branch < diagram.Branches.Length; branch++)
        {
            foreach (var point in diagram.Branches[branch].Points)
            {
                rows.Append([branch + 1, point.Parameter, .. point.State, point.IsStable ? 1 : 0], point.State.Length + 3);
            }
        }

        rows.MoveTo(stream);
    }
}
