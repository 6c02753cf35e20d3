using System.Xml.Linq;
using EpiLang.CodeGen;
using EpiLang.Reports;
using EpiLang.Studies;
using SkiaSharp;

namespace EpiLang.Tests.Reports;

public class PlotTests
{
    private static CompiledModel Compile(Model model) => ModelCompiler.Compile(model, KernelCache.ForUser());

    [Theory]
    [InlineData("simulate seiqrs", "time|S (susceptible)")]
    [InlineData("simulate seiqrs --lang id --log", "waktu|jumlah")]
    [InlineData("simulate seiqrs --compare all --output I", "baseline|most_cautious|I (infectious)")]
    [InlineData("simulate seiqrs --vary beta=0.1:0.8:30 --output I", "β = 0.1|β = 0.8")]
    [InlineData("simulate seiqrs --phase S,I", "stable equilibrium|unstable equilibrium")]
    [InlineData("simulate age_structured", "sum(S)")]
    [InlineData("simulate sir --until 0", "time")]
    [InlineData("simulate sir --stochastic --runs 50 --output I", "95% of the runs|median")]
    [InlineData("simulate sir --stochastic --runs 2", "run 2")]
    [InlineData("sweep seiqrs --vary beta=0:1:9 --output R0", "R0 = 1|β (transmission rate)")]
    [InlineData("sweep seiqrs --vary beta=0.4 --output R0", "R0")]
    [InlineData("sweep seiqrs --vary beta=0:1:9 --vary gamma=0.1:2:9 --output peak(I)", "R0 = 1|peak(I)")]
    [InlineData("sweep seiqrs --samples 50 --output final(I)", "h (strength of caution)|final(I)")]
    [InlineData("sensitivity seiqrs --samples 64", "PRCC|Sobol index|95% interval")]
    [InlineData("threshold vaccination --param ξ", "ξ = 0.2271|R0,E|R0,I")]
    [InlineData("bifurcation leaky_vaccine --param φ", "fold|unstable|I at equilibrium")]
    public void Each_kind_of_plot_is_an_SVG_with_its_labels(string command, string labels)
    {
        using var scratch = new Scratch();
        var words = command.Split(' ');
        Run.Epic([words[0], Repository.PathOf(words[1]), .. words[2..], "--plot", scratch["plot.svg"]]).Succeeded();
        var texts = XElement
            .Load(scratch["plot.svg"], LoadOptions.PreserveWhitespace)
            .Elements()
            .Select(element => element.Value)
            .ToList();
        Assert.All(labels.Split('|'), label => Assert.Contains(label, texts));
    }

    [Fact]
    public void A_PNG_has_ink_and_our_font_has_every_Greek_letter()
    {
        using var scratch = new Scratch();
        Run.Epic("simulate", Repository.PathOf("seiqrs"), "--plot", scratch["plot.png"]).Succeeded();
        using var picture = SKBitmap.Decode(scratch["plot.png"]);
        Assert.Contains(new SKColor(0x00, 0x72, 0xB2), picture.Pixels);

        using var typeface = SKTypeface.FromData(SKData.CreateCopy(Assets.Font));
        using var font = new SKFont(typeface);
        var letters = string.Concat(Letters.GreekNames.Select(Letters.GreekLetter)) + "ϵϑϕϱϖςhz";
        Assert.True(font.ContainsGlyphs(letters + Letters.Italic(letters) + "−×≤≥→…"));
    }

    [Fact]
    public void Unstable_branches_are_dashed_and_pass_through_the_published_equilibria()
    {
        var curves = ParameterPlots.Of(Bifurcations.Along(Repository.Load("leaky_vaccine"), "φ")).Charts[0].Marks.OfType<Curve>();
        var crossings = curves
            .SelectMany(curve =>
                curve
                    .Points.Zip(curve.Points.Skip(1))
                    .Where(piece => (piece.First.X - 0.1) * (piece.Second.X - 0.1) < 0)
                    .Select(piece =>
                        (
                            IsDashed: curve.Pen.Dashes is not null,
                            I: piece.First.Y
                                + (0.1 - piece.First.X) / (piece.Second.X - piece.First.X) * (piece.Second.Y - piece.First.Y)
                        )
                    )
            )
            .OrderBy(crossing => crossing.I)
            .ToList();
        Assert.Equal([false, true, false], crossings.Select(crossing => crossing.IsDashed));
        Close.To([0, 0.0647762, 0.5514708], crossings.Select(crossing => crossing.I), 0, 1e-3);
    }

    [Fact]
    public void The_starts_of_a_phase_portrait_keep_a_conserved_total()
    {
        var portrait = PhasePortrait.Of(Repository.Load("sir"), new SimulationOptions { Outputs = "S, I, R" }, Compile);
        Assert.NotEmpty(portrait.Others);
        Assert.All(portrait.Others, other => Close.To(763, other.Values.Sum(values => values[0])));
    }

    [Fact]
    public void A_brief_peak_in_a_long_run_is_drawn_at_its_full_height()
    {
        var model = Model.Parse("compartment A = 1, B\nA -> B @ 2 per capita\nB -> 0 @ 1 per capita\ntime 0..20000");
        Close.To(0.5, Course.Of(model, new SimulationOptions(), Compile).Values[1].Max(), 1e-3);
    }

    [Fact]
    public void A_comparison_has_a_first_column_for_its_runs()
    {
        var byValue = Run.Epic(
            "simulate",
            Repository.PathOf("seiqrs"),
            "--vary",
            "h=0.1,0.5",
            "--until",
            "3000",
            "--every",
            "3000",
            "--output",
            "I"
        );
        Assert.Equal("h,t,I", byValue.Header);
        Close.To([0.1, 3000, 1.246026349, 0.5, 3000, 1.118388303], [.. byValue.Rows[1], .. byValue.Rows[3]], 1e-7);

        var byName = Run.Epic(
            "simulate",
            Repository.PathOf("seiqrs"),
            "--compare",
            "cautious,baseline",
            "--until",
            "0",
            "--output",
            "h"
        );
        Assert.Equal("scenario,t,h\ncautious,0,0.5\nbaseline,0,0.1\n", byName.Output);
    }

    [Theory]
    [InlineData("simulate --plot x.gif", ".svg")]
    [InlineData("simulate --phase S,I", "is for `--plot`")]
    [InlineData("simulate --phase S --plot x.svg", "two to four")]
    [InlineData("simulate --compare nothing", "no scenario")]
    [InlineData("simulate --plot x.svg --out x.svg", "same file")]
    [InlineData("sweep --samples 9 --shard 1/2 --plot x.svg", "whole sweep")]
    [InlineData("report --out x.docx", ".html")]
    [InlineData("report --lang fr", "en or id")]
    public void A_wrong_option_is_refused(string command, string hint)
    {
        var words = command.Split(' ');
        var run = Run.Epic([words[0], Repository.PathOf("seiqrs"), .. words[1..]]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(hint, run.Error);
    }

    [Fact]
    public void Solver_noise_is_not_drawn_and_an_empty_plot_is_refused()
    {
        using var scratch = new Scratch();
        var decay = Run.On("compartment X = 1e-15\nX -> 0 @ X", "simulate", "--log", "--plot", scratch["plot.svg"]);
        Assert.Contains("add `--atol 1e-24`", decay.Error);
        Assert.Contains("nothing to plot", decay.Error);
        Assert.False(File.Exists(scratch["plot.svg"]));
    }
}
