using EpiLang.Reports;
using EpiLang.Studies;

namespace EpiLang.Cli;

internal sealed class SimulateCommand : ModelCommand
{
    private readonly SolverFlags solver = new();
    private readonly ComparisonFlags comparisons = new();
    private readonly PlotFlags plot;
    private readonly Option<string> every = new("--every")
    {
        HelpName = "DT",
        Description = "The interval between rows [default: 1, finer on short spans]",
    };
    private readonly Option<string[]> outputs = new("--output")
    {
        HelpName = "LIST",
        Description = "The columns: names, expressions, incidence(flow), cumulative(flow), Rt [default: the compartments]",
    };
    private readonly Option<string> phase = new("--phase")
    {
        HelpName = "X,Y",
        Description = "Plot a phase portrait of these outputs",
    };
    private readonly Option<bool> logarithmic = new("--log") { Description = "Plot the outputs on a logarithmic scale" };

    public SimulateCommand(Terminal terminal)
        : base("simulate", "Integrate the model, and write its course as CSV", terminal)
    {
        plot = new PlotFlags("the outputs against time", terminal);
        AddOptions([every, outputs, .. comparisons.Options, .. plot.Options, phase, logarithmic, .. solver.Options]);
    }

    protected override ExitCode Run(ParseResult parsed)
    {
        var options = new SimulationOptions
        {
            Until = solver.Until(parsed),
            Every = parsed.Positive(every),
            Outputs = parsed.GetValue(outputs) is [_, ..] lists ? string.Join(", ", lists) : null,
            Solver = solver.Solver(parsed),
        };
        var isPlotted = plot.IsWanted(parsed, phase, logarithmic);
        var written = LoadAsWritten(parsed);
        var model = WithChosenValues(parsed, written);
        var comparison = comparisons.Read(parsed, model, name =>
            WithSettings(parsed, name is null ? written : written.WithScenario(name))
        );
        var models = comparison?.Variants.ConvertAll(variant => variant.Model) ?? [model];
        var runs = UsageException.Blame(model, () => models.ConvertAll(each => new Simulation(each, options, Compile)));
        Terminal.Report(runs.SelectMany(run => run.Warnings).Distinct());
        var plate = isPlotted ? UsageException.Blame(model, () => Plot(parsed, model, options, comparison)) : null;

        // Someone who asks for a picture does not want the rows scrolling past as well.
        if (plate is null || !WritesToScreen(parsed))
        {
            WriteResult(parsed, stream => CourseWriter.Write(runs, comparison, stream));
        }

        if (plate is not null)
        {
            plot.Write(parsed, plate);
        }

        return ExitCode.Success;
    }

    private Plate Plot(ParseResult parsed, Model model, SimulationOptions options, Comparison? comparison)
    {
        var isLogarithmic = parsed.GetValue(logarithmic);
        if (parsed.GetValue(phase) is { } plane)
        {
            return comparison is null && !isLogarithmic
                ? PhasePlots.Of(model, PhasePortrait.Of(model, options with { Outputs = plane }, Compile))
                : throw CliErrors.Conflict(
                    "`--phase` draws one set of values, on linear axes",
                    "leave out `--compare`, `--vary` and `--log`"
                );
        }

        if (comparison is null)
        {
            return CoursePlots.Of(model, Course.Of(model, options, Compile), isLogarithmic);
        }

        var runs = comparison.Variants.ConvertAll(variant => (variant.Label, Course: Course.Of(variant.Model, options, Compile)));
        return runs[0].Course.Columns.Length <= CoursePlots.MostCharts
            ? CoursePlots.Compared(model, runs, isLogarithmic)
            : throw CliErrors.TooManyCharts(CoursePlots.MostCharts);
    }
}
