using System.Text.Json;
using EpiLang.Reports;

namespace EpiLang.Cli;

/// <summary>Answers the questions of the live page.</summary>
/// <param name="file">The model.</param>
/// <param name="view">What to show of it.</param>
/// <param name="firstScenario">The scenario that the page starts with.</param>
/// <param name="withSettings">Applies the values of <c>--set</c>.</param>
internal sealed class Explorer(WatchedModel file, LiveView view, string? firstScenario, Func<Model, Model> withSettings)
{
    private (Model? Written, string? Scenario, Model? Model, List<Slider> Sliders) chosen = (null, null, null, []);

    public string Version()
    {
        file.Refresh();
        return JsonOutput.Object(json => json.WriteString("version", file.Version));
    }

    /// <summary>The file as it stands: its errors and warnings, and what the page shows of a model that has no errors.</summary>
    public string Describe()
    {
        file.Refresh();
        return JsonOutput.Object(json =>
        {
            json.WriteString("version", file.Version);
            json.WriteString("scenario", firstScenario);
            view.WriteWords(json);
            WriteProblems(json, file.Result.Diagnostics);
            if (file.Result.Model is { } model)
            {
                view.WriteModel(json, model);
            }
        });
    }

    /// <param name="request">An object with a <c>scenario</c> or null, and <c>values</c> by the names of sliders.</param>
    /// <exception cref="JsonException">The request is of another form.</exception>
    public string Run(JsonElement request)
    {
        var (scenario, values) = Read(request);
        return JsonOutput.Object(json =>
        {
            try
            {
                var (model, sliders) = Choose(scenario);
                var settings = sliders
                    .Where(slider => values.ContainsKey(slider.Symbol.Name))
                    .SelectMany(slider => slider.SettingsAt(values[slider.Symbol.Name]))
                    .ToList();
                LiveView.WriteSliders(json, sliders, model.WithUnchecked(settings));
                WriteProblems(json, view.WriteResults(json, model.With(settings)));
            }
            catch (ModelException exception)
            {
                WriteProblems(json, exception.Diagnostics);
            }
            catch (UsageException exception)
            {
                WriteProblems(json, exception.Diagnostics);
            }
        });
    }

    private static (string? Scenario, Dictionary<string, double> Values) Read(JsonElement request)
    {
        try
        {
            var values = new Dictionary<string, double>();
            foreach (var member in request.GetProperty("values").EnumerateObject())
            {
                values[member.Name] =
                    member.Value.GetDouble() is var value && double.IsFinite(value) ? value : throw new FormatException();
            }

            return (request.GetProperty("scenario").GetString(), values);
        }
        catch (Exception exception) when (exception is KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new JsonException(exception.Message, exception);
        }
    }

    private static void WriteProblems(Utf8JsonWriter json, IEnumerable<Diagnostic> problems) =>
        json.WriteString("problems", string.Join("\n\n", problems));

    private (Model Model, List<Slider> Sliders) Choose(string? scenario)
    {
        file.Refresh();
        var written = file.Result.Model ?? throw new ModelException(file.Result.Diagnostics);
        if (chosen.Written != written || chosen.Scenario != scenario)
        {
            var model = withSettings(scenario is null ? written : written.WithScenario(scenario));
            chosen = (written, scenario, model, Slider.AllOf(model));
        }

        return (chosen.Model!, chosen.Sliders);
    }
}
