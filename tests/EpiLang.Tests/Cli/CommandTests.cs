namespace EpiLang.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private static readonly string Seiqrs = Repository.PathOf("seiqrs");

    private readonly Scratch scratch = new();

    public static TheoryData<string> Models => [.. Repository.ModelNames];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Compile_prints_R0_and_writes_its_files()
    {
        var run = Run.Epic("compile", Seiqrs, "--out", scratch["new"]).Succeeded();
        Assert.Contains("R0 = B*α*β/(μ*(α + μ)*(γ + δ + μ)) = 5.744833126", run.Output);
        Assert.Equal(
            ["EpiLang.Runtime.dll", "SEIQRS.Steppers.cs", "SEIQRS.cs", "SEIQRS.dll"],
            Directory.GetFiles(scratch["new"]).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void R0_as_JSON_has_the_five_keys()
    {
        var json = Run.Epic("r0", Seiqrs, "--json", "--scenario", "cautious", "--set", "beta=β/2").Json;
        Assert.Equal(["model", "infected", "dfe", "ngm", "r0"], json.EnumerateObject().Select(member => member.Name));
        Assert.Equal("B/μ", json.GetProperty("dfe").GetProperty("S").GetProperty("formula").GetString());
        Assert.Equal("B*β/μ", json.GetProperty("ngm").GetProperty("F")[0][1].GetString());
        Close.To(5.744833125810811 / 2, json.GetProperty("r0").GetProperty("value").GetDouble(), 1e-15);
    }

    [Fact]
    public void Analyze_as_JSON_has_the_further_keys()
    {
        var json = Run.Epic("analyze", Seiqrs, "--json").Json;
        var endemic = json.GetProperty("equilibria")[1];
        Assert.Equal("α", json.GetProperty("jacobian")[2][1].GetString());
        Assert.Equal(("endemic", true), (endemic.GetProperty("kind").GetString(), endemic.GetProperty("stable").GetBoolean()));
        Close.To(1.246026349, endemic.GetProperty("state").GetProperty("I").GetDouble());
        Close.To(0.1114650554, endemic.GetProperty("eigenvalues")[1].GetProperty("im").GetDouble());
        Assert.Equal("1", json.GetProperty("sensitivity").GetProperty("β").GetProperty("formula").GetString());
        Assert.Equal("forward", json.GetProperty("bifurcation").GetProperty("direction").GetString());
    }

    [Fact]
    public void Threshold_as_JSON_has_its_values() =>
        Close.To(
            0.2271259594,
            Run.Epic("threshold", Repository.PathOf("vaccination"), "--param", "xi", "--json")
                .Json.GetProperty("values")[0]
                .GetDouble()
        );

    [Theory]
    [InlineData("r0", "sidarthe")]
    [InlineData("r0", "malaria")]
    [InlineData("r0", "seiqrs", "--steps")]
    [InlineData("r0", "waterborne", "--steps", "--latex")]
    [InlineData("analyze", "seiqrs")]
    [InlineData("threshold", "vaccination", "--param", "ξ")]
    public Task Documents_read_as_they_did(string command, string model, params string[] options) =>
        VerifyXunit
            .Verifier.Verify(Run.Epic([command, Repository.PathOf(model), .. options]).Succeeded().Output)
            .UseFileName($"{command}-{model}");

    [Theory]
    [MemberData(nameof(Models))]
    public void Every_model_gives_every_document_within_the_width(string model)
    {
        var lines = new[]
        {
            Run.Epic("analyze", Repository.PathOf(model)),
            Run.Epic("r0", Repository.PathOf(model), "--steps"),
        }.SelectMany(run => run.Succeeded().Output.Split('\n'));
        Assert.All(lines, line => Assert.InRange(line.EnumerateRunes().Count(), 0, 100));
    }

    [Fact]
    public void A_derivation_has_no_JSON() =>
        Assert.Contains(
            "`--steps` does not go with `--json`",
            Run.Epic("r0", Repository.PathOf("sir"), "--steps", "--json").Error
        );

    [Fact]
    public void Simulate_heads_each_column_with_what_was_typed()
    {
        var run = Run.Epic("simulate", Seiqrs, "--until", "2.5", "--every", "1", "--output", "E + I, force,beta, max(S, t)");
        Assert.Equal("t,E + I,force,beta,\"max(S, t)\"", run.Header);
        Assert.Equal([0, 1, 2, 2.5], run.Rows.Select(row => row[0]));
        Close.To([0, 7, 1.2 / 1.9, 0.4, 30], run.Rows[0]);
    }

    [Fact]
    public void Sweep_varies_the_first_name_slowest_and_follows_definitions()
    {
        var run = Run.On(
            "compartment X = n\nparam n = 1, D = 1, k = 1/D\nX -> 0 @ k*X\ntime 0..1",
            "sweep",
            "--vary",
            "D=1:2:2",
            "--vary",
            "n=1,3",
            "--output",
            "final(X)/n, k"
        );
        Assert.Equal("D,n,final(X)/n,k", run.Header);
        Close.To(
            [1, 1, Math.Exp(-1), 1, 1, 3, Math.Exp(-1), 1, 2, 1, Math.Exp(-0.5), 0.5, 2, 3, Math.Exp(-0.5), 0.5],
            run.Rows.SelectMany(row => row),
            1e-8
        );
    }

    [Theory]
    [InlineData(2, "a command is needed")]
    [InlineData(2, "did you mean `analyze`", "analyse", "M")]
    [InlineData(2, "did you mean `--json`", "r0", "M", "--jsno")]
    [InlineData(2, "no option `--verbose`", "check", "M", "--verbose")]
    [InlineData(2, "did you mean `β`", "r0", "M", "--set", "bta=1")]
    [InlineData(2, "decimal comma", "r0", "M", "--set", "β=0,5")]
    [InlineData(2, "choose cautious", "r0", "M", "--scenario", "careful")]
    [InlineData(2, "above 0", "simulate", "M", "--every", "0")]
    [InlineData(2, "before it starts", "simulate", "M", "--until", "-1")]
    [InlineData(2, "overwrite the model", "simulate", "M", "--out", "M")]
    [InlineData(2, "first, last, how many", "sweep", "M", "--vary", "β=0:1")]
    [InlineData(2, "`final(I)`", "sweep", "M", "--vary", "β=1", "--output", "I")]
    [InlineData(2, "not a parameter", "threshold", "M", "--param", "S")]
    [InlineData(1, "there is no file", "r0", "nowhere.epi")]
    public void Bad_usage_is_explained(int exitCode, string message, params string[] arguments)
    {
        var run = Run.Epic([.. arguments.Select(argument => argument == "M" ? Seiqrs : argument)]);
        Assert.Equal((exitCode, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData("compartment X = 1\nX' = X^2", "past t = 1, where `X`")]
    [InlineData("compartment S = 1, I\nS -> I @ S/I", "the rate of `S -> I` is not a finite number at t = 0")]
    [InlineData("compartment S = n\nparam n, k\nS -> 0 @ k*S", "`n` and `k` have no value")]
    public void A_failed_simulation_names_its_cause_and_leaves_the_old_file(string model, string message)
    {
        var path = scratch.Write("result.csv", "old");
        var run = Run.On(model, "simulate", "--out", path);
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(message, run.Error);
        Assert.Equal(["old"], Directory.GetFiles(scratch.Folder).Select(File.ReadAllText));
    }

    [Fact]
    public void The_audit_example_fails_as_it_should()
    {
        var run = Run.Epic("verify", Seiqrs, Path.Combine(Repository.Root, "examples", "audit_lockdown.epi"));
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("it lacks the factor (δ + μ)", run.Error);
        Assert.Contains("24 of 24 expectations met", run.Output);
    }
}
