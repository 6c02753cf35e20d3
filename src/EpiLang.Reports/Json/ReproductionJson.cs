using System.Text.Json;

namespace EpiLang.Reports;

/// <summary>The JSON of <c>epic r0</c>.</summary>
internal static class ReproductionJson
{
    public static string Write(ReproductionAnalysis analysis) =>
        JsonOutput.Object(json => WriteMembers(json, analysis.Model, analysis));

    /// <summary>Writes the five keys. For a model without an R0 they are there, but empty.</summary>
    public static void WriteMembers(Utf8JsonWriter json, Model model, ReproductionAnalysis? analysis)
    {
        var none = new Matrix<Result>(0, 0, (_, _) => new Result(null, null));
        json.WriteString("model", model.Name);
        json.Formulas("infected", analysis?.Infected ?? []);
        json.Object("dfe", () =>
            analysis?.DiseaseFree.ToList().ForEach(level => json.Result(level.Compartment.Name, level.Level))
        );
        json.Object("ngm", () =>
        {
            json.Matrix("F", analysis is null ? none : analysis.F, entry => json.Formula(null, entry.Formula));
            json.Matrix("V", analysis is null ? none : analysis.V, entry => json.Formula(null, entry.Formula));
            json.Array("blocks", analysis?.Blocks ?? [], block => json.Object(null, () => WriteBlock(json, block)));
        });
        json.Result("r0", analysis?.R0 ?? new Result(null, null));
    }

    private static void WriteBlock(Utf8JsonWriter json, TransmissionBlock block)
    {
        json.Formulas("entries", block.Entries);
        json.Members(block.Number);
        json.WriteNumber("period", block.Period);
        json.Array("routes", block.Routes, route => json.Object(null, () =>
            {
                json.Formulas("via", route.Via);
                json.Members(route.Contribution);
                json.Number("share", route.Share);
            }));
        if (block.Shape == BlockShape.General)
        {
            json.Matrix("matrix", block.Matrix, entry => json.Result(null, entry));
            json.Formulas("threshold", LeadingMinors.Of(block.Matrix) ?? []);
        }
    }
}
