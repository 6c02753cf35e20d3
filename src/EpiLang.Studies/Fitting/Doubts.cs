namespace EpiLang.Studies;

/// <summary>Looks for reasons not to trust a fit.</summary>
internal sealed class Doubts(FitResult result, Sample sample, List<Unknown> unknowns, Candidate best, Curvature curvature)
{
    private const double HighestCorrelation = 0.999;
    private const double WidestRatio = 100;

    private IEnumerable<int> Coordinates => Enumerable.Range(0, unknowns.Count);

    /// <param name="optima">Where each search ended.</param>
    public IEnumerable<Diagnostic> All(List<Candidate> optima) =>
        [
            .. result.HasConverged ? [] : new[] { FitWarnings.NotConverged() },
            .. Coordinates.Where(j => !curvature.HasEffect(j)).Select(j => FitWarnings.NoEffect(unknowns[j].Parameter)),
            .. Confounded(),
            .. Coordinates
                .Where(j => curvature.HasEffect(j) && unknowns[j].IsOnBound(best.Point[j]))
                .Select(j => FitWarnings.OnBound(unknowns[j], result.Estimates[j].Estimate.Value)),
            .. Vague(),
            .. Rivals(optima),
            .. result.Series.SelectMany(Misspecified),
            .. Unbalanced(),
            .. sample.DropsFirstIncidence ? new[] { FitWarnings.FirstIncidence(sample.Data.Origin is not null) } : [],
            .. RunChecks.SpanWarnings(result.Model, sample.Start, sample.Moments[^1]),
        ];

    private static double RootMeanSquare(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    private IEnumerable<Diagnostic> Confounded()
    {
        var moves = curvature.FlatMoves.FindAll(move => move.Any(part => part != 0));
        var involved = Coordinates.Where(j => moves.Exists(move => move[j] != 0)).ToList();
        return involved.Count == 0
            ? []
            :
            [
                FitWarnings.Confounded(
                    involved.ConvertAll(j => unknowns[j].Name),
                    moves.Count == 1 ? Combination(moves[0], involved) : null
                ),
            ];
    }

    // Two parameters that can grow together, or one as the other shrinks, at no cost.
    private string? Combination(double[] move, List<int> involved)
    {
        if (involved is not [var first, var second])
        {
            return null;
        }

        var ratio =
            move[first]
            * unknowns[first].Elasticity(best.Point[first])
            / (move[second] * unknowns[second].Elasticity(best.Point[second]));
        return Math.Abs(Math.Abs(ratio) - 1) < 1e-4
            ? $"{unknowns[first].Name}{(ratio > 0 ? "/" : "*")}{unknowns[second].Name}"
            : null;
    }

    private IEnumerable<Diagnostic> Vague()
    {
        var pairs = Coordinates.SelectMany(i =>
            Coordinates.Where(j => j > i && Math.Abs(curvature.Correlation(i, j)) > HighestCorrelation).Select(j => (i, j))
        );
        foreach (var (i, j) in pairs)
        {
            yield return FitWarnings.Correlated(unknowns[i].Name, unknowns[j].Name, curvature.Correlation(i, j));
        }

        foreach (var (unknown, (_, (_, lower, upper))) in unknowns.Zip(result.Estimates))
        {
            var coversAll = lower <= unknown.ValueAt(unknown.Low) && upper >= unknown.ValueAt(unknown.High);
            if (coversAll || (unknown.IsLogarithmic && upper > WidestRatio * lower))
            {
                yield return FitWarnings.Vague(unknown.Parameter);
            }
        }
    }

    // Another optimum that fits about as well, far outside the intervals.
    private IEnumerable<Diagnostic> Rivals(List<Candidate> optima)
    {
        bool IsFar(Candidate other, int j) =>
            Math.Abs(other.Point[j] - best.Point[j]) > Math.Max(2 * curvature.Critical * curvature.Error(j), 1e-3);

        var rival = optima.Find(other =>
            other.Misfit < best.Misfit + curvature.Allowance && Coordinates.Any(j => IsFar(other, j))
        );
        return rival is not null
                ?
                [
                    FitWarnings.Rival(
                        Coordinates.Select(j => $"{unknowns[j].Name} = {Prose.Number(unknowns[j].ValueAt(rival.Point[j]), 4)}")
                    ),
                ]
            : result is { AgreeingStarts: 1, Options.Starts: >= 8 } ? [FitWarnings.Lonely(result.Options.Starts)]
            : [];
    }

    private IEnumerable<Diagnostic> Misspecified(FittedSeries series, int position)
    {
        var (name, points, loss) = (series.Series.Name, series.Points, result.Options.Loss);
        var output = sample.Columns.Outputs[position].Value;
        var residuals = points.Select(point => point.Residual).ToList();
        var isExact =
            RootMeanSquare(points.Select(point => point.Observed - point.Fitted))
            <= 1e-5 * RootMeanSquare(points.Select(point => point.Observed));
        var persistence =
            residuals.Zip(residuals.Skip(1), (a, b) => a * b).Sum() / residuals.Sum(residual => residual * residual);
        if (!sample.Columns.Incidences.Contains(position) && sample.Columns.Counters.Any(output.DependsOn))
        {
            yield return FitWarnings.RunningTotal(name);
        }
        else if (!isExact && persistence > Math.Max(0.5, 2.6 / Math.Sqrt(points.Length)))
        {
            yield return FitWarnings.Systematic(name, persistence);
        }

        if (loss != Loss.Squares && points.Any(point => !double.IsInteger(point.Observed)))
        {
            yield return FitWarnings.NotCounts(name);
        }

        var spread = residuals.Sum(residual => residual * residual) / Math.Max(1, points.Length - curvature.Rank);
        if (loss == Loss.Poisson && spread > Math.Max(1.5, 1 + 4 * Math.Sqrt(2.0 / points.Length)))
        {
            yield return FitWarnings.Overdispersed(name, spread);
        }
    }

    private IEnumerable<Diagnostic> Unbalanced()
    {
        var sizes = result
            .Series.ToLookup(
                series => RootMeanSquare(series.Points.Select(point => point.Observed)),
                series => series.Series.Name
            )
            .OrderBy(each => each.Key)
            .ToList();
        return result.Options.Loss == Loss.Squares && sizes[^1].Key > 10 * sizes[0].Key
            ? [FitWarnings.Unbalanced(sizes[^1].First(), sizes[0].First())]
            : [];
    }
}
