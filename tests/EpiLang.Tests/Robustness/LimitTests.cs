namespace EpiLang.Tests.Robustness;

public class LimitTests
{
    private const string Sir = "compartment S = 99, I = 1\nparam b = 0.005\nI -> 0 @ I/10\n";

    private static readonly Dictionary<string, (string Lines, string Message)> Cases = new()
    {
        ["brackets"] = ($"S -> I @ {Times(50_000, _ => "(")}S{Times(50_000, _ => ")")}", "EPI110"),
        ["signs"] = ($"S -> I @ {Times(50_000, _ => "-")}S", "EPI110"),
        ["blocks"] = (Times(100, i => $"for a{i} in 1..1 {{\n") + Times(100, _ => "}\n"), "EPI110"),
        ["a tower in a value"] = ("param x = 9^9^9^9", "EPI212"),
        ["a tower in a rate"] = ("S -> I @ 9^9^9^9*S*I", "EPI212"),
        ["labels"] = ("index k = 1..2000000000", "100,000 labels"),
        ["compartments"] = ("index k = 1..2000\ncompartment X[k, k]", "200,000 compartments"),
        ["cells"] = ("index k = 1..2000\nparam X[k, k] = 1", "1,200,000 cells"),
        ["combinations"] = ("let x = sum(i in 1..9999, j in 1..9999, k in 1..9999: i*j*k)", "1,000,000,000 combinations"),
        ["written out"] = (
            Times(8, i => $"for a{i} in 1..10 {{\n") + "S -> I @ b*S*I\n" + Times(8, _ => "}\n"),
            "3,000,000 terms"
        ),
        ["doubling lets"] = ("let x0 = I\n" + Times(100, i => $"let x{i + 1} = x{i}*x{i} + x{i}\n"), "too long to compute with"),
        ["doubling digits"] = (
            "let x0 = 1.5\n" + Times(100, i => $"let x{i + 1} = x{i}*(x{i} + 1)\n"),
            "too long to compute with"
        ),
        ["events"] = ("for k in 1..2001 { at k { b = b } }", "2,000 events"),
        ["statements"] = (Times(20_001, i => $"param p{i}\n"), "20,000 statements"),
        ["one statement"] = ("let x = 1" + Times(50_001, _ => " + 1"), "100,000 tokens in one statement"),
        ["tokens"] = (Times(500_001, _ => "? "), "500,000 tokens"),
        ["blowing up"] = ("compartment X = 1\nX' = X^2", "EPI502"),
        ["steps"] = ("compartment X = 1 signed, Y signed\nX' = 1e7*Y\nY' = -1e7*X\ntime 0..1e6", "EPI503"),
        ["switches"] = ("S -> I @ b*S*I*mod(t, 1e-9)", "EPI503"),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Past_a_limit_there_is_one_clear_refusal(string name)
    {
        var run = Run.On(Sir + Cases[name].Lines, name == "written out" ? "r0" : "simulate");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(Cases[name].Message, Assert.Single(run.Error.Split('\n'), line => line.Contains("error EPI")));
    }

    [Fact]
    public void Hundreds_of_compartments_without_strata_have_an_R0()
    {
        var stages = Times(400, i => $"compartment X{i}\nX{i} -> {(i < 399 ? $"X{i + 1}" : "I")} @ X{i}\n");

        Close.To(
            5,
            Run.On($"{Sir}{stages}S -> X0 @ b*S*I", "r0", "--json").Json.GetProperty("r0").GetProperty("value").GetDouble()
        );
        Assert.Contains("R0 = 5", Run.On($"{Sir}{stages}S -> X0 @ b*S*I", "r0").Output);
    }

    [Fact]
    public void A_long_chain_of_names_is_not_written_out_at_every_stage()
    {
        var chain = "let y0 = I\n" + Times(500, i => $"let y{i + 1} = y{i}\n");
        var files = EpiLang.CodeGen.ModelCompiler.Export(Epi.Parse($"{Sir}{chain}S -> I @ b*S*y500"));

        var lengths = files
            .Where(file => file.Name.EndsWith(".cs", StringComparison.Ordinal))
            .Select(file => file.Content.Length);
        Assert.InRange(lengths.Max(), 1, 10 * lengths.Min());
    }

    private static string Times(int count, Func<int, string> piece) => string.Concat(Enumerable.Range(0, count).Select(piece));
}
