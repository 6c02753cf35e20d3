namespace EpiLang.Studies;

/// <summary>Estimates parameters by maximum likelihood, from several starts.</summary>
public sealed class Fit
{
    // The search has converged if a Newton step would move it by less than a twentieth of a standard error.
    private const double LargestDecrement = 0.0025;

    private readonly Model model;
    private readonly FitOptions options;
    private readonly Sample sample;
    private readonly List<Unknown> unknowns;
    private readonly Gradients gradients;
    private readonly Func<Model, CompiledModel> compile;

    /// <summary>Checks the request, and compiles the model with its sensitivity equations.</summary>
    /// <exception cref="ModelException">A name or an output is wrong, a value is missing, or the data are too few.</exception>
    public Fit(CompiledModel compiled, FitData data, FitOptions options)
        : this(compiled.Model, data, options, compiled.Cache) { }

    internal Fit(Model model, FitData data, FitOptions options, KernelCache? cache = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Starts, 1);
        ArgumentOutOfRangeException.ThrowIfZero(options.Estimate.Length);
        (this.model, this.options, compile) = (model, options, each => ModelCompiler.Compile(each, cache));
        var cells = options
            .Estimate.SelectMany(name => new OptionBinder(model.Structure, "--estimate").Settable(name))
            .Select(model.Structure.Sizes.RequireContinuous)
            .Distinct();
        unknowns =
        [
            .. cells.Select(cell => new Unknown(
                model,
                model.Parameters.FirstOrDefault(each => each.Symbol == cell)
                    ?? throw new ModelException(FitErrors.NotAParameter(cell))
            )),
        ];
        sample = new Sample(model, data, options.Loss);
        if (sample.Observations.Length <= unknowns.Count)
        {
            throw new ModelException(FitErrors.TooFewData(sample.Observations.Length, unknowns.Count));
        }

        gradients = new Gradients(sample, unknowns, options.Solver, compile);
    }

    /// <summary>Does the searches, and works out the intervals.</summary>
    /// <exception cref="ModelException">The model cannot be solved at any start.</exception>
    public FitResult Run()
    {
        var found = OrderedWork
            .Run(options.Starts, options.Threads, CreateSearch, (search, start) => search.From(StartAt(start)))
            .OfType<Candidate>()
            .ToList();
        var best = found.MinBy(candidate => candidate.Misfit) ?? throw Unsolvable();
        var search = CreateSearch();
        var (result, curvature, better) = Assess(search, best);
        if (better is not null)
        {
            found.Add(best = search.From(better.Point)!);
            (result, curvature, _) = Assess(search, best);
        }

        result = result with
        {
            AgreeingStarts = found.Count(candidate => candidate.Misfit < best.Misfit + 0.01 * curvature.Dispersion),
        };
        var doubts = new Doubts(result, sample, unknowns, best, curvature).All(found);
        return result with { Warnings = [.. doubts, .. LostRebound(result.Model)] };
    }

    private IEnumerable<Diagnostic> LostRebound(Model fitted) =>
        options.Solver.GivenAbsoluteTolerance is not null
        && new TroughCheck(compile(AccurateModel.Of(fitted, [])), sample.Start, sample.Moments[^1], options.Solver).FindLostRebound() is { } warning
            ? [warning]
            : [];

    private Search CreateSearch() => new(sample, unknowns, options.Loss, gradients.Begin());

    private double[] StartAt(long start)
    {
        var hypercube = new Sampling(Math.Max(1, options.Starts - 1), SamplingMethod.LatinHypercube, options.Seed);
        return [.. unknowns.Select((unknown, j) => start == 0 ? unknown.First : unknown.StartAt(hypercube.At(start - 1, j)))];
    }

    private List<Setting> SettingsAt(double[] point) =>
        [.. unknowns.Select((unknown, j) => Setting.To(unknown.Parameter.Symbol, unknown.ValueAt(point[j])))];

    // A plain run at the first start says why, if it fails too.
    private ModelException Unsolvable()
    {
        var run = new SimulationOptions { Until = sample.Moments[^1], Solver = options.Solver };
        _ = new Simulation(model.With(SettingsAt(StartAt(0))), run, compile).Rows().Count();
        return new ModelException(FitErrors.Unsolvable());
    }

    // Coordinates that press on a bound can gain nothing, and are taken out by making them idle.
    private bool HasConverged(Search search, Candidate best, Curvature curvature)
    {
        var (free, slopes) = (search.FreeAt(best), (double[,])best.Prediction.Gradients.Clone());
        foreach (var j in Enumerable.Range(0, unknowns.Count).Except(free))
        {
            Enumerable.Range(0, sample.Observations.Length).ToList().ForEach(i => slopes[i, j] = 0);
        }

        var within =
            free.Count == unknowns.Count
                ? curvature
                : new Curvature(sample, best with { Prediction = best.Prediction with { Gradients = slopes } });
        return within.Decrement(search.Slopes(best)) < LargestDecrement;
    }

    // Also gives a point that fits better, if the profiles came upon one.
    private (FitResult Result, Curvature Curvature, Candidate? Better) Assess(Search search, Candidate best)
    {
        var curvature = new Curvature(sample, best);
        var (profile, r0) = (new Profile(search, best, curvature), LogR0.Of(model, unknowns, best.Point));
        List<Quantity> quantities =
        [
            .. unknowns.Select((unknown, j) => new Coordinate(unknown, j)),
            .. new[] { r0 }.OfType<Quantity>(),
        ];
        var isProfiled = options.Profile || !quantities.TrueForAll(profile.BearsOutCurvature);
        var estimates = quantities.ConvertAll(quantity => profile.IntervalOf(quantity, isProfiled));

        var count = sample.Observations.Length;
        var logLikelihood =
            options.Loss == Loss.Squares ? -count * (Math.Log(2 * Math.PI * best.Misfit / count) + 1) / 2 : -best.Misfit / 2;
        var scatterCount = options.Loss switch
        {
            Loss.Squares => 1,
            Loss.Poisson => 0,
            _ => sample.Data.Series.Length,
        };
        var result = new FitResult
        {
            Model = model.With(SettingsAt(best.Point)),
            Data = sample.Data,
            Options = options,
            Estimates =
            [
                .. unknowns.Zip(estimates, (unknown, estimate) => new FittedParameter(unknown.Parameter.Symbol, estimate)),
            ],
            R0 = r0 is null ? null : estimates[^1],
            IsProfiled = isProfiled,
            Series = [.. sample.Data.Series.Select((series, i) => Compare(series, i, best))],
            LogLikelihood = logLikelihood,
            Aic = 2 * (unknowns.Count + scatterCount - logLikelihood),
            HasConverged = profile.Better is null && HasConverged(search, best, curvature),
            HasExactGradients = gradients.AreExact,
        };
        return (result, curvature, profile.Better);
    }

    private FittedSeries Compare(ObservedSeries series, int position, Candidate best)
    {
        var scatter = best.Scatters[position];
        var points = sample
            .Of(position)
            .Select(i =>
            {
                var ((_, moment, value), mean) = (sample.Observations[i], best.Prediction.Means[i]);
                return new FittedPoint(sample.Moments[moment], value, mean, scatter.Residual(value, mean));
            });
        return new FittedSeries(series, [.. points], options.Loss == Loss.NegativeBinomial ? scatter.Size : null);
    }
}
