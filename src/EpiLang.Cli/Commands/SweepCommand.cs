using EpiLang.CodeGen;
using EpiLang.Reports;
using EpiLang.Studies;

namespace EpiLang.Cli;

internal sealed class SweepCommand : ModelCommand
{
    private const int MostShards = 100_000;

    private readonly PlotFlags plot;
    private readonly RunFlags runs = new("the final state", canBeRandom: true);
    private readonly Option<string[]> vary = new("--vary")
    {
        HelpName = VaryFlag.HelpName,
        Description = "N values from A to B, or a list (repeat for a grid)",
    };
    private readonly Option<string> samples = new("--samples")
    {
        HelpName = "N",
        Description = "Draw N parameter sets over the declared ranges",
    };
    private readonly Option<string> design = new("--design")
    {
        HelpName = "lhs|sobol|random",
        Description = "How to draw them [default: lhs]",
    };
    private readonly Option<string> shard = new("--shard")
    {
        HelpName = "I/N",
        Description = "Make only the I-th of N parts of the rows",
    };
    private readonly Option<string> slurm = new("--slurm")
    {
        HelpName = "N",
        Description = "Run as a Slurm array of N tasks, wait, and merge into --out",
    };
    private readonly Option<string[]> sbatch = new("--sbatch")
    {
        HelpName = "OPTION",
        Description = "Pass an option to sbatch, as in --sbatch=--time=30 (repeatable)",
    };
    private readonly Option<bool> verbose = new("--verbose") { Description = "Say on standard error how the sweep was run" };

    // A task of an array refuses to run a model that has been edited since it was submitted.
    private readonly Option<string> fingerprint = new(SlurmSweep.FingerprintOption) { Hidden = true };

    public SweepCommand(Terminal terminal)
        : base("sweep", "Run the model for many parameter sets, and write a CSV row for each", terminal)
    {
        plot = new PlotFlags("curves along one parameter, a map over two, or scatters", terminal);
        AddOptions([vary, samples, design, .. runs.Options, .. plot.Options, shard, slurm, sbatch, verbose, fingerprint]);
    }

    protected override ExitCode Run(ParseResult parsed)
    {
        var options = ReadOptions(parsed);
        var isPlotted = plot.IsWanted(parsed);
        if (isPlotted && (parsed.GetValue(shard) ?? parsed.GetValue(slurm)) is not null)
        {
            throw CliErrors.Conflict(
                "`--plot` needs the whole sweep in one process",
                "plot a coarser grid, without `--shard` or `--slurm`"
            );
        }

        var model = options.Sampling is null ? LoadModel(parsed) : LoadForSampling(parsed);
        var sweep = UsageException.Blame(model, () => new Sweep(model, options, Compile, KernelCache.ForUser()));
        if (parsed.GetValue(fingerprint) is { } expected && expected != Fingerprint.Of(model))
        {
            throw new ModelException(CliErrors.ChangedSinceSubmission());
        }

        Terminal.Report(parsed.GetValue(fingerprint) is null ? sweep.Warnings : []);
        if (parsed.Count(slurm, MostShards) is { } tasks)
        {
            return new SlurmSweep(Terminal, Request(parsed, model, tasks)).Run();
        }

        if (parsed.GetValue(verbose))
        {
            Terminal.Error.WriteLine(DescribePath(sweep, options));
        }

        if (isPlotted)
        {
            Plot(parsed, model, sweep, options);
            return ExitCode.Success;
        }

        // Rows that scroll past on the screen are their own sign of progress.
        var terminal = WritesToScreen(parsed) ? Terminal with { ShowsProgress = false } : Terminal;
        WriteResult(
            parsed,
            stream => SweepWriter.Write(sweep, options.Variations.Length, stream, terminal),
            survivesInterruption: true
        );
        return ExitCode.Success;
    }

    private void Plot(ParseResult parsed, Model model, Sweep sweep, SweepOptions options)
    {
        var digest = new SweepDigest(sweep, options);
        if (sweep.Columns.Length - sweep.ParameterCount > CoursePlots.MostCharts)
        {
            throw CliErrors.TooManyCharts(CoursePlots.MostCharts);
        }

        void Write(Stream stream) =>
            SweepWriter.Write(
                sweep,
                options.Variations.Length,
                WritesToScreen(parsed) ? Stream.Null : stream,
                Terminal,
                digest.Keep
            );

        WriteResult(parsed, Write, survivesInterruption: true);
        plot.Write(parsed, new SweepPlots(model, digest, Compile).Compose());
    }

    private static string DescribePath(Sweep sweep, SweepOptions options)
    {
        var (runs, threads) = (Prose.Count(sweep.RowCount, "run"), Prose.Count(options.Threads, "thread"));
        if (options.Stochastic is { } random)
        {
            return $"{runs} at random with the seed {random.Seed}, {threads}";
        }

        var path = sweep.Lanes == 1 ? "the scalar path" : $"the SIMD path ({64 * sweep.Lanes} bits, {sweep.Lanes} lanes)";
        return $"{runs} on {path}, {threads}, {(Arithmetic.IsFused ? "with" : "without")} fused multiply-add";
    }

    private static Shard ReadShard(string? text) =>
        text?.Split('/').Select(Numbers.Parse).ToList() switch
        {
            null => new Shard(1, 1),
            [>= 1 and { } number, <= MostShards and { } count]
                when number <= count && double.IsInteger(number) && double.IsInteger(count) => new Shard((int)number, (int)count),
            _ => throw CliErrors.BadOption("--shard", text, "write which part of how many, counting from 1, as in `--shard 2/8`"),
        };

    private SweepOptions ReadOptions(ParseResult parsed)
    {
        var options = new SweepOptions
        {
            Variations = [.. (parsed.GetValue(vary) ?? []).Select(VaryFlag.Read)],
            Sampling = ReadSamples(parsed),
            Stochastic = runs.Random(parsed),
            Shard = ReadShard(parsed.GetValue(shard)),
        };
        if (parsed.GetValue(slurm) is null && parsed.GetValue(sbatch) is [_, ..])
        {
            throw CliErrors.Conflict("`--sbatch` is for `--slurm`", "add `--slurm N`");
        }

        return options is { Variations.IsEmpty: true, Sampling: null, Stochastic: null }
            ? throw CliErrors.Conflict(
                "a sweep needs something to vary",
                $"{VaryFlag.Form}; or sample the declared ranges with `--samples N`"
            )
            : runs.Fill(parsed, options);
    }

    private Sampling? ReadSamples(ParseResult parsed)
    {
        var method = parsed.GetValue(design) switch
        {
            null or "lhs" => SamplingMethod.LatinHypercube,
            "sobol" => SamplingMethod.Sobol,
            "random" => SamplingMethod.Random,
            var other => throw CliErrors.BadOption(design.Name, other, "choose lhs, sobol or random"),
        };
        if (parsed.Count(samples, (int)RunChecks.MostRows) is { } count)
        {
            return new Sampling(count, method, runs.Seed(parsed));
        }

        return parsed.GetValue(design) is null && (!runs.HasSeed(parsed) || runs.IsRandom(parsed))
            ? null
            : throw CliErrors.Conflict("`--design` and `--seed` are for `--samples`", "add `--samples N`");
    }

    private SlurmRequest Request(ParseResult parsed, Model model, int tasks)
    {
        if (!WritesToFile(parsed) || ModelPath(parsed) == InputFile.StandardInput || parsed.GetValue(shard) is not null)
        {
            throw CliErrors.Conflict(
                "`--slurm` needs the model in a file, and `--out`, and it chooses the shards itself",
                "give paths that every node can reach"
            );
        }

        Option[] own = [Out, slurm, sbatch, verbose];
        var given = Options.Except(own).Select(parsed.GetResult).Where(result => result is { Implicit: false });
        var flags = given.SelectMany(result =>
            result!.Tokens.Count == 0
                ? [result.Option.Name]
                : result.Tokens.Select(token => $"{result.Option.Name}={token.Value}")
        );
        return new SlurmRequest(
            [Name, Path.GetFullPath(ModelPath(parsed)), .. flags],
            Fingerprint.Of(model),
            tasks,
            parsed.GetValue(Out)!,
            parsed.GetValue(sbatch) ?? []
        );
    }
}
