using System.Text.RegularExpressions;
using System.Xml.Linq;
using EpiLang.Reports;

namespace EpiLang.Tests.Reports;

public class ReportTests
{
    public static TheoryData<string> Texts =>
        [
            Hostile.Model,
            .. "seiqrs vaccination malaria sidarthe triggered_lockdown"
                .Split(' ')
                .Select(name => File.ReadAllText(Repository.PathOf(name))),
        ];

    [ToolTheory("pdflatex")]
    [MemberData(nameof(Texts))]
    public void The_LaTeX_compiles_as_it_is_and_keeps_within_the_margins(string model)
    {
        using var scratch = new Scratch();
        Run.On(model, "report", "--out", scratch["report.tex"], "--lang", "id").Succeeded();
        var log = Tool.Run(scratch.Folder, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "report.tex");
        Assert.DoesNotContain("Overfull", log);
        Assert.DoesNotContain("Missing character", File.ReadAllText(scratch["report.log"]));
    }

    [ToolTheory("chromium")]
    [MemberData(nameof(Texts))]
    public async Task The_HTML_needs_no_other_file_and_nothing_in_it_is_cut_off(string model)
    {
        using var scratch = new Scratch();
        Run.On(model, "report", "--out", scratch["report.html"]).Succeeded();
        await using var browser = await Chromium.Launch();
        var page = await browser.NewPageAsync();
        await page.GoToAsync(new Uri(scratch["report.html"]).AbsoluteUri);
        await page.EvaluateExpressionAsync("document.fonts.ready.then(() => true)");
        const string Overflowing =
            "[...document.querySelectorAll('math, table, svg')].filter(e => e.getBoundingClientRect().right > document.body.getBoundingClientRect().right + 1).length";
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>(Overflowing));
        Assert.Equal(
            0,
            await page.EvaluateExpressionAsync<int>(
                "document.querySelectorAll('script, link, img, [src], [href], b, i, u').length"
            )
        );
        Assert.True(await page.EvaluateExpressionAsync<int>("document.querySelectorAll('figure svg').length") >= 3);
    }

    [Fact]
    public void The_Markdown_has_every_section_its_figures_and_the_scenarios_values()
    {
        using var scratch = new Scratch();
        Run.Epic("report", Repository.PathOf("seiqrs"), "--until", "3000", "--out", scratch["my report.md"]).Succeeded();
        var text = File.ReadAllText(scratch["my report.md"]);
        Assert.Equal(
            "Summary|The model|Positivity and bounds|The basic reproduction number|Equilibria and their stability|Sensitivity of $R_0$|The bifurcation at $R_0 = 1$|Simulation|Scenarios",
            string.Join('|', Regex.Matches(text, "^## (.*)$", RegexOptions.Multiline).Select(match => match.Groups[1]))
        );

        // E + I + Q at the endemic equilibrium that the paper prints for h = 0.5.
        Assert.Matches(@"\| cautious \| \$h = 0.5\$ \| \$5.74483\$ .* \$2.9065\$ \|", text);
        var figures = Regex
            .Matches(text, @"\]\((.*\.svg)\)")
            .Select(match => scratch[Uri.UnescapeDataString(match.Groups[1].Value)])
            .ToList();
        Assert.Equal(7, figures.Count);
        Assert.All(figures, path => Assert.Equal("svg", XElement.Load(path).Name.LocalName));
    }

    [Theory]
    [InlineData("no_values", "has no value until")]
    [InlineData("spillover", "The flow diagram")]
    [InlineData("age_structured", "follows data from time")]
    public void A_model_that_lacks_something_gets_the_rest_of_its_report(string name, string words)
    {
        using var scratch = new Scratch();
        Run.Epic("report", Repository.PathOf(name), "--out", scratch["report.md"]).Succeeded();
        Assert.Contains(words, File.ReadAllText(scratch["report.md"]));
    }

    [Fact]
    public void A_description_stays_text_in_a_plot()
    {
        using var scratch = new Scratch();
        Run.On(Hostile.Model, "threshold", "--param", "β_a_b", "--plot", scratch["plot.svg"]).Succeeded();
        Assert.Contains(@"(<u>\def)", XElement.Load(scratch["plot.svg"]).Value);
    }

    [Fact]
    public void Fitting_a_formula_to_a_narrow_page_keeps_its_value()
    {
        var (model, random) = (Repository.Load("malaria"), new Random(3));
        var values = model
            .Parameters.Select(each => each.Symbol)
            .Concat(model.State)
            .ToDictionary(symbol => symbol, symbol => model.ValueOf(symbol) ?? 1 + random.NextDouble());
        var formulas = model
            .Jacobian()
            .Entries.Append(NextGeneration.Analyze(model).R0.Formula)
            .Where(formula => formula.Size > 60);
        Assert.All(formulas, formula =>
        {
            var left = Symbol.Named("x");
            var lines = PageFitter
                .Fit([new Display(Phrase.Equation(left, formula))], 20, Wording.Source)
                .OfType<Display>()
                .SelectMany(display => display.Lines)
                .ToList();
            var definitions = lines.ToDictionary(line => (Symbol)((Formula)line.Parts[0]).Value, RightSide);
            Close.To(formula.Evaluate(values), Rewriter.Expanding(definitions).Rewrite(left).Evaluate(values));
            Assert.All(lines.SelectMany(line => line.Parts), part => Assert.InRange(Widths.Of(part), 0, 20));
        });

        static Expr RightSide(Phrase line) =>
            Expr.Add(line.Parts[1..].Chunk(2).Select(pair => (pair[0] == Notation.Minus ? -1 : 1) * ((Formula)pair[1]).Value));
    }

    [Fact]
    public void No_bound_is_called_proved_where_events_move_people()
    {
        var text = Run.On("compartment S = 99, I = 1, R, V\nS -> I @ S*I/50\nI -> R @ I\nat 1 { V = S/2, S = S/2 }", "analyze")
            .Succeeded()
            .Output;
        Assert.DoesNotContain("do not leave the region", text);
        Assert.Contains("Its events change", text);
    }
}
