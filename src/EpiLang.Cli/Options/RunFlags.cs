using EpiLang.Runtime;
using EpiLang.Studies;

namespace EpiLang.Cli;

/// <summary>The options of the commands that run a model many times.</summary>
/// <param name="defaultOutputs">What the help says the outputs are without <c>--output</c>.</param>
/// <param name="canBeRandom">Whether the command takes <c>--stochastic</c>.</param>
internal sealed class RunFlags(string defaultOutputs, bool canBeRandom = false)
{
    private readonly SolverFlags solver = new(canBeRandom: canBeRandom);
    private readonly ParallelFlags parallel = new(canBeRandom ? "the samples and of random runs" : "the samples");
    private readonly Option<bool> stochastic = new("--stochastic") { Description = "Run at random, with a row for each run" };
    private readonly Option<string> runs = new("--runs")
    {
        HelpName = "N",
        Description = "How many random runs at each point [default: 1]",
    };
    private readonly Option<string> every = new("--every")
    {
        HelpName = "DT",
        Description = "The interval of peak(incidence(flow)) [default: 1]",
    };
    private readonly Option<string> simd = new("--simd")
    {
        HelpName = "auto|512|256|128|off",
        Description = "The width of the vectors, in bits [default: auto]",
    };
    private readonly Option<string[]> outputs = new("--output")
    {
        HelpName = "LIST",
        Description =
            $"Any of R0, final(I), peak(I), peak_time(I), cumulative(flow), peak(incidence(flow)) [default: {defaultOutputs}]",
    };

    public IEnumerable<Option> Options => [outputs, every, .. RandomOptions, .. parallel.Options, simd, .. solver.Options];

    private Option[] RandomOptions => canBeRandom ? [stochastic, runs] : [];

    public bool IsRandom(ParseResult parsed) => canBeRandom && parsed.GetValue(stochastic);

    /// <summary>The random runs at each point; null if the model is to be integrated.</summary>
    public RandomRuns? Random(ParseResult parsed)
    {
        parsed.Require(IsRandom(parsed), stochastic.Name, runs);
        if (!IsRandom(parsed))
        {
            return null;
        }

        parsed.Exclude(stochastic.Name, "random runs share no vectors", simd);
        return new RandomRuns(parsed.Count(runs, (int)RunChecks.MostRows) ?? 1, Seed(parsed), solver.RandomMethod(parsed));
    }

    public bool HasSeed(ParseResult parsed) => parallel.HasSeed(parsed);

    public int Seed(ParseResult parsed) => parallel.Seed(parsed);

    /// <summary>The options with these flags filled in.</summary>
    public T Fill<T>(ParseResult parsed, T options)
        where T : EnsembleOptions =>
        (T)(
            (EnsembleOptions)options with
            {
                Outputs = parsed.Joined(outputs),
                Until = solver.Until(parsed),
                Every = parsed.Positive(every),
                Solver = IsRandom(parsed) ? options.Solver : solver.Solver(parsed),
                Threads = parallel.Threads(parsed),
                Lanes = LanesOf(parsed.GetValue(simd)),
            }
        );

    private int LanesOf(string? width) =>
        width switch
        {
            null or "auto" => Lanes.Widest,
            "512" => 8,
            "256" => 4,
            "128" => 2,
            "off" => 1,
            _ => throw CliErrors.BadOption(simd.Name, width, "choose auto, 512, 256, 128 or off"),
        };
}
