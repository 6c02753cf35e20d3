namespace EpiLang.Studies;

/// <summary>The points at which a model is run.</summary>
/// <param name="Names">What each coordinate sets: a parameter or an initial value, with one cell or all.</param>
/// <param name="Count">How many points there are.</param>
/// <param name="Coordinate">One coordinate of one point.</param>
internal sealed record Design(ImmutableArray<string> Names, long Count, Func<long, int, double> Coordinate)
{
    /// <summary>Whether the last coordinate is the number of a random run.</summary>
    public bool IsRepeated { get; private init; }

    public ImmutableArray<Diagnostic> Warnings { get; init; } = [];

    /// <summary>Every combination of the axes and the samples. The first axis changes slowest, and the samples fastest.</summary>
    /// <exception cref="ModelException">There are too many, or no range is left to sample.</exception>
    public static Design Of(Model model, ImmutableArray<Variation> axes, Sampling? samples)
    {
        var varied = axes.SelectMany(axis => new OptionBinder(model.Structure, "--vary").Settable(axis.Name)).ToHashSet();
        var ranges = samples is null ? [] : ParameterRange.AllOf(model, parameter => !varied.Contains(parameter));
        var strides = new long[axes.Length];
        var count = (double)(samples?.Count ?? 1);
        for (var axis = axes.Length - 1; axis >= 0; axis--)
        {
            strides[axis] = (long)count;
            count *= axes[axis].Count;
        }

        return count <= RunChecks.MostRows
            ? new Design([.. axes.Select(axis => axis.Name), .. ranges.Select(range => range.Name)], (long)count, Coordinate)
            {
                Warnings = samples is null ? [] : ParameterRange.HeldSizes(model, parameter => !varied.Contains(parameter)),
            }
            : throw new ModelException(StudyErrors.TooManyRows());

        double Coordinate(long row, int axis) =>
            axis < axes.Length
                ? axes[axis][row / strides[axis] % axes[axis].Count]
                : ranges[axis - axes.Length].At(samples!.At(row % samples.Count, axis - axes.Length));
    }

    /// <summary>Each point once for each random run, if there are any.</summary>
    /// <exception cref="ModelException">There are too many.</exception>
    public Design Repeated(RandomRuns? runs)
    {
        if (runs is null)
        {
            return this;
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(runs.Count, 1);
        double Numbered(long row, int axis) => axis < Names.Length ? Coordinate(row / runs.Count, axis) : row % runs.Count + 1;
        return Count * runs.Count <= RunChecks.MostRows
            ? this with { Names = Names.Add("run"), Count = Count * runs.Count, Coordinate = Numbered, IsRepeated = true }
            : throw new ModelException(StudyErrors.TooManyRows());
    }

    public double[] PointAt(long row) => [.. Enumerable.Range(0, Names.Length).Select(axis => Coordinate(row, axis))];

    public void PointAt(long row, Span<double> point)
    {
        for (var axis = 0; axis < point.Length; axis++)
        {
            point[axis] = Coordinate(row, axis);
        }
    }
}

/// <summary>The declared range of one parameter, in numbers.</summary>
internal sealed record ParameterRange(string Name, double Low, double High)
{
    /// <exception cref="ModelException">None of the chosen parameters has a range, or one has no value.</exception>
    public static List<ParameterRange> AllOf(Model model, Func<Symbol, bool> isChosen)
    {
        var ranged = Ranged(model, isChosen);
        var parameters = ranged.FindAll(parameter => !model.Structure.Sizes.Contains(parameter.Symbol));
        model.RequireValues(parameters.SelectMany(parameter => new[] { parameter.Range!.Low, parameter.Range.High }));
        return parameters.Count > 0
            ? parameters.ConvertAll(each => new ParameterRange(
                each.Name,
                model.Values.ValueOf(each.Range!.Low),
                model.Values.ValueOf(each.Range.High)
            ))
            : throw new ModelException(
                ranged is [var size, ..] ? SizeErrors.NotContinuous(size.Symbol) : StudyErrors.NoRanges(model)
            );
    }

    /// <summary>A warning if one of the chosen parameters has a range but is a size, which is never sampled.</summary>
    public static ImmutableArray<Diagnostic> HeldSizes(Model model, Func<Symbol, bool> isChosen) =>
        Ranged(model, isChosen).Exists(parameter => model.Structure.Sizes.Contains(parameter.Symbol))
            ? [SizeErrors.Held(model.Structure.Sizes, "the range of a size is not sampled")]
            : [];

    public double At(double share) => Low + share * (High - Low);

    private static List<Parameter> Ranged(Model model, Func<Symbol, bool> isChosen) =>
        [.. model.Parameters.Where(parameter => parameter.Range is not null && isChosen(parameter.Symbol))];
}
