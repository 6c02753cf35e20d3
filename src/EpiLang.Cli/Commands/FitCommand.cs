using EpiLang.CodeGen;
using EpiLang.Reports;
using EpiLang.Studies;

namespace EpiLang.Cli;

internal sealed class FitCommand : DocumentCommand
{
    private const int MostStarts = 10_000;

    private readonly DataFlags data = new();
    private readonly SolverFlags solver = new(hasEnd: false);
    private readonly ParallelFlags parallel = new("the starts");
    private readonly PlotFlags plot;
    private readonly Option<string[]> estimate = new("--estimate")
    {
        HelpName = "LIST",
        Required = true,
        Description = "The parameters to estimate, within their declared ranges",
    };
    private readonly Option<string> loss = new("--loss")
    {
        HelpName = "squares|poisson|negbin",
        Description = "The likelihood [default: squares]",
    };
    private readonly Option<string> starts = new("--starts")
    {
        HelpName = "N",
        Description = "How many searches to start [default: 16]",
    };
    private readonly Option<bool> profile = new("--profile") { Description = "Take the intervals from the profile likelihood" };
    private readonly Option<bool> logarithmic = new("--log") { Description = "Plot the data on a logarithmic scale" };
    private readonly Option<string> asScenario = new("--as-scenario")
    {
        HelpName = "NAME",
        Description = "Give the estimates as a scenario block, ready to paste",
    };

    public FitCommand(Terminal terminal)
        : base("fit", "Estimate parameters and R0 from data, with intervals", terminal)
    {
        plot = new PlotFlags("the data, the fit and the residuals", terminal);
        Arguments.Add(data.File);
        AddOptions([
            estimate,
            .. data.Options,
            loss,
            starts,
            profile,
            asScenario,
            .. plot.Options,
            logarithmic,
            .. parallel.Options,
            .. solver.Options,
        ]);
    }

    protected override ExitCode Run(ParseResult parsed)
    {
        var (options, isPlotted, name) = (ReadOptions(parsed), plot.IsWanted(parsed, logarithmic), ScenarioName(parsed));
        CheckOut(parsed.GetValue(Out), parsed.GetRequiredValue(data.File), "data");
        var written = LoadAsWritten(parsed);
        var model = WithChosenValues(parsed, written);
        var (observations, warnings) = data.Read(parsed, model, Terminal);
        var fit = UsageException
            .Blame(model, () => new Fit(model, observations, options, KernelCache.ForUser()), except: FitErrors.DataCode)
            .Run();
        fit = fit with { Warnings = [.. warnings, .. fit.Warnings] };
        Terminal.Report(fit.Warnings);
        if (name is null)
        {
            WriteDocument(parsed, () => FitSections.Document(fit), () => StudyJson.Write(fit), []);
        }
        else
        {
            WriteResult(parsed, FitSections.Scenario(fit, written, name));
        }

        if (isPlotted)
        {
            plot.Write(parsed, FitPlots.Of(fit, parsed.GetValue(logarithmic), Compile));
        }

        return ExitCode.Success;
    }

    // Commas within the brackets of a cell do not part two names.
    private static IEnumerable<string> Names(string list) =>
        System.Text.RegularExpressions.Regex.Split(list, @",(?![^\[]*\])").Select(name => name.Trim());

    private string? ScenarioName(ParseResult parsed) =>
        parsed.GetValue(asScenario) switch
        {
            null => null,
            _ when IsFormatChosen(parsed) => throw CliErrors.Conflict(
                "`--as-scenario` is a form of its own",
                "leave out `--json` and `--latex`"
            ),
            var name when Token.IsOneName(name) => name,
            var other => throw CliErrors.BadOption(asScenario.Name, other, "give a name, as in `--as-scenario fitted`"),
        };

    private FitOptions ReadOptions(ParseResult parsed)
    {
        var defaults = new FitOptions { Estimate = [.. parsed.GetRequiredValue(estimate).SelectMany(Names)] };
        return defaults with
        {
            Loss = parsed.GetValue(loss) switch
            {
                null or "squares" => Loss.Squares,
                "poisson" => Loss.Poisson,
                "negbin" => Loss.NegativeBinomial,
                var other => throw CliErrors.BadOption(loss.Name, other, "choose squares, poisson or negbin"),
            },
            Starts = parsed.Count(starts, MostStarts) ?? defaults.Starts,
            Profile = parsed.GetValue(profile),
            Seed = parallel.Seed(parsed),
            Threads = parallel.Threads(parsed),
            Solver = solver.Solver(parsed),
        };
    }
}
