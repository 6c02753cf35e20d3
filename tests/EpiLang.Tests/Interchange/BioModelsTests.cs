using EpiLang.CodeGen;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace EpiLang.Tests.Interchange;

public class BioModelsTests
{
    // In the two zombie models those who die of old age rise too; the third has a constant inflow of cases, by a misprint.
    private static readonly Dictionary<string, string> WithoutR0 = new()
    {
        ["BIOMD0000000882_Munz2009"] = "0 -> Zombie",
        ["MODEL1008060002_Munz2009"] = "S -> R",
        ["MODEL1805230001_Mukandavire2009"] = "0 -> E_A_M",
    };

    private static string[] Files => Directory.GetFiles(Path.Combine(SharedFactAttribute.Folder, "sbml", "biomodels"), "*.xml");

    [SharedFact]
    public void Each_simulates_and_has_an_R0_or_a_reason() =>
        Assert.All(Files, file =>
        {
            var text = Run.Epic("import", file).Succeeded().Output;
            Assert.All(Run.On(text, "simulate").Rows[^1], value => Assert.True(double.IsFinite(value)));
            if (WithoutR0.TryGetValue(Path.GetFileNameWithoutExtension(file), out var flow))
            {
                Assert.Contains($"`{flow}` goes on when nobody is infected", Run.On(text, "r0").Error);
            }
            else
            {
                CheckAgainstGrowth(NextGeneration.Analyze(Model.Parse(text)));
            }
        });

    [SharedFact]
    public void Sidarthe_has_the_published_R0()
    {
        var text = Run.Epic("import", Files.Single(file => file.Contains("Giordano"))).Output;

        Close.To(2.3782, NextGeneration.Analyze(Model.Parse(text)).R0.Value, relative: 0, absolute: 5e-5);
        Assert.Contains("Susceptible -> Infected", text);
        Assert.Contains("pubmed/32322102", text);
    }

    // The Jacobian is by differences of the compiled equations. With F divided by R0, an outbreak must neither grow nor fade.
    private static void CheckAgainstGrowth(ReproductionAnalysis analysis)
    {
        var equations = ModelCompiler.Compile(analysis.Model).Bind().RightHandSide;
        var dfe = analysis.DiseaseFree.Select(each => each.Level.Value ?? 0).ToArray();
        var infected = analysis.Infected.Select(each => each.Index()).ToList();
        var step = 1e-9 * dfe.Where(level => level > 0).Min();
        var jacobian = Dense.Build.Dense(infected.Count, infected.Count, (i, j) => Slopes(infected[j])[infected[i]] / step);
        var f = Dense.Build.Dense(infected.Count, infected.Count, (i, j) => analysis.F[i, j].Value.Value);
        var r0 = analysis.R0.Value.Value;

        Assert.Equal(Math.Sign(r0 - 1), Math.Sign(Growth(jacobian)));
        Close.To(0, Growth(jacobian - f + f / r0), absolute: 1e-5 * Math.Abs(Growth(jacobian)));

        double[] Slopes(int seeded)
        {
            var (state, slopes) = ((double[])dfe.Clone(), new double[dfe.Length]);
            state[seeded] = step;
            equations(0, state, slopes);
            return slopes;
        }

        static double Growth(Dense matrix) => matrix.Evd().EigenValues.Max(value => value.Real);
    }
}
