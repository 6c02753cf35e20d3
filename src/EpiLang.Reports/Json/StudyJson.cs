using System.Text.Json;

namespace EpiLang.Reports;

/// <summary>The JSON of a fit, and of the probability of extinction.</summary>
internal static class StudyJson
{
    public static string Write(FitResult fit) =>
        JsonOutput.Object(json =>
        {
            json.WriteString("model", fit.Model.Name);
            json.WriteString(
                "loss",
                fit.Options.Loss switch
                {
                    Loss.Squares => "squares",
                    Loss.Poisson => "poisson",
                    _ => "negbin",
                }
            );
            json.WriteString("start", fit.Data.Origin is { } origin ? Prose.Date(origin) : null);
            json.Object("estimates", () =>
                fit.Estimates.ToList().ForEach(each => json.Estimate(each.Parameter.Name, each.Estimate))
            );
            json.WriteString("intervals", fit.IsProfiled ? "profile" : "curvature");
            json.Estimate("r0", fit.R0);
            json.Number("sum_of_squares", fit.SumOfSquares);
            json.Number("log_likelihood", fit.LogLikelihood);
            json.Number("aic", fit.Aic);
            json.WriteBoolean("converged", fit.HasConverged);
            json.Array("warnings", fit.Warnings, warning => json.Object(null, () =>
                {
                    json.WriteString("code", warning.Code);
                    json.WriteString("message", warning.Message);
                }));
            json.Array("series", fit.Series, series => json.Object(null, () => WriteMembers(json, series)));
        });

    public static string Write(EarlyExtinction extinction) =>
        JsonOutput.Object(json =>
        {
            json.WriteString("model", extinction.Reproduction.Model.Name);
            json.Number("branching", extinction.Branching);
            json.Object("from_one_case", () =>
                extinction
                    .Reproduction.Infected.Zip(extinction.FromOneCase)
                    .ToList()
                    .ForEach(each => json.Number(each.First.Name, each.Second))
            );
            json.Estimate("simulated", extinction.Simulated);
            json.Number("outbreak", extinction.OutbreakSize);
            json.Number("runs", extinction.Runs);
            json.Number("undecided", extinction.Undecided);
        });

    private static void WriteMembers(Utf8JsonWriter json, FittedSeries series)
    {
        json.WriteString("column", series.Series.Name);
        json.WriteString("output", series.Series.Output);
        json.Number("dispersion", series.Dispersion);
        json.Array("times", series.Points, point => json.Number(null, point.Time));
        json.Array("observed", series.Points, point => json.Number(null, point.Observed));
        json.Array("fitted", series.Points, point => json.Number(null, point.Fitted));
        json.Array("residuals", series.Points, point => json.Number(null, point.Residual));
    }
}
