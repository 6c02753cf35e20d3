using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace EpiLang.Tests.Analysis;

public class RandomEpidemicTests
{
    private const int UsualDraws = 200;
    private const int BatchSize = 10;

    public static TheoryData<int> Batches => [.. Enumerable.Range(0, (Draws + BatchSize - 1) / BatchSize)];

    private static int Draws =>
        int.TryParse(Environment.GetEnvironmentVariable("EPILANG_DRAWS"), out var draws) ? draws : UsualDraws;

    [Theory]
    [MemberData(nameof(Batches))]
    public void Every_form_of_a_random_epidemic_gives_its_R0(int batch) => CheckAllForms(Seeds(batch));

    [Theory]
    [InlineData(1697, 2832)] // Logistic births over a common denominator.
    [InlineData(2786, 3129, 3724)] // A susceptible class that only infection fills, and that never wanes.
    [InlineData(2724, 3024)] // A narrow continuum of endemic equilibria.
    [InlineData(4967)] // Every child of the infected is infected, and no flow has a factor that shows it.
    public void Every_form_of_a_rare_epidemic_gives_its_R0(params int[] seeds) => CheckAllForms(seeds);

    [Fact]
    public void The_usual_draws_have_every_feature_and_lie_on_both_sides_of_the_threshold()
    {
        var epidemics = Enumerable.Range(0, UsualDraws).Select(seed => new RandomEpidemic(seed)).ToList();
        Assert.Empty(Enum.GetValues<Feature>().Except(epidemics.SelectMany(epidemic => epidemic.Features)));
        Assert.InRange(epidemics.Count(epidemic => epidemic.R0 > 1), UsualDraws / 4, 3 * UsualDraws / 4);
    }

    // This tests the generator, with no analysis involved: a failure above is the product's only if this passes.
    [Theory]
    [MemberData(nameof(Batches))]
    public void The_generator_agrees_with_its_own_text(int batch) => Assert.All(Seeds(batch), seed =>
        {
            var epidemic = new RandomEpidemic(seed);
            var model = Model.Parse(epidemic.Flows);
            var rates = model.Derivatives.Select(rate => model.Values.Exact(model.Expand(rate))).ToList();
            var rest = model.State.ToDictionary(symbol => symbol, symbol => epidemic.DiseaseFreeLevels[symbol.Name]);
            Assert.All(rest.Values, level => Assert.True(level >= 0));
            Assert.All(rates, rate => Close.To(0, rate.Evaluate(rest), absolute: 1e-9));

            // The other eigenvalues belong to the infection-free system, and none of those may grow.
            var jacobian = DenseMatrix.Create(rates.Count, rates.Count, (i, j) => Slope(rates[i], rest, model.State[j]));
            var eigenvalues = jacobian.Evd(Symmetricity.Asymmetric).EigenValues;
            Assert.Contains(eigenvalues, value => (value - epidemic.GrowthRate).Magnitude < 1e-5);
            Assert.DoesNotContain(eigenvalues, value => value.Real > Math.Max(0, epidemic.GrowthRate) + 1e-5);
        });

    private static void CheckAllForms(IEnumerable<int> seeds)
    {
        var failures = new List<string>();
        foreach (var seed in seeds)
        {
            var epidemic = new RandomEpidemic(seed);
            foreach (var (i, (form, text)) in Forms(epidemic).Index())
            {
                // The referee examines the R0 of every form. They have one vector field, so they take turns at the rest.
                if (Record.Exception(() => CheckForm(epidemic, text, isWhole: i == seed % 5)) is { } failure)
                {
                    var features = string.Join(", ", epidemic.Features);
                    failures.Add($"Seed {seed}, {form}: {failure.Message}\n# {features}\n{text}");
                }
            }
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
    }

    private static void CheckForm(RandomEpidemic epidemic, string text, bool isWhole)
    {
        var (model, diagnostics) = ModelReader.Read(new SourceText(text, "model.epi"));
        var analysis = new ModelAnalysis(model);
        Assert.DoesNotContain(diagnostics, each => each.Code == "EPI301");
        Close.To(epidemic.R0, analysis.RequireReproduction().R0.Value, 1e-8);
        Close.To(epidemic.GrowthRate, analysis.Reproduction.GrowthRate, 1e-7, 1e-10);
        Assert.Empty(isWhole ? analysis.Findings.Where(finding => finding.IsWithdrawn) : []);
    }

    private static IEnumerable<int> Seeds(int batch) =>
        Enumerable.Range(BatchSize * batch, BatchSize).Where(seed => seed < Draws);

    private static IEnumerable<(string Form, string Text)> Forms(RandomEpidemic epidemic) =>
        Enum.GetValues<Grouping>()
            .Select(grouping => ($"equations {grouping}", epidemic.Equations(grouping)))
            .Prepend(("flows", epidemic.Flows));

    private static double Slope(Expr rate, Dictionary<Symbol, double> state, Symbol compartment)
    {
        const double Step = 1e-5;
        double Shifted(double shift) =>
            rate.Evaluate(new Dictionary<Symbol, double>(state) { [compartment] = state[compartment] + shift });
        return (Shifted(Step) - Shifted(-Step)) / (2 * Step);
    }
}
