namespace EpiLang.Tests.Authoring;

public class MistakeTests
{
    private static readonly string[] Good =
    [
        "compartment S = 990, I = 10, R",
        "param β = 0.4, γ = 0.1, N = 1000",
        "S -> I @ β*S*I/N",
        "I -> R @ γ*I",
        "",
    ];

    /// <summary>What a beginner might write in place of one of those lines.</summary>
    private static readonly (int Line, string Text)[] Mistakes =
    [
        (2, "S -> I @ βSI/N"),
        (2, "S -> I @ β S I/N"),
        (2, "S => I @ β*S*I/N"),
        (2, "S -> I : β*S*I/N"),
        (2, "S -> I = β*S*I/N"),
        (2, "S -> I, β*S*I/N"),
        (2, "S -> I at β*S*I/N"),
        (2, "S -> I @ rate = β*S*I/N"),
        (2, "S + I -> 2 I @ β*S*I/N"),
        (2, "S -> I -> R @ β*S*I/N"),
        (2, "S > I @ β*S*I/N"),
        (2, "S to I @ β*S*I/N"),
        (2, "S -> I @ β*S*(I/N"),
        (2, "S -> I @ β*S*[I/N]"),
        (2, "S -> I @ β*S*{I/N}"),
        (2, "S -> I @ \\beta*S*I/N"),
        (2, "S -> I @ β*S*I/N*np.exp(-t)"),
        (2, "S -> I @ β*S*I/N*e^(-t)"),
        (2, "S -> I @ β*S*I/N if t < 5 else 0"),
        (2, "S -> I @ ifelse(t < 5, β, 0)*S*I/N"),
        (2, "S -> I @ β*S*I(t-2)/N"),
        (2, "S -> I @ β.*S.*I/N"),
        (2, "S -> I @ β x S x I/N"),
        (2, "S -> I @ p$β*S*I/N"),
        (2, "S -> I"),
        (2, "S -> I @ β*s*I/N"),
        (2, "S <- I @ β*S*I/N"),
        (2, "S -> I @ β*S*I/N per day"),
        (2, "-> I @ β*S*I/N"),
        (3, "I -> @ γ*I"),
        (3, "I -> R @ γ"),
        (3, "I -> R @ gama*I"),
        (3, "I -> D @ γ*I"),
        (3, "I -> R @ γ*I percapita"),
        (3, "I -> R @ -γ*I"),
        (3, "I -> R @ γ*I // recovery"),
        (3, "I -> R @ γ*I;"),
        (3, "I -> ∅ @ γ*I"),
        (1, "β = 0.4\nparam γ = 0.1, N = 1000"),
        (1, "β <- 0.4\nparam γ = 0.1, N = 1000"),
        (1, "param β = 0,4, γ = 0.1, N = 1000"),
        (1, "param β = 40%, γ = 0.1, N = 1000"),
        (1, "param β = 0.4, γ = 0.1, N = 1,000"),
        (1, "param β = 0.4, γ = 0.1, N = 1_000"),
        (1, "param β = 0.4, γ = 0.1, N = 1 000"),
        (1, "param β = 0.4, γ = 0.1, N = 1000."),
        (1, "param β: 0.4, γ = 0.1, N = 1000"),
        (1, "parameters β = 0.4, γ = 0.1, N = 1000"),
        (1, "Param β = 0.4, γ = 0.1, N = 1000"),
        (1, "param β = 0.4 γ = 0.1, N = 1000"),
        (1, "param β = 0.4 per day, γ = 0.1, N = 1000"),
        (1, "param β = 0.4 'rate', γ = 0.1, N = 1000"),
        (1, "param β = 0.4 in [0.1, 0.8], γ = 0.1, N = 1000"),
        (1, "param β = 0.4 in 0.1-0.8, γ = 0.1, N = 1000"),
        (1, "param β = 0.4, γ = 0.1, N = S + I + R"),
        (1, "param β = 0.4, γ = 0.1"),
        (1, "param β, γ, N = 0.4, 0.1, 1000"),
        (1, "param β == 0.4, γ = 0.1, N = 1000"),
        (1, "params <- c(β = 0.4, γ = 0.1, N = 1000)"),
        (1, "params = {'β': 0.4, 'γ': 0.1, 'N': 1000}"),
        (0, "compartment S(0) = 990, I = 10, R"),
        (0, "compartments S = 990, I = 10, R"),
        (0, "compartment S I R"),
        (0, "compartment S = 990, I = 10, R,"),
        (0, "compartment S = 990; I = 10; R"),
        (0, "compartment S, I, R\nS(0) = 990"),
        (0, "compartment S, I, R\nS = 990"),
        (4, "time 0:100"),
        (4, "time = 100"),
        (4, "time 100"),
        (4, "t = 0..100"),
        (4, "time 0 to 100"),
        (4, "import numpy as np"),
        (4, "library(deSolve)"),
        (4, "def f(x):\n    return x"),
        (4, "if t > 30 { β = β/2 }"),
        (4, "at t = 30 { β = β/2 }"),
        (4, "at 30: β = β/2"),
        (4, "when I = 100 { β = β/2 }"),
        (4, "at 30 { β *= 0.5 }"),
        (4, "scenario no masks { β = 1 }"),
        (4, "scenario a {\n β = 1"),
        (4, "R0 = β/γ"),
        (4, "expect R0 == 4"),
        (4, "plot(S, I)"),
        (4, "model SIR model"),
        (4, "compartment X\ndX = -X"),
        (4, "compartment X\ndX/dt <- -X"),
        (4, "% comment"),
        (4, "S' = -β*S*I/N"),
        (4, "let f = max(S I)"),
        (4, "let total = sum(S, I, R)"),
    ];

    [Fact]
    public Task Each_gives_one_message_that_says_what_to_write() =>
        VerifyXunit.Verifier.Verify(string.Join("\n\n", Mistakes.Select(mistake => Assert.Single(Check(With(mistake))))));

    [Fact]
    public void A_quick_fix_makes_the_text_parse_up_to_its_place()
    {
        var mended = Mistakes
            .Select(With)
            .Select(text => (Text: text, Problem: Check(text)[0]))
            .Where(each => each.Problem.Remedy is not null)
            .ToList();

        Assert.True(mended.Count > 50);
        Assert.All(mended, each =>
        {
            var (span, text) = each.Problem.Remedy;
            var left = Check(each.Text[..span.Start] + text + each.Text[span.End..]);
            Assert.DoesNotContain(left, problem =>
                problem.Code.StartsWith("EPI1", StringComparison.Ordinal) && problem.Span.Start <= span.Start
            );
        });
    }

    private static string With((int Line, string Text) mistake) =>
        string.Join('\n', Good.Select((line, i) => i == mistake.Line ? mistake.Text : line));

    private static List<Diagnostic> Check(string text) => [.. ModelReader.Read(new SourceText(text)).Diagnostics];
}
