using System.Numerics;
using System.Text.Json;

namespace EpiLang.Reports;

/// <summary>The JSON of <c>epic analyze</c>.</summary>
internal static class AnalysisJson
{
    public static string Write(ModelAnalysis analysis) =>
        JsonOutput.Object(json =>
        {
            ReproductionJson.WriteMembers(json, analysis.Model, analysis.Reproduction);
            json.Matrix(
                "jacobian",
                analysis.Model.IsLarge ? null : ReadableJacobian.Of(analysis.Model, keepsLets: false),
                entry => json.Formula(null, entry)
            );
            json.Array("equilibria", analysis.Equilibria, equilibrium =>
                json.Object(null, () => WriteEquilibrium(json, equilibrium))
            );
            json.WriteBoolean("equilibria_complete", analysis.EquilibriaAreComplete);
            json.Object("sensitivity", () =>
                analysis.Sensitivity.ToList().ForEach(index => json.Object(index.Parameter.Name, () => WriteIndex(json, index)))
            );
            json.Object("bifurcation", () => WriteBifurcation(json, analysis.Bifurcation));
            json.Formulas("conserved", analysis.Conserved);
            json.Array("region", analysis.Bounds, bound => json.Object(null, () =>
                {
                    json.Formula("total", bound.Total);
                    json.Result("bound", bound.Bound!);
                }));
            json.Number("growth_rate", analysis.Reproduction?.GrowthRate);
            json.Number("doubling_time", analysis.DoublingTime);
            json.Number("herd_immunity", analysis.HerdImmunity);
            json.Number("final_size", analysis.FinalSize?.Infected);
            json.Array("findings", analysis.Findings, finding => json.Object(null, () => WriteFinding(json, finding)));
        });

    public static string Kind(bool isEndemic) => isEndemic ? "endemic" : "disease-free";

    private static void WriteFinding(Utf8JsonWriter json, Finding finding)
    {
        json.WriteString("claim", finding.Claim);
        json.WriteString("status", finding.Status.ToString().ToLowerInvariant());
        json.Formulas("assumptions", finding.Assumptions);
        json.WriteString("text", finding.Text);
    }

    private static void WriteEquilibrium(Utf8JsonWriter json, Equilibrium equilibrium)
    {
        var (levels, stability) = (equilibrium.State.ToList(), equilibrium.Stability);
        json.WriteString("kind", Kind(equilibrium.IsEndemic));
        json.Object("state", () => levels.ForEach(level => json.Number(level.Compartment.Name, level.Level.Value)));
        json.Boolean("stable", equilibrium.IsStable);
        json.Array("eigenvalues", equilibrium.Eigenvalues, value => WriteComplex(json, value));
        json.Array("eigenvectors", stability?.Eigenpairs ?? [], pair =>
            json.Array(null, pair.Vector, entry => WriteComplex(json, entry))
        );
        json.WriteString(
            "type",
            stability?.Type is EquilibriumType.NonHyperbolic ? "non-hyperbolic" : stability?.Type.ToString().ToLowerInvariant()
        );
        json.WriteBoolean("continuum", equilibrium.Freedom > 0);
        json.Object("formulas", () => levels.ForEach(level => json.Formula(level.Compartment.Name, level.Level.Formula)));
    }

    private static void WriteComplex(Utf8JsonWriter json, Complex value) => json.Object(null, () =>
        {
            json.Number("re", value.Real);
            json.Number("im", value.Imaginary);
        });

    private static void WriteIndex(Utf8JsonWriter json, SensitivityIndex index)
    {
        WriteElasticity(index.OfR0);
        if (index.OfBlocks.Length > 1)
        {
            json.Array("terms", index.OfBlocks, term => json.Object(null, () => WriteElasticity(term)));
        }

        void WriteElasticity(Elasticity elasticity)
        {
            json.Members(elasticity.Index);
            json.Number("sign", elasticity.Sign == 0 ? null : elasticity.Sign);
        }
    }

    private static void WriteBifurcation(Utf8JsonWriter json, TranscriticalBifurcation? bifurcation)
    {
        json.WriteString("direction", bifurcation?.Direction?.ToString().ToLowerInvariant());
        json.Formula("parameter", bifurcation?.Parameter);
        json.Number("at", bifurcation?.At);
        json.Number("a", bifurcation?.A);
        json.Number("b", bifurcation?.B);
    }
}
