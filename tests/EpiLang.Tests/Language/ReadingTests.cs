using System.Text;

namespace EpiLang.Tests.Language;

public class ReadingTests
{
    private const string Sir = "compartment S = 9, I = 1\nparam β1 = 0.5, µ = 0.1\nS -> I @ β1*S*I\nI -> 0 @ µ per capita\n";

    [Theory]
    [InlineData("-2^2", -4)]
    [InlineData("2^3^2", 512)]
    [InlineData("2^-1", 0.5)]
    [InlineData("8/4/2 - 3 - 4", -6)]
    [InlineData("2**3 × 3² · 10⁻¹ − 1", 6.2)]
    [InlineData("1e−3\u00A0+ .5", 0.501)]
    [InlineData("mod(-1, 3) + floor(-0.5) + ceil(0.5)", 2)]
    [InlineData("max(1,5) + min(3, 2, 4) + abs(-1)", 8)]
    [InlineData("if 1 < 2 < 3 and not 2 ≥ 3 or 0 then 7 else 1/2", 7)]
    [InlineData("3*(2 > 1)", 3)]
    [InlineData("log(exp(2)) + log10(100) + sqrt(4) + cos(pi) + tanh(0) + sin(0) + tan(0)", 5)]
    [InlineData("(1 +\n 2\n)\n * 3 -\n 1  # a comment\n\n + 2", 10)]
    public void Expressions_mean_what_they_do_in_mathematics(string text, double expected)
    {
        var model = Model.Parse($"param x = {text}\ncompartment S = x\nS -> 0 @ S");
        Close.To(expected, model.ValueOf(model.Parameters[0].Symbol), 1e-15);
    }

    [Fact]
    public void Literals_are_exact()
    {
        var model = Model.Parse("compartment S = 0.1 + 0.2 - 0.3\nS -> 0 @ S");
        Assert.Same(Expr.Zero, model.Compartments[0].Initial);
    }

    [Fact]
    public void Keywords_and_letters_from_mathematics_are_ordinary_names()
    {
        var model = Model.Parse(
            """
            compartment E = 1, I, N, in_bed, time, infected, class, per
            param e = 1, R0 = 2, beta = 3, lambda = 4, in = 5 in 0..9, model = 6, capita = 7, min = 8
            infection: E -> I @ e*R0 per capita
            time, infected -> class @ beta*lambda*in per capita
            infected -> per @ min(min, model) per capita as transition
            per -> N @ capita*per
            N -> in_bed @ N
            """
        );
        Assert.Equal(
            ["E -> I", "time -> class", "infected -> class", "infected -> per", "per -> N", "N -> in_bed"],
            model.Flows.Select(flow => flow.Arrow)
        );
    }

    [Theory]
    [InlineData("beta1")]
    [InlineData("β₁")]
    [InlineData("𝛽1")]
    [InlineData("𝜷𝟏")]
    public void A_used_name_is_found_after_folding(string spelling)
    {
        var model = Model.Parse(Sir.Replace("@ β1", $"@ {spelling}").Replace("@ µ", "@ μ")).With(spelling, 2);
        Assert.Equal("β1*S*I", model.Flows[0].Rate.ToString());
        Assert.Equal(2, model.ValueOf(model.Parameters[0].Symbol));
    }

    [Fact]
    public void Declared_names_are_never_merged()
    {
        var model = Model.Parse("compartment S = 1\nparam φ = 1, ϕ = 2\nS -> 0 @ φ + 10*ϕ per capita");
        Assert.Equal(21, model.ValueOf(model.Flows[0].Rate / model.State[0]));
        Assert.Equal("EPI203", Assert.Throws<ModelException>(() => model.With("phi", 1)).Diagnostics.Single().Code);
    }

    [Fact]
    public void Scenarios_and_settings_change_values_and_what_follows_from_them()
    {
        var model = Model.Parse(
            "compartment S = N - 1\nparam N = 100, D = 5, γ = 1/D\nS -> 0 @ γ*S\nscenario slow { D = 2*D, S = N }"
        );
        var changed = model.WithScenario("slow").With("N", "2*D");
        Assert.Equal(0.1, changed.ValueOf(changed.Parameters[2].Symbol));
        Assert.Equal(20, changed.ValueOf(changed.Compartments[0].Initial));
        Assert.Equal(99, model.ValueOf(model.Compartments[0].Initial));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void Files_are_read_in_any_Unicode_encoding(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(Sir.Replace("\n", "\r\n"))];
        Assert.Equal("β1*S*I", ModelReader.Read(SourceText.FromBytes(bytes, "a.epi")).Model.Flows[0].Rate.ToString());
    }

    [Fact]
    public void A_legacy_code_page_keeps_its_micro_sign_and_curly_quotes()
    {
        byte[] bytes = [.. "compartment S = 1 "u8, 0x93, .. "all"u8, 0x94, .. "\nparam mu = 1\nS -> 0 @ S*"u8, 0xB5];
        var model = ModelReader.Read(SourceText.FromBytes(bytes, "folder/old.epi")).Model;
        Assert.Equal(("old", "all", "mu*S"), (model.Name, model.Compartments[0].Description, model.Flows[0].Rate.ToString()));
    }

    [Fact]
    public void No_damaged_model_makes_the_reader_throw_or_quote_the_parser()
    {
        var random = new Random(7);
        var pieces = "( ) { } , .. -> @ = ' \" \n if then param 0,5 / ^ 𝛽 \uD800 ² per d 1e999 scenario expect".Split(' ');
        foreach (var text in Repository.ModelNames.Select(name => File.ReadAllText(Repository.PathOf(name))))
        {
            for (var i = 0; i < 25; i++)
            {
                var at = random.Next(text.Length - 8);
                var result = ModelReader.Read(
                    new SourceText(text.Remove(at, random.Next(8)).Insert(at, pieces[random.Next(pieces.Length)]))
                );
                Assert.Equal(result.Model is null, result.Diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error));
                Assert.All(result.Diagnostics, diagnostic =>
                    Assert.DoesNotMatch("viable|mismatched|extraneous|<EOF>", diagnostic.ToString())
                );
            }
        }
    }
}
