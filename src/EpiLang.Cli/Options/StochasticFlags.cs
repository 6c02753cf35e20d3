using EpiLang.Studies;

namespace EpiLang.Cli;

/// <summary>The options of <c>simulate --stochastic</c>.</summary>
internal sealed class StochasticFlags
{
    private const int MostRuns = 100_000_000;
    private const int RunsForStatistics = 1000;

    private readonly ParallelFlags parallel = new("the runs");
    private readonly Option<bool> stochastic = new("--stochastic") { Description = "Run at random, in whole individuals" };
    private readonly Option<string> runs = new("--runs")
    {
        HelpName = "N",
        Description = $"How many random runs [default: 1, or {RunsForStatistics} for a summary or extinction]",
    };
    private readonly Option<bool> summary = new("--summary")
    {
        Description = "Give the mean, standard deviation and quantiles of the runs",
    };
    private readonly Option<string> quantiles = new("--quantiles")
    {
        HelpName = "LIST",
        Description = "Give a summary with these quantiles [default: 0.025,0.25,0.5,0.75,0.975]",
    };
    private readonly Option<bool> extinction = new("--extinction")
    {
        Description = "Give the probability that the first cases die out",
    };
    private readonly Option<string> outbreak = new("--outbreak")
    {
        HelpName = "N",
        Description = "How many new infections make an outbreak, for --extinction",
    };

    public IEnumerable<Option> Options => [stochastic, .. Dependents];

    public IEnumerable<Option> SummaryOptions => [summary, quantiles];

    private Option[] Dependents => [runs, .. parallel.Options, summary, quantiles, extinction, outbreak];

    public bool IsWanted(ParseResult parsed)
    {
        parsed.Require(parsed.GetValue(stochastic), stochastic.Name, Dependents);
        parsed.Require(IsExtinction(parsed), extinction.Name, outbreak);
        return parsed.GetValue(stochastic);
    }

    public bool IsExtinction(ParseResult parsed) => parsed.GetValue(extinction);

    public double? OutbreakSize(ParseResult parsed) => parsed.Count(outbreak, int.MaxValue);

    /// <summary>The quantiles of the summary; null if none is wanted.</summary>
    public double[]? Levels(ParseResult parsed) =>
        parsed.GetValue(quantiles) is { } list
            ? Array.ConvertAll(list.Split(','), text =>
                Numbers.Parse(text) is >= 0 and <= 1 and { } level
                    ? level
                    : throw CliErrors.BadOption(
                        quantiles.Name,
                        list,
                        "give numbers from 0 to 1, as in `--quantiles 0.05,0.5,0.95`"
                    )
            )
        : parsed.GetValue(summary) ? [0.025, 0.25, 0.5, 0.75, 0.975]
        : null;

    public StochasticOptions Read(ParseResult parsed, StochasticMethod method) =>
        new()
        {
            Runs = parsed.Count(runs, MostRuns) ?? (IsExtinction(parsed) || Levels(parsed) is not null ? RunsForStatistics : 1),
            Seed = parallel.Seed(parsed),
            Threads = parallel.Threads(parsed),
            Method = method,
        };
}
