using System.Text.Json;

namespace EpiLang.Reports;

/// <summary>What the page of <c>epic explore</c> shows, as JSON whose members hold finished HTML.</summary>
internal sealed class LiveView(Wording wording, SimulationOptions options, Func<Model, CompiledModel> compile)
{
    private const int Intervals = 500;
    private const int MostLevels = 6;

    /// <summary>Writes what stays the same while sliders move: the title, the formula of R0 and the diagram.</summary>
    public void WriteModel(Utf8JsonWriter json, Model model)
    {
        json.WriteString("name", model.Name);
        json.Array("scenarios", model.Scenarios, scenario => json.WriteStringValue(scenario.Name));
        json.WriteString("diagram", SvgWriter.Write(new FlowDiagram(new FlowGraph(model)).Draw(wording)));
        json.WriteString("formula", new HtmlRenderer(wording).Part(Formula(model)));
    }

    /// <summary>Writes the page's own words.</summary>
    public void WriteWords(Utf8JsonWriter json) =>
        json.Object(
            "words",
            () =>
            {
                json.WriteString("language", wording.Language);
                json.WriteString("scenario", Plain(Phrase.Of($"scenario")));
                json.WriteString("baseline", Plain(SimulationSections.Baseline));
                json.WriteString("reset", Plain(Phrase.Of($"Reset")));
                json.WriteString("stopped", Plain(Phrase.Of($"The page has lost `epic explore`. Start it again to go on.")));
            }
        );

    public static void WriteSliders(Utf8JsonWriter json, List<Slider> sliders, Model model) =>
        json.Array("sliders", sliders, slider =>
            json.Object(
                null,
                () =>
                {
                    json.WriteString("name", slider.Symbol.Name);
                    json.WriteString(
                        "label",
                        HtmlRenderer.Text(Phrase.Join(new Words(" "), slider.Symbol, slider.Cells.IsEmpty ? null : "×"))
                    );
                    json.WriteString("description", slider.Description);
                    json.Number("low", slider.Low);
                    json.Number("high", slider.High);
                    json.Number("value", slider.Cells.IsEmpty ? model.ValueOf(slider.Symbol) : 1);
                }
            )
        );

    /// <summary>Writes R0, the equilibria and the curves. Each stands without the others, and what fails is returned.</summary>
    public List<Diagnostic> WriteResults(Utf8JsonWriter json, Model model)
    {
        var problems = new List<Diagnostic>();
        T? Attempt<T>(Func<T?> part)
            where T : class
        {
            try
            {
                return part();
            }
            catch (ModelException exception)
            {
                problems.AddRange(exception.Diagnostics);
                return null;
            }
        }

        var analysis = Attempt(() => ModelAnalysis.InNumbers(model));
        var reproduction = Attempt(() => analysis?.RequireReproduction());
        json.Number("r0", reproduction?.R0.Value);
        json.WriteString(
            "verdict",
            new HtmlRenderer(wording).Part(
                reproduction is null
                    ? []
                    : [ReproductionSections.Verdict(reproduction), .. ReproductionSections.Caution(reproduction)]
            )
        );
        var equilibria = Attempt(() => analysis is null || model.IsWide ? null : Equilibria(analysis));
        json.WriteString("equilibria", new HtmlRenderer(wording).Part(equilibria ?? []));
        var course = Attempt(() => Course.Of(model, options, compile, Intervals));
        problems.AddRange(course?.Warnings ?? []);
        json.WriteString(
            "plot",
            Attempt(() => course is null ? null : SvgWriter.Write(CoursePlots.Of(model, course).Draw(wording)))
        );
        return [.. problems.DistinctBy(problem => problem.Message)];
    }

    private static IEnumerable<Block> Formula(Model model)
    {
        try
        {
            return NextGeneration.Analyze(model) is { IsGeneral: true, R0.Formula: { Size: <= 1000 } formula }
                ? [new Display(Phrase.Equation(Notation.R0, formula))]
                : [];
        }
        catch (ModelException)
        {
            // The results say why there is none.
            return [];
        }
    }

    private static List<Block> Equilibria(ModelAnalysis analysis)
    {
        var shown = analysis.Equilibria.IsEmpty ? [] : analysis.Search.System.Variables;
        shown =
            shown.Count <= MostLevels
                ? shown
                : [.. (analysis.Reproduction?.Infected ?? [.. shown]).Intersect(shown).Take(MostLevels)];
        var rows = analysis.Equilibria.Select(equilibrium =>
            Table.Row(
                [
                    equilibrium.IsEndemic ? Phrase.Of($"endemic") : Phrase.Of($"disease-free"),
                    EquilibriumWords.Nature(equilibrium),
                    .. shown.Select(each => new Figure(equilibrium.Values[each.Index()], 4)),
                ]
            )
        );
        var doubts = analysis.EquilibriumFindings.Where(finding => finding.Status == FindingStatus.Unknown);
        return
        [
            .. NextGeneration.TimeNote(analysis.Model).Select(note => new Paragraph(Phrase.From(note))),
            new Table([.. Table.Head($"equilibrium", $"stability"), .. Table.Row(shown)], [.. rows]),
            .. doubts.Select(finding => new Paragraph(Phrase.From(finding.Remark))),
        ];
    }

    private string Plain(Phrase phrase) => TerminalRenderer.Plain(wording.Say(phrase));
}
