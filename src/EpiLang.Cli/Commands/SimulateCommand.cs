using EpiLang.CodeGen;
using EpiLang.Reports;
using EpiLang.Studies;

namespace EpiLang.Cli;

internal sealed class SimulateCommand : DocumentCommand
{
    private readonly SolverFlags solver = new(canBeRandom: true);
    private readonly StochasticFlags random = new();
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
        : base("simulate", "Integrate the model, or run it at random, and write its course as CSV", terminal)
    {
        plot = new PlotFlags("the outputs against time", terminal);
        AddOptions([
            every,
            outputs,
            .. comparisons.Options,
            .. plot.Options,
            phase,
            logarithmic,
            .. solver.Options,
            .. random.Options,
        ]);
        Array.ForEach(Formats, format => format.Description += ", with --extinction");
    }

    protected override ExitCode Run(ParseResult parsed)
    {
        var options = new SimulationOptions
        {
            Until = solver.Until(parsed),
            Every = parsed.Positive(every),
            Outputs = parsed.Joined(outputs),
        };
        var isRandom = random.IsWanted(parsed);
        parsed.Require(random.IsExtinction(parsed), "--extinction", Formats);
        if (!isRandom)
        {
            Integrate(parsed, options with { Solver = solver.Solver(parsed) });
            return ExitCode.Success;
        }

        parsed.Exclude("--stochastic", "give one command for each scenario or value", [.. comparisons.Options, phase]);
        var runs = random.Read(parsed, solver.RandomMethod(parsed)) with
        {
            Until = options.Until,
            Every = options.Every,
            Outputs = options.Outputs,
        };
        Action<ParseResult, StochasticOptions> run = random.IsExtinction(parsed) ? Extinction : RunAtRandom;
        run(parsed, runs);
        return ExitCode.Success;
    }

    private void Extinction(ParseResult parsed, StochasticOptions options)
    {
        parsed.Exclude(
            "--extinction",
            "it gives a probability, and no course",
            [every, outputs, logarithmic, .. plot.Options, .. random.SummaryOptions]
        );
        var extinction = EarlyExtinction.Of(LoadModel(parsed), options, random.OutbreakSize(parsed), KernelCache.ForUser());
        Terminal.Report(extinction.Warnings);
        WriteDocument(parsed, () => ExtinctionSections.Document(extinction), () => StudyJson.Write(extinction), []);
    }

    private void RunAtRandom(ParseResult parsed, StochasticOptions options)
    {
        var (isPlotted, levels, model) = (plot.IsWanted(parsed, logarithmic), random.Levels(parsed), LoadModel(parsed));
        var simulation = UsageException.Blame(model, () => new StochasticSimulation(model, options, KernelCache.ForUser()));
        var spread = isPlotted || levels is not null ? UsageException.Blame(model, simulation.CreateSpread) : null;
        if (isPlotted && spread!.Outputs.Length > CoursePlots.MostCharts)
        {
            throw CliErrors.TooManyCharts(CoursePlots.MostCharts);
        }

        Terminal.Report(simulation.Warnings);
        var (isShown, streamsRows) = (!(isPlotted && WritesToScreen(parsed)), levels is null);
        WriteResult(parsed, stream =>
        {
            var scrolls = isShown && streamsRows && WritesToScreen(parsed);
            using (
                var progress = new ProgressBar(scrolls ? Terminal with { ShowsProgress = false } : Terminal, options.Runs, "run")
            )
            {
                RunsWriter.Write(simulation, isShown && streamsRows ? stream : null, spread, progress.Show);
            }

            if (isShown && levels is not null)
            {
                RunsWriter.WriteSummary(spread!, levels, stream);
            }
        });
        if (isPlotted)
        {
            plot.Write(parsed, SpreadPlots.Of(model, spread!, simulation.Incidences, parsed.GetValue(logarithmic)));
        }
    }

    private void Integrate(ParseResult parsed, SimulationOptions options)
    {
        var isPlotted = plot.IsWanted(parsed, phase, logarithmic);
        var written = LoadAsWritten(parsed);
        var model = WithChosenValues(parsed, written);
        var comparison = comparisons.Read(parsed, model, name =>
            WithSettings(parsed, name is null ? written : written.WithScenario(name))
        );
        var models = comparison?.Variants.ConvertAll(variant => variant.Model) ?? [model];
        var runs = UsageException.Blame(model, () => models.ConvertAll(each => new Simulation(each, options, Compile)));
        var known = runs.SelectMany(run => run.Warnings).Distinct().ToList();
        Terminal.Report(known);
        var plate = isPlotted ? UsageException.Blame(model, () => Plot(parsed, model, options, comparison)) : null;
        try
        {
            // Someone who asks for a picture does not want the rows scrolling past as well.
            if (plate is null || !WritesToScreen(parsed))
            {
                WriteResult(parsed, stream => CourseWriter.Write(runs, comparison, stream));
            }
            else
            {
                runs.ForEach(run => run.Finish());
            }
        }
        finally
        {
            Terminal.Report(runs.SelectMany(run => run.Warnings).Except(known).DistinctBy(warning => warning.Code));
        }

        if (plate is not null)
        {
            plot.Write(parsed, plate);
        }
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
