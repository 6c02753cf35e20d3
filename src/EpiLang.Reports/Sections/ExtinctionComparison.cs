using System.Text.Json;

namespace EpiLang.Reports;

/// <summary>The probability of early extinction in several scenarios, or at several values of a parameter.</summary>
/// <param name="heading">What is compared: <c>scenario</c>, or the parameter.</param>
/// <param name="cases">Each with its key for programs and its label for people.</param>
internal sealed class ExtinctionComparison(string heading, List<(string Key, Phrase Label, EarlyExtinction Result)> cases)
{
    public List<Block> Document()
    {
        var rows = cases.Select(each => Table.Row(
            each.Label,
            new Figure(each.Result.Branching, 6),
            new Figure(each.Result.Simulated.Value, 4),
            Phrase.Of($"{new Figure(each.Result.Simulated.Lower, 4)} to {new Figure(each.Result.Simulated.Upper, 4)}")
        ));
        var head = Table.Head($"branching process", $"{cases[0].Result.Runs} runs", $"95% interval");
        return
        [
            ReproductionSections.Title(cases[0].Result.Reproduction.Model),
            new Heading($"The probability that the initial cases die out early"),
            new Table([Phrase.From(""), .. head], [.. rows]),
            new Heading($"Notes"),
            .. cases.SelectMany(each => NotesOn(each.Label, each.Result)),
        ];
    }

    public string Json() =>
        JsonOutput.Object(json =>
        {
            json.WriteString("compared", heading);
            json.Array("results", cases, each => json.Object(null, () => WriteMembers(json, each.Key, each.Result)));
        });

    private static Block[] NotesOn(Phrase label, EarlyExtinction result) =>
        [new Heading(label, Level: 3), .. ExtinctionSections.Document(result).OfType<Bullets>()];

    private static void WriteMembers(Utf8JsonWriter json, string key, EarlyExtinction result)
    {
        using var single = JsonDocument.Parse(StudyJson.Write(result));
        json.WriteString("case", key);
        foreach (var member in single.RootElement.EnumerateObject())
        {
            member.WriteTo(json);
        }
    }
}
