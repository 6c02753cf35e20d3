using System.Text.Json;
using EpiLang.CodeGen;
using EpiLang.Runtime;
using EpiLang.Studies;
using MathNet.Numerics.Distributions;

namespace EpiLang.Tests.Running;

public class FitTests
{
    private const string Sir = """
        compartment S = 10000 - seed, I = seed, R
        param β = 0.6 in 0.1..2, γ = 0.25 in 0.05..1, seed = 10, ρ = 0.4 in 0..1, idle = 3
        infection: S -> I @ β*S*I/10000
        I -> R @ γ per capita
        """;

    private static readonly string School = Path.Combine(Repository.Root, "examples", "boarding_school.csv");

    // The estimates and intervals are SciPy's: curve_fit on the logarithms, and Nelder–Mead with Brent's method for the profile.
    [Fact]
    public void The_boarding_school_fit_matches_SciPy()
    {
        var squares = FitSchool();
        Close.To([1.66922614, 1.6141385, 1.72619381], Ends(squares.GetProperty("estimates").GetProperty("β")), 1e-6);
        Close.To([0.44345019, 0.41079209, 0.47870462], Ends(squares.GetProperty("estimates").GetProperty("γ")), 1e-6);
        Close.To([3.76417956, 3.50614473, 4.04120447], Ends(squares.GetProperty("r0")), 1e-6);
        Close.To(4121.94, squares.GetProperty("sum_of_squares").GetDouble(), 0, 0.005);

        var poisson = FitSchool("--loss", "poisson", "--profile");
        Close.To([1.68943461, 1.65974796, 1.71965433], Ends(poisson.GetProperty("estimates").GetProperty("β")), 3e-6);
        Close.To(2 * 76.289076972 + 4, poisson.GetProperty("aic").GetDouble(), 1e-7);

        Close.To([3.39820516, 3.7082657], Ends(poisson.GetProperty("r0"))[1..], 1e-5);

        var negbin = FitSchool("--loss", "negbin");
        Close.To(-60.835013689, negbin.GetProperty("log_likelihood").GetDouble(), 1e-7);
        Close.To(11.97395, negbin.GetProperty("series")[0].GetProperty("dispersion").GetDouble(), 1e-3);
    }

    [SharedFact]
    public void The_published_files_are_read_as_they_are()
    {
        string Data(string name) => Path.Combine(SharedFactAttribute.Folder, "data", name);

        var school = Run.Epic(
            "fit",
            Repository.PathOf("sir"),
            Data("flu_boarding_school_1978.csv"),
            "--start",
            "1978-01-21",
            "--estimate",
            "beta,gamma",
            "--observe",
            "in_bed=I",
            "--json"
        ).Json;
        Close.To(1.669226, Ends(school.GetProperty("estimates").GetProperty("β"))[0], 1e-6);

        var wave = Run.Epic([
            "fit",
            Path.Combine(Repository.Root, "examples", "first_wave.epi"),
            Data("covid19_indonesia_cumulative.csv"),
            "--json",
            .. "--start 2020-03-01 --from 2020-03-02 --to 2020-05-31 --estimate seed,β,left --loss negbin --observe diff(Confirmed)=incidence(onset)".Split(
                ' '
            ),
        ]).Json;
        var series = wave.GetProperty("series")[0];
        Assert.True(wave.GetProperty("converged").GetBoolean());

        // The file has 26,473 cases by the last day of the window.
        Assert.Equal(26473, series.GetProperty("observed").EnumerateArray().Sum(count => count.GetDouble()));
        Close.To(26473, series.GetProperty("fitted").EnumerateArray().Sum(count => count.GetDouble()), 0.05);
    }

    [Theory]
    [InlineData(Loss.Squares)]
    [InlineData(Loss.Poisson)]
    [InlineData(Loss.NegativeBinomial)]
    public void About_95_percent_of_intervals_cover_the_truth(Loss loss)
    {
        var (model, random, sets) = (Model.Parse(Sir), new Random(11), 100);
        var truth = Exact(model, "ρ*incidence(infection)");
        double Draw(double mean) =>
            loss == Loss.Squares
                ? Normal.Sample(random, mean, 12)
                : Poisson.Sample(random, loss == Loss.Poisson ? mean : Gamma.Sample(random, 8, 8 / mean));

        // With 100 sets, 95% has a standard error of 2.2%.
        var covered = Enumerable
            .Range(0, sets)
            .Sum(_ =>
            {
                var data = truth with { Series = [truth.Series[0] with { Values = [.. truth.Series[0].Values.Select(Draw)] }] };
                var options = new FitOptions
                {
                    Estimate = ["β", "γ"],
                    Loss = loss,
                    Starts = 1,
                    Threads = 1,
                    Solver = new SolverOptions { RelativeTolerance = 1e-7, AbsoluteTolerance = 1e-7 },
                };
                var fit = new Fit(model, data, options, KernelCache.ForUser()).Run();
                return new[] { fit.Estimates[0].Estimate, fit.Estimates[1].Estimate, fit.R0 }
                    .Zip([0.6, 0.25, 2.4])
                    .Count(pair => pair.First.Lower < pair.Second && pair.Second < pair.First.Upper);
            });
        Assert.InRange(covered / (3.0 * sets), 0.89, 0.995);
    }

    public static TheoryData<string, string, string, bool> Recoverable =>
        new()
        {
            { Sir, "β,γ,seed,ρ", "ρ*cumulative(infection)|I", true },
            { Sir + "\nparam cut = 0.5\nat 12 { β = cut*β, R = R + 0.2*S, S = 0.8*S }", "β,cut", "incidence(infection)", true },
            { Sir + "\nparam day = 12.3 in 5..20\nat day { β = β/2 }", "β,day", "I", false },
            { Sir + "\nparam level = 600\nwhen I > level { β = β/2 }", "β,level", "I", false },
            { "compartment X = 3\nparam D = 4, k = 1/D, a = 1.5\nX' = a*sin(t)^2 - k*min(X, 5)", "D,a", "X*k", true },
            { "compartment X, Y = 5\nparam p = 0.6, a = 2\n0 -> X @ a\nY -> 0 @ X^p*Y/99", "p,a", "X|Y", true },
            { Stratified.Uneven(3), "q,γ,C[1,2]", "I[1]|I[2]|sum(R)", true },
        };

    [Theory]
    [MemberData(nameof(Recoverable))]
    public void Values_are_recovered_from_exact_data(string text, string names, string outputs, bool isExact)
    {
        var (model, unknowns) = (Model.Parse(text), System.Text.RegularExpressions.Regex.Split(names, @",(?![^\[]*\])"));
        double ValueOf(string name) => model.ValueOf(model.Parameters.Single(each => each.Name == name).Symbol).Value;

        var guess = unknowns.Aggregate(model, (changed, name) => changed.With(name, 1.15 * ValueOf(name)));
        var fit = new Fit(
            guess,
            Exact(model, outputs.Split('|')),
            new FitOptions { Estimate = [.. unknowns], Starts = 2 },
            KernelCache.ForUser()
        ).Run();
        Close.To(unknowns.Select(ValueOf), fit.Estimates.Select(each => each.Estimate.Value), 1e-5);
        Assert.Equal(isExact, fit.HasExactGradients);
        Assert.True(fit.HasConverged);
    }

    [Fact]
    public void The_sensitivity_equations_match_a_closed_form()
    {
        // X = a·e^(−kt), and the coordinates are the logarithms of a and k.
        var model = Model.Parse("compartment X = a\nparam a = 5, k = 0.1\nX -> 0 @ k*X");
        var sample = new Sample(model, Exact(model, "X"), Loss.Squares);
        List<Unknown> unknowns = [.. model.Parameters.Select(each => new Unknown(model, each))];
        var prediction = new Predictor(sample, new Dependence(sample.Columns, unknowns), true, new SolverOptions(), each =>
            ModelCompiler.Compile(each)
        ).Begin()([Math.Log(5), Math.Log(0.1)]);
        Close.To([5 * Math.Exp(-2), -10 * Math.Exp(-2)], [prediction.Gradients[19, 0], prediction.Gradients[19, 1]], 1e-8);
    }

    [Theory]
    [InlineData("β,N,γ", "--set S=762", "`β` and `N` cannot be told apart: only β/N matters")]
    [InlineData("β,γ", "--set N=1e7", "sits on its bound")]
    [InlineData("β,γ", "--loss poisson", "times the variance of Poisson counts")]
    public void A_doubtful_fit_says_so(string names, string options, string warning) =>
        Assert.Contains(
            warning,
            Run.Epic([
                    "fit",
                    Repository.PathOf("sir"),
                    School,
                    "--observe",
                    "in_bed=I",
                    "--estimate",
                    names,
                    .. options.Split(' '),
                ])
                .Succeeded()
                .Error
        );

    [Fact]
    public void A_parameter_without_effect_has_no_interval()
    {
        var model = Model.Parse(Sir);
        var fit = new Fit(
            model,
            Exact(model, "I"),
            new FitOptions { Estimate = ["β", "idle"], Starts = 2 },
            KernelCache.ForUser()
        ).Run();
        Assert.Equal([false, true], fit.Estimates.Select(each => double.IsNaN(each.Estimate.Lower)));
        Assert.Contains(fit.Warnings, warning => warning.Message.Contains("`idle` has no effect"));
    }

    [Fact]
    public void A_search_that_is_stuck_at_a_jump_has_not_converged()
    {
        var model = Model.Parse("compartment X = 1\nparam a = 0.5 in 0.1..2\nX' = if a < 1 then a else 50");
        var data = new FitData([1, 2, 3, 4], [new ObservedSeries("x", "X", [3, 5, 7, 9])]);
        var fit = new Fit(model, data, new FitOptions { Estimate = ["a"], Starts = 1 }, KernelCache.ForUser()).Run();
        Assert.Contains(fit.Warnings, warning => warning.Message.Contains("did not converge"));
    }

    [Fact]
    public void The_scenario_block_can_be_pasted_into_the_model_and_the_plot_is_drawn()
    {
        using var scratch = new Scratch();
        string[] command =
        [
            "fit",
            Repository.PathOf("sir"),
            School,
            "--observe",
            "in_bed=I",
            "--estimate",
            "β",
            "--set",
            "γ=0.5",
        ];
        var block = Run.Epic([.. command, "--as-scenario", "fitted", "--plot", scratch["fit.svg"]]).Succeeded().Output;
        var fitted = Model.Parse(File.ReadAllText(Repository.PathOf("sir")) + block).WithScenario("fitted");
        Close.To(
            Run.Epic([.. command, "--json"]).Json.GetProperty("r0").GetProperty("value").GetDouble(),
            NextGeneration.Analyze(fitted).R0.Value,
            1e-8
        );
        Assert.Contains("residual", File.ReadAllText(scratch["fit.svg"]));
    }

    [Theory]
    [InlineData(
        "Tanggal;Kota;Kasus\n03/03/2020;A;NA\n02/03/2020;A;2,0\n02/03/2020;B;9\n04/03/2020;A;6\n06/03/2020;A;10\n",
        "--where kota=a --dates dmy --start 2020-03-01",
        null
    )]
    [InlineData("t,Kasus\n1,2\n1,3\n2,4\n", "", "same time")]
    [InlineData("t,Kasus\n1,2\n2,-3\n3,4\n", "--loss poisson", "cannot be negative")]
    [InlineData("t,Kasus\n1,2\n2,many\n", "", "line 3")]
    [InlineData("t,Kasus\n1,2\n2,4\n", "--from 9", "no row is left")]
    [InlineData("date,Kasus\n01/02/2020,2\n02/02/2020,4\n", "", "`--dates dmy`")]
    public void Data_are_read_as_people_keep_them_or_refused_with_the_reason(string table, string options, string? problem)
    {
        using var scratch = new Scratch();
        var run = Run.On(
            "compartment X\nparam a = 1\n0 -> X @ a",
            "fit",
            [
                scratch.Write("data.csv", table),
                "--estimate",
                "a",
                "--observe",
                "Kasus=X",
                "--json",
                .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            ]
        );
        if (problem is null)
        {
            Close.To(2, Ends(run.Json.GetProperty("estimates").GetProperty("a"))[0], 1e-7);
            return;
        }

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(problem, run.Error);
    }

    private static JsonElement FitSchool(params string[] options) =>
        Run.Epic([
            "fit",
            Repository.PathOf("sir"),
            School,
            "--set",
            "β=0.7",
            "--estimate",
            "β,γ",
            "--observe",
            "in_bed=I",
            "--json",
            .. options,
        ]).Json;

    private static double[] Ends(JsonElement estimate) =>
        [.. "value lower upper".Split(' ').Select(key => estimate.GetProperty(key).GetDouble())];

    private static FitData Exact(Model model, params string[] outputs)
    {
        var options = new SimulationOptions { Outputs = string.Join(", ", outputs), Until = 40 };
        var rows = new Simulation(ModelCompiler.Compile(model, KernelCache.ForUser()), options).Rows().Skip(1).ToList();
        return new FitData(
            [.. rows.Select(row => row[0])],
            [.. outputs.Select((output, i) => new ObservedSeries($"series {i}", output, [.. rows.Select(row => row[i + 1])]))]
        );
    }
}
