using System.Text.Json;

namespace EpiLang.Reports;

/// <summary>The JSON of <c>epic threshold</c> and <c>epic bifurcation</c>.</summary>
internal static class ParameterJson
{
    public static string Write(ThresholdAnalysis analysis) =>
        JsonOutput.Object(json =>
        {
            json.WriteString("model", analysis.Reproduction.Model.Name);
            json.Formula("parameter", analysis.Parameter);
            json.Array("values", analysis.Crossings, crossing => json.Number(null, crossing.At.Value));
            json.Array("formulas", analysis.Crossings, crossing => json.Formula(null, crossing.At.Formula));
            json.WriteBoolean("complete", analysis.IsComplete);
        });

    public static string Write(BifurcationDiagram diagram) =>
        JsonOutput.Object(json =>
        {
            json.WriteString("model", diagram.Model.Name);
            json.Formula("parameter", diagram.Parameter);
            json.Array("bifurcations", diagram.SpecialPoints, special => json.Object(null, () =>
                {
                    json.WriteString("type", special.Kind.ToString().ToLowerInvariant());
                    json.WriteNumber("branch", special.Branch + 1);
                    WritePoint(json, diagram, special.Point);
                    json.Number("r0", special.R0);
                    json.Number("period", special.Period);
                }));
            json.Array("branches", diagram.Branches, branch => json.Object(null, () =>
                {
                    json.WriteString("kind", AnalysisJson.Kind(branch.IsEndemic));
                    json.Array("points", branch.Points, point => json.Object(null, () =>
                        {
                            WritePoint(json, diagram, point);
                            json.WriteBoolean("stable", point.IsStable);
                        }));
                }));
        });

    private static void WritePoint(Utf8JsonWriter json, BifurcationDiagram diagram, BranchPoint point)
    {
        json.Number("value", point.Parameter);
        json.Object("state", () =>
        {
            for (var i = 0; i < diagram.Variables.Length; i++)
            {
                json.Number(diagram.Variables[i].Name, point.State[i]);
            }
        });
    }
}
