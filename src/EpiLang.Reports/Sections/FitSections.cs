namespace EpiLang.Reports;

/// <summary>What <c>epic fit</c> prints.</summary>
internal static class FitSections
{
    private const int Digits = 7;

    public static List<Block> Document(FitResult fit) =>
        [
            ReproductionSections.Title(fit.Model),
            new Paragraph(Phrase.Join(new Words(" "), Method(fit), Calendar(fit))),
            new Table(
                Table.Head($"parameter", $"estimate", $"95% interval"),
                [
                    .. fit.Estimates.Select(each => Row(each.Parameter, each.Estimate)),
                    .. fit.R0 is { } r0 ? [Row(Notation.R0, r0)] : Array.Empty<ImmutableArray<Phrase>>(),
                ]
            ),
            new Table([], [.. Measures(fit)]),
            new Paragraph(
                Phrase.Join(
                    new Words(" "),
                    Searches(fit),
                    Intervals(fit),
                    fit.HasExactGradients
                        ? null
                        : Phrase.Of($"The moment of a jump moves with the estimates, so gradients are by differences.")
                )
            ),
        ];

    /// <summary>A block to paste into the model, with every value that differs from the file's.</summary>
    public static string Scenario(FitResult fit, Model written, string name)
    {
        var intervals = fit.Estimates.ToDictionary(each => each.Parameter, each => each.Estimate);
        var parameters = fit
            .Model.Parameters.Zip(written.Parameters)
            .Where(pair => pair.First.Value != pair.Second.Value || intervals.ContainsKey(pair.First.Symbol));
        var compartments = fit
            .Model.Compartments.Zip(written.Compartments)
            .Where(pair => pair.First.Initial != pair.Second.Initial);
        static string Remark(Estimate estimate) =>
            (double.IsNaN(estimate.Lower) ? "" : "95% interval ") + TerminalRenderer.Plain(Interval(estimate));

        string Line(Symbol symbol, Expr? value) =>
            intervals.TryGetValue(symbol, out var estimate)
                ? $"  {symbol} = {Prose.Number(estimate.Value)}  # {Remark(estimate)}\n"
                : $"  {symbol} = {value}\n";

        var lines = parameters
            .Select(pair => Line(pair.First.Symbol, pair.First.Value))
            .Concat(compartments.Select(pair => Line(pair.First.Symbol, pair.First.Initial)));
        var calendar = Calendar(fit) is { } note ? $"  # {TerminalRenderer.Plain(note)}\n" : "";
        return $"scenario {name} {{\n{calendar}{string.Concat(lines)}}}\n";
    }

    private static Phrase Method(FitResult fit)
    {
        var count = fit.Series.Sum(series => series.Points.Length);
        var names = fit.Series.Select(series => new Code(series.Series.Name));
        return fit.Options.Loss switch
        {
            Loss.Squares => Phrase.Of($"Fitted by least squares to {count} observations of {names}."),
            Loss.Poisson => Phrase.Of($"Fitted to {count} observations of {names}, as Poisson counts."),
            _ => Phrase.Of($"Fitted to {count} observations of {names}, as negative binomial counts."),
        };
    }

    private static Phrase? Calendar(FitResult fit) =>
        fit.Data.Origin is { } origin ? Phrase.Of($"Time 0 is {Prose.Date(origin)}.") : null;

    private static ImmutableArray<Phrase> Row(object name, Estimate estimate) =>
        Table.Row(name, new Figure(estimate.Value, Digits), Interval(estimate));

    private static Phrase Interval(Estimate estimate) =>
        double.IsNaN(estimate.Lower) ? Phrase.Of($"not determined")
        : double.IsInfinity(estimate.Upper) ? Phrase.Of($"above {new Figure(estimate.Lower, 5)}")
        : Phrase.Of($"{new Figure(estimate.Lower, 5)} to {new Figure(estimate.Upper, 5)}");

    private static IEnumerable<ImmutableArray<Phrase>> Measures(FitResult fit) =>
        [
            fit.Options.Loss == Loss.Squares
                ? Table.Row(Phrase.Of($"sum of squares"), new Figure(fit.SumOfSquares, 6))
                : Table.Row(Phrase.Of($"log-likelihood"), new Figure(fit.LogLikelihood, 6)),
            Table.Row("AIC", new Figure(fit.Aic, 6)),
            .. fit
                .Series.Where(series => series.Dispersion is not null)
                .Select(series =>
                    Table.Row(
                        Phrase.Of($"dispersion k of {new Code(series.Series.Name)}"),
                        series.Dispersion > Scatter.LargestSize / 10
                            ? Phrase.Of($"as Poisson")
                            : new Figure(series.Dispersion!.Value, 4)
                    )
                ),
        ];

    private static Phrase Searches(FitResult fit) =>
        fit.HasConverged
            ? Phrase.Of($"{fit.AgreeingStarts} of {fit.Options.Starts} starts led to this fit.")
            : Phrase.Of($"The search did not converge.");

    private static Phrase Intervals(FitResult fit) =>
        fit.IsProfiled
            ? Phrase.Of($"The intervals are from the profile likelihood.")
            : Phrase.Of($"The intervals are from the curvature of the likelihood, which its profile bears out.");
}
