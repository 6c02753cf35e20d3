using System.Text.Json;

namespace EpiLang.Reports;

/// <summary>What <c>epic sensitivity</c> prints, as a document and as JSON.</summary>
internal sealed class GlobalSensitivityReport(
    Model model,
    SensitivityOptions options,
    long runs,
    ImmutableArray<OutputSensitivity> outputs
)
{
    public IEnumerable<string> Notes =>
        outputs
            .Where(output => output.Samples < options.Samples)
            .Select(output =>
                $"{options.Samples - output.Samples} of the {options.Samples} samples are left out for {output.Output}, "
                + "which had no value in one of their runs. Its indices are for the rest of the ranges, and may be biased."
            );

    public List<Block> Document() =>
        [
            ReproductionSections.Title(model),
            new Paragraph(
                $"From {Prose.Count(runs, "run")}, with the parameters independent and uniform over their ranges. In brackets are 95% confidence intervals."
            ),
            .. outputs.SelectMany(Section),
            new Heading($"Notes"),
            new Bullets([
                Phrase.Of(
                    $"PRCC is the partial rank correlation. It gives the direction of an effect, and can miss one that is not monotone."
                ),
                Phrase.Of(
                    $"Sobol's first-order index is the share of the variance that a parameter explains alone; the total index adds its interactions."
                ),
                .. Notes.Select(Phrase.Marked),
            ]),
        ];

    public string Json() =>
        JsonOutput.Object(json =>
        {
            json.WriteString("model", model.Name);
            json.WriteNumber("runs", runs);
            json.WriteNumber("seed", options.Seed);
            json.Object("outputs", () => outputs
                    .DistinctBy(output => output.Output)
                    .ToList()
                    .ForEach(output => json.Object(output.Output, () =>
                        {
                            json.WriteNumber("samples", output.Samples);
                            json.Object("parameters", () =>
                                output.Influences.ToList().ForEach(influence => Write(json, influence))
                            );
                        })));
        });

    private static IEnumerable<Block> Section(OutputSensitivity output)
    {
        var rows = output
            .Influences.OrderByDescending(influence => influence.Total.Value)
            .Select(each => Table.Row(Symbol.Named(each.Parameter), Shown(each.Prcc), Shown(each.FirstOrder), Shown(each.Total)));
        return
        [
            new Heading($"{output.Output}"),
            double.IsNaN(output.Influences[0].Total.Value)
                ? new Paragraph($"It does not vary over the ranges, or has no value there.")
                : new Table(Table.Head($"parameter", $"PRCC", $"first order", $"total"), [.. rows]),
        ];
    }

    private static string Shown(Estimate estimate) =>
        FormattableString.Invariant(
            $"{Rounded(estimate.Value),6:F3} ({Rounded(estimate.Lower):F3}, {Rounded(estimate.Upper):F3})"
        );

    private static double Rounded(double value) => Math.Round(value, 3) + 0.0;

    private static void Write(Utf8JsonWriter json, Influence influence) => json.Object(influence.Parameter, () =>
        {
            json.Estimate("prcc", influence.Prcc);
            json.Estimate("first_order", influence.FirstOrder);
            json.Estimate("total", influence.Total);
        });
}
