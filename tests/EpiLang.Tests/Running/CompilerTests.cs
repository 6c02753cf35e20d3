using EpiLang.CodeGen;
using EpiLang.Runtime;
using EpiLang.Studies;

namespace EpiLang.Tests.Running;

public class CompilerTests
{
    private const string EveryFunction = """
        compartment X = 0.6, Y = 0.3
        param a = 0.7, b = 1.3
        let k = a*b, u = X/(1 + Y^2)
        X' = k*exp(-X)*log(2 + Y) - u*sqrt(1 + X) + sin(t)*cos(Y)/10 - X*tan(a)*tanh(X) + log10(3 + X^5) - X/(X + Y)^2 + X^1.5/9
        Y' = min(X, b, 2*Y) - max(Y, 0.1)*abs(Y + 1) + mod(X + 7, 5)/10 + (if t < 99 and not X > 50 or Y == 7 then u else 0) - Y^b*floor(b)*ceil(X/99)*(Y != 9)/pi
        """;

    private const string AwkwardNames = """
        model "class \ */ {"
        compartment int = 1, state = 2, 𝛽 = 3, β = 4, S₁ = 5, S1 = 6, V = 1, _ = 1, x1 = 2, S1_0 = 1
        param Math = 0.1, step = 0.2, c1 = 0.3, double = 0.4, Simd = 0.5, t1 = 0.6, var = 0.7, dV_1 = 0.1
        let time = Math + step, error = int*state/10
        this: int -> state @ error*time
        state, 𝛽 -> β @ c1*double per capita
        β, S₁ -> S1 @ Simd*exp(-t1*V) per capita
        S1, V, _, x1 -> S1_0 @ var*dV_1 per capita
        """;

    // Loops of lengths that are no multiple of a pack: along and across a matrix, shifted, and with the counter as a number.
    private const string RaggedLoops = """
        index place = 1..5
        index stage = 2..11
        param β = 0.8, γ = 0.9, m = 0.02
        compartment S[place] = 100, I[place, stage] = 0.1, R[place]
        for p in place {
          for q in place {
            param M[p, q] = m*(p + 2*q)
          }
          S[p] -> I[p, 2] @ β*sum(k in stage: I[p, k])/100 + m*sum(q in place: M[q, p]*I[q, 3])/50 per capita
          for k in 2..10 {
            I[p, k] -> I[p, k + 1] @ γ*I[p, k]*exp(-R[p]/500)
          }
          for k in stage {
            I[p, k] -> R[p] @ k/100 per capita
            for q in place {
              I[p, k] -> I[q, k] @ M[p, q] per capita
            }
          }
        }
        """;

    public static TheoryData<string> Texts =>
        [
            EveryFunction,
            AwkwardNames,
            RaggedLoops,
            Stratified.Uneven(9),
            Stratified.Identical(3),
            Stratified.Identical(30),
            Stratified.Uneven(25),
            .. "seiqrs malaria masks forced capped_treatment"
                .Split(' ')
                .Select(name => File.ReadAllText(Repository.PathOf(name))),
        ];

    [Theory]
    [MemberData(nameof(Texts))]
    public void The_kernel_agrees_with_the_model_and_its_Jacobian_with_finite_differences(string text)
    {
        var model = Model.Parse(text);
        var compiled = ModelCompiler.Compile(model);
        var (system, state) = (compiled.Bind(), compiled.InitialState().Select((value, i) => value + 0.01 * (i + 1)).ToArray());
        var (n, jacobian) = (state.Length, new double[state.Length * state.Length]);
        double[] Rates(int changed, double by)
        {
            var rates = new double[n];
            system.RightHandSide(2, [.. state.Select((value, i) => i == changed ? value + by : value)], rates);
            return rates;
        }

        var point = model.State.Zip(state).Append((Model.Time, 2)).ToDictionary();
        Close.To(
            model.Derivatives.Select(rate => model.Values.Exact(model.Expand(rate)).Evaluate(point)),
            Rates(0, 0),
            1e-12,
            1e-13
        );
        system.Jacobian(2, state, jacobian);
        for (var j = 0; j < n; j++)
        {
            var h = 1e-5 * Math.Max(state[j], 0.1);
            Close.To(
                Rates(j, h).Zip(Rates(j, -h), (up, down) => (up - down) / (2 * h)),
                Enumerable.Range(0, n).Select(i => jacobian[i * n + j]),
                1e-6,
                1e-7
            );
        }
    }

    [Theory]
    [MemberData(nameof(Texts))]
    public void Every_SIMD_width_gives_the_same_digits_and_agrees_with_the_scalar_path(string text)
    {
        var compiled = ModelCompiler.Compile(Model.Parse(text));
        var (name, value) = (compiled.Model.Parameters[1].Name, compiled.Parameters()[1]);
        List<double[]> Rows(int lanes, int threads) =>
            [
                .. new Sweep(
                    compiled,
                    new SweepOptions
                    {
                        Variations = [Variation.Range(name, value / 2, value, 37)],
                        Until = 30,
                        Lanes = lanes,
                        Threads = threads,
                    }
                ).Rows(),
            ];

        var (scalar, narrow) = (Rows(lanes: 1, threads: 1), Rows(lanes: 2, threads: 1));
        Close.To(scalar.SelectMany(row => row), narrow.SelectMany(row => row), 1e-8, 1e-12);
        Assert.All([4, 8], lanes => Assert.Equal(narrow, Rows(lanes, threads: lanes / 2)));
        Close.To(new Simulation(compiled, new SimulationOptions { Until = 30 }).Rows().Last()[1..], scalar[^1][1..], 1e-6, 1e-10);
    }

    [Fact]
    public void The_fused_stepper_has_the_order_of_its_pair()
    {
        var compiled = ModelCompiler.Compile(Model.Parse("compartment y\ny' = y*(1 - y)*cos(t)"));
        var stepper = compiled.CreateStepper(1, new SolverOptions { Method = SolverMethod.Dopri5 });
        double LocalError(double h)
        {
            double[] slots = [0, h, h, 0.1, .. new double[compiled.Kernel.ConstantCount + stepper.ScratchSlots]];
            stepper.Advance(slots, 1, 1, maxSteps: 1);
            return slots[FusedStepper.StateSlot] - 1 / (1 + 9 * Math.Exp(-Math.Sin(h)));
        }

        Assert.InRange(Math.Log2(LocalError(0.05) / LocalError(0.025)), 5.7, 6.3);
    }

    // Recomputed with mpmath.
    [Theory]
    [InlineData(SolverMethod.Auto)]
    [InlineData(SolverMethod.Rk4)]
    public void The_SEIQRS_trajectory_matches(SolverMethod method)
    {
        var options = new SimulationOptions
        {
            Solver = new SolverOptions { Method = method, Step = 0.004 },
        };
        var rows = new Simulation(ModelCompiler.Compile(Repository.Load("seiqrs")), options).Rows().ToList();
        Close.To([10, 1.20411418, 5.65005105, 6.31358443, 1.14357904, 3.32518163], rows[10], 0, 1e-7);
        Close.To([100, 1.00534429, 1.78646416, 1.24639862, 0.20610108, 0.687520959], rows[100], 0, 1e-7);
    }

    [Fact]
    public void A_run_that_fails_is_marked_and_the_rest_go_on()
    {
        var compiled = ModelCompiler.Compile(Model.Parse("compartment X = 1\nparam a\nX' = a*X^2\ntime 0..1"));
        var rows = new Sweep(compiled, new SweepOptions { Variations = [Variation.List("a", 0.5, 2, -1)] }).Rows();
        Assert.Equal([2, double.NaN, 0.5], rows.Select(row => Math.Round(row[1], 7)));
    }

    [Fact]
    public Task The_generated_code_is_readable() =>
        VerifyXunit.Verifier.Verify(
            System.Text.Encoding.UTF8.GetString(ModelCompiler.Export(Repository.Load("seiqrs"))[0].Content.Span)
        );

    [Fact]
    public void An_exported_assembly_runs_with_its_own_values()
    {
        var image = ModelCompiler
            .Export(Model.Parse(AwkwardNames + "\nparam twice = 2*Math"))
            .Single(file =>
                file.Name.StartsWith("class", StringComparison.Ordinal) && file.Name.EndsWith(".dll", StringComparison.Ordinal)
            );
        var model = (ExportedModel)
            Activator.CreateInstance(System.Reflection.Assembly.Load(image.Content.ToArray()).GetExportedTypes().Single());
        Assert.Equal([3, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.1, 6], model.Parameters(("Math", 3)));
        Assert.Equal("𝛽", model.CompartmentNames[2]);
        Assert.Equal(4, model.CreateStepper(4).Width);
    }
}
