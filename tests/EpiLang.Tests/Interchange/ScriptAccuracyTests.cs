namespace EpiLang.Tests.Interchange;

/// <summary>Scripts of models on which a solver with its usual settings goes wrong. Expected values are closed forms.</summary>
public sealed class ScriptAccuracyTests : IDisposable
{
    private const string Notebook = """
        import io, sys
        sys.argv, sys.stdout = ["ipykernel_launcher.py", "-f", "kernel.json"], io.StringIO()
        exec(open("script.py", encoding="utf-8").read())
        print(sys.stdout.getvalue(), file=sys.__stdout__, end="")
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [ToolFact(Tool.Python, "-c", "import scipy")]
    public void Python_is_right_or_stops() => Examine("py", Tool.Python);

    [ToolFact("Rscript", "-e", "library(deSolve)")]
    public void R_is_right_or_stops() => Examine("R", "Rscript");

    [ToolFact("octave")]
    public void Octave_is_right_or_stops() => Examine("m", "octave", "--no-window-system", "--quiet");

    [ToolFact(Tool.Python, "-c", "import scipy")]
    public void Python_runs_with_the_streams_and_arguments_of_a_notebook()
    {
        Run.Epic("export", Repository.PathOf("sir"), "--out", scratch["script.py"]).Succeeded();

        Assert.StartsWith("t,S,I,R\n0,", Tool.Run(scratch.Folder, Tool.Python, "-c", Notebook));
    }

    [Theory]
    [InlineData("990", "I -> R @ I", false)]
    [InlineData("990", "0 -> S @ 5\nI -> 0 @ I", false)]
    [InlineData("990", "at 5 { S = S/2, R = R + S/2 }", false)]
    [InlineData("0", "I -> R @ I", true)]
    [InlineData("990", "I -> 0 @ I", true)]
    [InlineData("990", "at 5 { S = 0, I = 0 }", true)]
    public void A_quotient_is_guarded_only_if_its_group_can_be_empty(string size, string more, bool isGuarded)
    {
        var model = $"compartment S = {size}, I = {size}/99, R\nS -> I @ S*I/(S + I + R)\n{more}";

        var script = Run.On(model, "export", "--to", "python").Succeeded().Output;

        Assert.Equal(isGuarded, script.Contains("S + I + R == 0", StringComparison.Ordinal));
    }

    private void Examine(string extension, string tool, params string[] options)
    {
        Run Script(string model)
        {
            Run.On(model, "export", "--out", scratch[$"script.{extension}"]).Succeeded();
            return Tool.Try(scratch.Folder, tool, [.. options, $"script.{extension}"]);
        }

        // Pulses far narrower than a row, once and with each season.
        var pulses = Script(
            """
            compartment X, Y
            0 -> X @ 1000*exp(-(1000*(t - 150.37))^2)
            0 -> Y @ exp(1e6*(cos(t/50 - 1) - 1))
            time 0..365
            """
        );
        Close.To([365, Math.Sqrt(Math.PI), 100 * Math.Sqrt(2e-6 * Math.PI)], pulses.Rows[^1], relative: 1e-6, absolute: 0);

        // An outbreak that such a pulse starts. The value is from SciPy.
        var outbreak = Script(
            "compartment S = 1000, I, R\nS -> I @ 0.4*S*I/1000\n0 -> I @ 5*exp(-(t - 150)^2)\nI -> R @ 0.1*I\ntime 0..365"
        );
        Close.To(19.08, outbreak.Rows[^1][1], relative: 1e-4);

        // I falls to exp(-650). E starts empty and is emptied again, 1 - exp(-J) cancels, and the rate of K is 0/0.
        var trough = Script(
            """
            compartment I = 1, E, J = 1e-30, K, L
            0 -> I @ (if t > 50 then 13 else 0)*I
            I -> 0 @ (if t > 50 then 0 else 13)*I
            0 -> E @ I
            at 60 { E = 0 }
            0 -> J @ (1 - exp(-J))/10
            K -> L @ K*L/(K + L)
            time 0..100
            """
        );
        Close.To([100, 1, 1.0 / 13, 1e-30 * Math.Exp(10), 0, 0], trough.Rows[^1], relative: 1e-6, absolute: 0);

        // Treatment ends the outbreak at t = log(10/9). An overshoot below zero would then grow.
        var cured = Script("compartment I = 1, R\n0 -> I @ I\nI -> R @ if I > 0 then 10 else 0");
        Close.To([100, 0, 10 * Math.Log(10.0 / 9)], cured.Rows[^1], relative: 1e-8, absolute: 0);

        var sliding = Script("compartment S = 1000, V\nS -> V @ if S > 0 then 50 else 0\nV -> S @ 0.005 per capita");
        Assert.NotEqual(0, sliding.ExitCode);
        Assert.Empty(sliding.Output);
        Assert.Contains("at t = 21.07", sliding.Error);
    }
}
