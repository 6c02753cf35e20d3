namespace EpiLang.Reports;

/// <summary>For each series, the data with the fitted curve, and below that the residuals.</summary>
internal static class FitPlots
{
    public static Plate Of(FitResult fit, bool isLogarithmic, Func<Model, CompiledModel> compile)
    {
        var time = fit.Data.Origin is { } origin
            ? new Scale(Phrase.Of($"days since {Prose.Date(origin)}"))
            : new Scale(CoursePlots.Time.Title);
        var charts = fit.Series.Select(series =>
            new[] { Comparison(fit, series, time, isLogarithmic, compile), Residuals(fit, series, time) }
        );
        return new Plate([.. charts.SelectMany(pair => pair)], Columns: fit.Series.Length == 1 ? 1 : 2) { SharesLegend = true };
    }

    private static Chart Comparison(
        FitResult fit,
        FittedSeries series,
        Scale time,
        bool isLogarithmic,
        Func<Model, CompiledModel> compile
    ) =>
        new(
            time,
            CoursePlots.Amount(Phrase.From(series.Series.Name), isLogarithmic),
            [
                new Dots(
                    Phrase.Of($"data"),
                    [.. series.Points.Select(point => new Point(point.Time, point.Observed))],
                    Colour.Black,
                    RadiusFor(series)
                ),
                new Curve(Phrase.Of($"fit"), Fitted(fit, series, compile), Palette.Nth(0)),
            ]
        );

    // An incidence has a value only over the intervals of the data.
    private static ImmutableArray<Point> Fitted(FitResult fit, FittedSeries series, Func<Model, CompiledModel> compile)
    {
        if (new OutputColumns(fit.Model, series.Series.Output).Incidences.Count > 0)
        {
            return [.. series.Points.Select(point => new Point(point.Time, point.Fitted))];
        }

        var solver = fit.Options.Solver with { AllowNegative = true };
        var course = Course.Of(
            fit.Model,
            new SimulationOptions
            {
                Outputs = series.Series.Output,
                Until = series.Points[^1].Time,
                Solver = solver,
            },
            compile
        );
        return [.. CoursePlots.PointsOf(course, 0).Where(point => point.X >= series.Points[0].Time)];
    }

    private static Chart Residuals(FitResult fit, FittedSeries series, Scale time) =>
        new(
            time,
            new Scale(fit.Options.Loss == Loss.Squares ? Phrase.Of($"residual") : Phrase.Of($"deviance residual")),
            [
                new Curve(null, [new(series.Points[0].Time, 0), new(series.Points[^1].Time, 0)], Palette.Guide),
                new Dots(
                    null,
                    [.. series.Points.Select(point => new Point(point.Time, point.Residual))],
                    Palette.Red,
                    RadiusFor(series)
                ),
            ]
        );

    private static double RadiusFor(FittedSeries series) => series.Points.Length > 60 ? 1.2 : 2.5;
}
