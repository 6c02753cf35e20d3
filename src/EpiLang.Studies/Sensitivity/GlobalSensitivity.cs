using EpiLang.Analysis;

namespace EpiLang.Studies;

/// <summary>What to take the sensitivity of, and how. Without outputs, they are R0 and the peak of all the infected.</summary>
public sealed record SensitivityOptions : EnsembleOptions
{
    /// <summary>The size of the base sample. With k parameters, the model is run k + 2 times as often.</summary>
    public int Samples { get; init; } = 4096;

    /// <summary>The same seed gives the same result.</summary>
    public int Seed { get; init; } = 1;
}

/// <summary>An estimate, and its 95% confidence interval. All three are NaN for an output that does not vary.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Lower">The lower end.</param>
/// <param name="Upper">The upper end.</param>
public sealed record Estimate(double Value, double Lower, double Upper);

/// <summary>How much one parameter matters to one output, over all the declared ranges.</summary>
/// <param name="Parameter">The parameter.</param>
/// <param name="Prcc">The partial rank correlation coefficient, which suits a monotone effect.</param>
/// <param name="FirstOrder">Sobol's first-order index: the share of the variance that the parameter explains alone.</param>
/// <param name="Total">Sobol's total index: that share together with all the parameter's interactions.</param>
public sealed record Influence(string Parameter, Estimate Prcc, Estimate FirstOrder, Estimate Total);

/// <summary>The sensitivity of one output.</summary>
/// <param name="Output">The output, as it was written.</param>
/// <param name="Samples">How many base samples count: those in whose runs it always had a value.</param>
/// <param name="Influences">One for each parameter that has a range.</param>
public sealed record OutputSensitivity(string Output, int Samples, ImmutableArray<Influence> Influences);

/// <summary>PRCC and Sobol indices, with the parameters independent and uniform over their declared ranges.</summary>
public sealed class GlobalSensitivity
{
    private const long MostNumbers = 50_000_000;

    private readonly SensitivityOptions options;
    private readonly int count;

    /// <summary>Prepares the runs.</summary>
    /// <exception cref="ModelException">No parameter has a range, or an output is wrong.</exception>
    public GlobalSensitivity(CompiledModel compiled, SensitivityOptions? options = null)
        : this(compiled.Model, options ?? new SensitivityOptions(), compiled.Recompile) { }

    internal GlobalSensitivity(Model model, SensitivityOptions options, Func<Model, CompiledModel> compile)
    {
        var ranges = ParameterRange.AllOf(model, _ => true);
        (this.options, count) = (options with { Outputs = options.Outputs ?? DefaultOutputs(model) }, ranges.Count);

        // Saltelli's design: two independent points A and B, and then A with each coordinate in turn taken from B.
        var samples = new Sampling(options.Samples, SamplingMethod.Sobol, options.Seed);
        var design = new Design([.. ranges.Select(range => range.Name)], (long)options.Samples * (count + 2), (row, axis) =>
        {
            var (sample, variant) = Math.DivRem(row, count + 2);
            return ranges[axis].At(samples.At(sample, 2 * axis + (variant == 1 || variant == axis + 2 ? 1 : 0)));
        });
        Sweep = new Sweep(model, design with { Warnings = ParameterRange.HeldSizes(model, _ => true) }, this.options, compile);
        if (Sweep.RowCount * Sweep.Columns.Length > MostNumbers || options.Samples < count + 4)
        {
            throw new ModelException(StudyErrors.SampleSize(count + 4, MostNumbers / Sweep.Columns.Length / (count + 2)));
        }
    }

    /// <summary>The runs that the indices are taken from.</summary>
    public Sweep Sweep { get; }

    /// <summary>Does the runs, and gives the indices of each output.</summary>
    /// <param name="progress">Is told how many runs are done.</param>
    public ImmutableArray<OutputSensitivity> Run(Action<long>? progress = null)
    {
        var width = Sweep.Columns.Length;
        var table = new double[Sweep.RowCount * width];
        foreach (var (done, failure) in Sweep.Run(Keep))
        {
            Sweep.KeepIfFirst(failure);
            progress?.Invoke(done);
        }

        return [.. Enumerable.Range(count, width - count).Select(column => Describe(table, column))];

        (long Done, FailedRun? Failure) Keep(SweepBlock block)
        {
            block.Values.CopyTo(table.AsMemory((int)block.First * width));
            return (block.First + block.Values.Length / width, block.Failures.FirstOrDefault());
        }
    }

    private static string? DefaultOutputs(Model model)
    {
        if (Infected.Total(model) is not { } total)
        {
            return null;
        }

        var peak = $"peak({total})";
        return model.Structure.Scope.Matches("R0").Count == 0 ? $"R0, {peak}" : peak;
    }

    private OutputSensitivity Describe(double[] table, int output)
    {
        // An output that never rises above the solver's error is taken as the 0 that it may be.
        var (width, noise) = (Sweep.Columns.Length, RunChecks.NoiseOf(options.Solver));
        var isNoise = Sweep.NeedsRuns && !table.Where((_, i) => i % width == output).Any(value => Math.Abs(value) > noise);
        double Cell(int sample, int variant, int column) =>
            table[(sample * (count + 2) + variant) * width + column] * (isNoise && column == output ? 0 : 1);
        double[] Outcomes(int sample) => Vectors.Build(count + 2, variant => Cell(sample, variant, output));

        var kept = Enumerable
            .Range(0, options.Samples)
            .Where(sample => Array.TrueForAll(Outcomes(sample), double.IsFinite))
            .ToList();
        double[] Independent(int column) => Vectors.Build(2 * kept.Count, i => Cell(kept[i / 2], i % 2, column));

        var prcc = RankCorrelation.Partial([.. Enumerable.Range(0, count).Select(Independent)], Independent(output));
        var sobol = SobolIndices.Of(kept.ConvertAll(Outcomes), count, options.Seed);
        var influences = Enumerable
            .Range(0, count)
            .Select(i => new Influence(Sweep.Columns[i], prcc[i], sobol[2 * i], sobol[2 * i + 1]));
        return new OutputSensitivity(Sweep.Columns[output], kept.Count, [.. influences]);
    }
}
