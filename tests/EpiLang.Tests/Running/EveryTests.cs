namespace EpiLang.Tests.Running;

public sealed class EveryTests : IDisposable
{
    private const string Counting = "compartment X\nparam p = 1, a = 0, b = 0, t0 = 0\ntime t0..100\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Pulses_follow_the_closed_form()
    {
        const string Model = "compartment S = 1000, V\nV -> S @ 0.01 per capita\nevery 30 { S = S/2, V = V + S/2 }";

        var rows = Run.On(Model, "simulate").Rows;

        var vaccinated = 0.0;
        foreach (var row in rows.Skip(1))
        {
            vaccinated *= Math.Exp(-0.01);
            vaccinated += row[0] % 30 == 0 ? (1000 - vaccinated) / 2 : 0;
            Close.To([1000 - vaccinated, vaccinated], row[1..], relative: 1e-6);
        }
    }

    [Theory]
    [InlineData("every 30", 0, new[] { 30, 60, 90 })]
    [InlineData("every 30", 10, new[] { 40, 70, 100 })]
    [InlineData("every 30 to 60", 0, new[] { 30, 60 })]
    [InlineData("every 40 from 0", 0, new[] { 0, 40, 80 })]
    [InlineData("every 7 from 10 to 31", 0, new[] { 10, 17, 24, 31 })]
    [InlineData("every 7 from 10 to 30.99", 0, new[] { 10, 17, 24 })]
    [InlineData("every 7 from 10 to 31", 17, new[] { 17, 24, 31 })]
    [InlineData("every 50 from -120", 0, new[] { 30, 80 })]
    [InlineData("every 7 from 5 to 5", 0, new[] { 5 })]
    public void It_happens_at_its_times(string header, int start, int[] times)
    {
        var model = $"{Counting}{header} {{ tick: 0 -> X @ 1 }}";

        var run = Run.On(model, "simulate", "--set", $"t0={start}", "--output", "incidence(tick)");

        Assert.Equal(times.Select(t => (t + 0.0, 1.0)), run.Rows.Where(row => row[1] != 0).Select(row => (row[0], row[1])));
    }

    // The expected counts are worked out in whole numbers of 1/d.
    [Fact]
    public void A_row_at_the_very_time_shows_the_state_after_it_for_any_fraction()
    {
        var random = new Random(17);
        int[] denominators = [1, 3, 7, 10, 12, 52, 100, 365, 1000];
        var compiled = CodeGen.ModelCompiler.Compile(Model.Parse(Counting + "every p from a to b { X = X + 1 }"));
        for (var draw = 0; draw < 200; draw++)
        {
            var (d, start, period) = (denominators[draw % denominators.Length], random.Next(-20, 20), random.Next(1, 6));
            var (from, to) = (start + random.Next(-9, 10), start + random.Next(0, 70));
            var model = compiled.Model.With("t0", $"{start}/{d}").With("p", $"{period}/{d}");
            model = model.With("a", $"{from}/{d}").With("b", $"{to}/{d}");
            var options = new Studies.SimulationOptions { Every = 1.0 / d, Until = (start + 60.0) / d };

            var counts = new Studies.Simulation(compiled.Recompile(model), options).Rows().Select(row => row[1]);

            var times = Enumerable.Range(0, 100).Select(k => from + k * period).Where(t => t >= start && t <= to).ToList();
            Assert.Equal(Enumerable.Range(start, 61).Select(now => (double)times.Count(t => t <= now)), counts);
        }
    }

    [Fact]
    public void Events_of_one_instant_keep_the_order_of_the_file()
    {
        const string Model = "compartment X\ntime 0..0.3\nevery 0.3 { X = 10*X + 1 }\nat 0.3 { X = 10*X + 2 }\n"
            + "every 0.1 from 0.1 { X = if t > 0.25 then 10*X + 3 else X }\nat 0.3 { X = 10*X + 4 }";

        Assert.Equal(1234, Run.On(Model, "simulate").Rows[^1][1]);
    }

    [Theory]
    [InlineData("simulate", "--every", "100")]
    [InlineData("simulate", "--every", "100", "--method", "stiff")]
    [InlineData("simulate", "--every", "100", "--stochastic")]
    [InlineData("sweep", "--vary", "p=0.01,0.01", "--output", "final(X)")]
    public void None_of_many_thousands_is_skipped(params string[] arguments)
    {
        var run = Run.On("compartment X\nparam p = 0.01\nevery p { X = X + 1 }", arguments[0], arguments[1..]);

        Assert.Equal(10_000, run.Rows[^1][^1]);
    }

    [Fact]
    public void Each_lane_of_a_sweep_has_its_own_period()
    {
        const string Model = "compartment S = 1000\nparam p = 1\nS -> 0 @ 0.01 per capita\nevery p { S -> 0 @ 0.1 per capita }";

        var rows = Run.On(Model, "sweep", "--vary", "p=1:25:25", "--output", "final(S)").Rows;

        Close.To(Enumerable.Range(1, 25).Select(p => 1000 / Math.E * Math.Pow(0.9, 100 / p)), rows.Select(row => row[^1]), 1e-5);
    }

    [Fact]
    public void A_period_can_be_fitted()
    {
        const string Model = "compartment X\nparam p = 9.9 in 9..11\nX -> 0 @ 0.1 per capita\nevery p { 0 -> X @ 100 }";
        static double At(int t) => Enumerable.Range(1, (int)(t / 10.2)).Sum(k => 100 * Math.Exp(-0.1 * (t - 10.2 * k)));
        var lines = Enumerable.Range(1, 4).Select(k => FormattableString.Invariant($"{10 * k + 5},{At(10 * k + 5)}\n"));
        var data = scratch.Write("x.csv", "t,x\n" + string.Concat(lines));

        var fit = Run.On(Model, "fit", data, "--estimate", "p", "--observe", "x=X", "--json").Json;

        Close.To(10.2, fit.GetProperty("estimates").GetProperty("p").GetProperty("value").GetDouble(), 1e-5);
    }

    [Theory]
    [InlineData("every 0", "check")]
    [InlineData("every p - 2", "check")]
    [InlineData("scenario never { p = 0 }\nevery p", "check")]
    [InlineData("every p", "simulate", "--set", "p=-1")]
    [InlineData("every p", "r0", "--set", "p=0")]
    [InlineData("every p", "simulate", "--vary", "p=0,1")]
    [InlineData("every p", "sweep", "--vary", "p=0,1")]
    public void A_period_must_be_positive(string header, params string[] arguments) =>
        Assert.Contains("EPI232", Run.On($"{Counting}{header} {{ X = X + 1 }}", arguments[0], arguments[1..]).Error);

    [Theory]
    [InlineData("every 7", 4)]
    [InlineData("every 7 from 0", 3)]
    [InlineData("every 7 from -14", 3)]
    [InlineData("every 7 from -13", 4)]
    [InlineData("every 7 from -14 to -1", 4)]
    public void The_analysis_sees_an_occurrence_at_the_start(string header, double r0)
    {
        var model = $"compartment S = 1000, I, R\nS -> I @ S*I/1000\nI -> R @ I/4\n{header} {{ S -> 0 @ 0.25 per capita }}";

        Close.To(r0, Run.On(model, "r0", "--json").Json.GetProperty("r0").GetProperty("value").GetDouble());
    }

    [Theory]
    [InlineData("time 5..20\nevery 0.1", "every 0.1 {")]
    [InlineData("param gap = 1/12, last = 3\nevery gap from -1 to last", "every gap from -1 to last {")]
    [InlineData("param t0 = 2\ntime t0..20\nevery 7", "every 7 from 7 + t0 {")]
    public void It_comes_back_from_SBML(string lines, string header)
    {
        var sbml = Run.On($"compartment X\n{lines} {{ X = X + 1 }}", "export", "--to", "sbml").Succeeded().Output;

        var back = Run.On(sbml, "import").Succeeded().Output;

        Assert.Contains(header, back);
        Assert.DoesNotContain("periods", back);
    }

    [Fact]
    public void An_exported_event_that_was_edited_is_read_as_it_stands()
    {
        var sbml = Run.On("compartment X\nevery 7 { X = X + 2 }", "export", "--to", "sbml").Output;
        var trigger = sbml.IndexOf("<trigger", StringComparison.Ordinal);

        var back = Run.On(sbml[..trigger] + sbml[trigger..].Replace(">7<", ">25<"), "import").Succeeded().Output;

        Assert.Equal(8, Run.On(back, "simulate").Rows[^1][1]);
    }

    [Fact]
    public void Its_words_are_names_too()
    {
        const string Model = """
            compartment X,
              to "a count"
            param from = 10,
              every "a period"
            scenario s { every = 20 }
            every every from from to 5*from { to -> X @ 0, from: 0 -> to @ every }
            """;

        Assert.Equal(60, Run.On(Model, "simulate", "--scenario", "s").Rows[^1][2]);
    }

    [Fact]
    public void The_formatter_spaces_it()
    {
        var text = Formatter.Format(new SourceText("compartment S,to\nevery(7)from -1 to(9){ a:S→to@1/2 per capita,0->S@3}\n"));

        Assert.Equal("compartment S, to\nevery (7) from -1 to (9) { a: S -> to @ 1/2 per capita, 0 -> S @ 3 }\n", text);
    }

    [Theory]
    [InlineData("every 7 until 50 { X = 1 }", "write `to` here")]
    [InlineData("every 7 starting at 5 { X = 1 }", "write `from` here")]
    [InlineData("every 7 from 1..50 { X = 1 }", "write `from 1 to 50` here")]
    [InlineData("every 7 to 50 from 1 { X = 1 }", "then `from`, then `to`")]
    [InlineData("every 7 days { X = 1 }", "a value has no unit")]
    [InlineData("evry 7 { X = 1 }", "write `every`")]
    [InlineData("every X { X = 1 }", "`every` takes fixed times")]
    [InlineData("every 7 { 0 -> X }", "to move that many")]
    [InlineData("every 7 { 0 -> X @ 1 as infection }", "an event is no part of R0")]
    [InlineData("scenario s { 0 -> X @ 1 }", "expected a value to change, but found a flow")]
    public void A_mistake_gets_one_message(string line, string advice)
    {
        var errors = ModelReader.Read(new SourceText("compartment X\n" + line)).Diagnostics;

        Assert.Contains(advice, Assert.Single(errors).ToString());
    }
}
