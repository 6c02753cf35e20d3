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

        parsed.Exclude("--stochastic", "a phase portrait shows the deterministic model", phase);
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
        var (model, comparison) = LoadVariants(parsed);
        var results = (comparison?.Models ?? [model]).ConvertAll(each =>
            EarlyExtinction.Of(each, options, random.OutbreakSize(parsed), KernelCache.ForUser())
        );
        Terminal.Report(results.SelectMany(result => result.Warnings).Distinct());
        if (comparison is null)
        {
            WriteDocument(parsed, () => ExtinctionSections.Document(results[0]), () => StudyJson.Write(results[0]), []);
            return;
        }

        var cases = comparison.Variants.Zip(results, (variant, result) => (variant.Key, variant.Label, result));
        var table = new ExtinctionComparison(comparison.Heading, [.. cases]);
        WriteDocument(parsed, table.Document, table.Json, []);
    }

    private void RunAtRandom(ParseResult parsed, StochasticOptions options)
    {
        var (isPlotted, levels) = (plot.IsWanted(parsed, logarithmic), random.Levels(parsed));
        var (model, comparison) = LoadVariants(parsed);
        options = options with { Outputs = options.Outputs ?? comparison?.DefaultOutputs };
        var cache = KernelCache.ForUser();
        var sets = Prepare(model, comparison, each => new StochasticSimulation(each, options, cache), set => set.Columns);
        var picture = isPlotted ? new RunsPicture(model, comparison, sets[0].Columns[2..], parsed.GetValue(logarithmic)) : null;
        Terminal.Report(sets.SelectMany(set => set.Warnings).Distinct());
        var isShown = !(isPlotted && WritesToScreen(parsed));
        var terminal = isShown && levels is null && WritesToScreen(parsed) ? Terminal with { ShowsProgress = false } : Terminal;
        WriteResult(parsed, stream =>
        {
            var writer = new RunsWriter(isShown ? stream : null, levels, comparison);
            foreach (var (position, set) in sets.Index())
            {
                var spread = isPlotted || levels is not null ? UsageException.Blame(model, set.CreateSpread) : null;
                using (var progress = new ProgressBar(terminal, (long)sets.Count * options.Runs, "run"))
                {
                    writer.Write(position, set, spread, done => progress.Show((long)position * options.Runs + done));
                }

                if (spread is not null)
                {
                    writer.WriteSummary(position, spread);
                    picture?.Add(spread, set.Incidences);
                }
            }
        });
        if (picture is not null)
        {
            plot.Write(parsed, picture.Compose());
        }
    }

    private (Model Model, Comparison? Comparison) LoadVariants(ParseResult parsed)
    {
        var written = LoadAsWritten(parsed);
        var model = WithChosenValues(parsed, written);
        Model InScenario(string? name) => WithSettings(parsed, name is null ? written : written.WithScenario(name));
        return (model, comparisons.Read(parsed, model, InScenario));
    }

    /// <summary>Prepares the run of each variant, or of the model alone. They must all have the same columns.</summary>
    private static List<T> Prepare<T>(
        Model model,
        Comparison? comparison,
        Func<Model, T> prepare,
        Func<T, ImmutableArray<string>> columns
    ) =>
        UsageException.Blame(model, () =>
        {
            var runs = comparison?.Models.ConvertAll(each => SizedOutputs.AtSizeOf(each, () => prepare(each)))
                ?? [prepare(model)];
            SizedOutputs.RequireSame(runs, columns);
            return runs;
        });

    private void Integrate(ParseResult parsed, SimulationOptions options)
    {
        var isPlotted = plot.IsWanted(parsed, phase, logarithmic);
        var (model, comparison) = LoadVariants(parsed);
        options = options with { Outputs = options.Outputs ?? comparison?.DefaultOutputs };
        var runs = Prepare(model, comparison, each => new Simulation(each, options, Compile), run => run.Columns);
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
