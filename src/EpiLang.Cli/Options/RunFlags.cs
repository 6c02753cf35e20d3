using EpiLang.Runtime;
using EpiLang.Studies;

namespace EpiLang.Cli;

/// <summary>The options of the commands that run a model many times.</summary>
internal sealed class RunFlags(string defaultOutputs)
{
    private readonly SolverFlags solver = new();
    private readonly ParallelFlags parallel = new("the samples");
    private readonly Option<string> simd = new("--simd")
    {
        HelpName = "auto|512|256|128|off",
        Description = "The width of the vectors, in bits [default: auto]",
    };
    private readonly Option<string[]> outputs = new("--output")
    {
        HelpName = "LIST",
        Description = $"Any of R0, peak(I), peak_time(I), final(I), cumulative(S -> I) [default: {defaultOutputs}]",
    };

    public IEnumerable<Option> Options => [outputs, .. parallel.Options, simd, .. solver.Options];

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
                Solver = solver.Solver(parsed),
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
