using System.Globalization;

namespace EpiLang.Tests.Interchange;

public sealed class ExportTests : IDisposable
{
    private const string Validate = """
        import sys, libsbml
        for path in sys.argv[1:]:
            document = libsbml.readSBML(path)
            document.setConsistencyChecks(libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, False)
            document.checkConsistency()
            problems = [document.getError(i) for i in range(document.getNumErrors())]
            print(path, [each.getMessage() for each in problems if each.getSeverity() >= libsbml.LIBSBML_SEV_ERROR] or "valid")
        """;

    private static readonly string[] Scripted =
    [
        "seiqrs",
        "malaria",
        "age_structured",
        "seasonal",
        "triggered_lockdown",
        .. Awkward.All.Keys,
    ];

    private readonly Scratch scratch = new();

    public static TheoryData<string> Models => [.. Repository.ModelNames, .. Awkward.All.Keys];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Models))]
    public void Export_and_import_keep_the_course_and_R0(string name)
    {
        var sbml = Run.Epic("export", PathOf(name), "--to", "sbml").Succeeded().Output;
        var back = Run.On(sbml, "import").Succeeded().Output;

        var (before, after) = (Run.Epic("simulate", PathOf(name)), Run.On(back, "simulate"));
        Assert.Equal(before.ExitCode, after.ExitCode);
        if (before.ExitCode == 0)
        {
            SameCourse(before, after);
        }

        Assert.Equal(R0Of(Run.Epic("r0", PathOf(name), "--json")), R0Of(Run.On(back, "r0", "--json")), 9);
    }

    [Fact]
    public void Names_ranges_and_overrides_come_back()
    {
        var back = Model.Parse(Run.On(Run.On(Awkward.Overrides, "export", "--to", "sbml").Output, "import").Output);

        Assert.Equal(["β", "σ", "γ"], back.Parameters.Select(parameter => parameter.Name));
        Assert.Equal(0.9, back.ValueOf(back.Parameters[0].Range.High));
        Assert.Equal(FlowRole.Infection, back.Flows[1].Role);
    }

    [ToolFact(Tool.Python, "-c", "import libsbml")]
    public void LibSbml_finds_no_error()
    {
        var files = Repository.ModelNames.Concat(Awkward.All.Keys).Select(name => Export(name, "xml")).ToList();

        var verdicts = Tool.Run(scratch.Folder, Tool.Python, ["-c", Validate, .. files]);

        Assert.Equal(string.Concat(files.Select(file => $"{file} valid\n")), verdicts);
    }

    [ToolFact(Tool.Python, "-c", "import scipy, matplotlib")]
    public void The_Python_scripts_give_our_numbers() => RunScripts("py", Tool.Python);

    [ToolFact("Rscript", "-e", "library(deSolve)")]
    public void The_R_scripts_give_our_numbers() => RunScripts("R", "Rscript");

    [ToolFact("octave")]
    public void The_Octave_scripts_give_our_numbers() => RunScripts("m", "octave", "--no-window-system", "--quiet");

    [Fact]
    public void A_script_says_why_it_has_no_R0()
    {
        var run = Run.On(Awkward.Functions, "export", "--to", "python").Succeeded();

        Assert.Contains("EPI705", run.Error);
        Assert.Contains("# There is no R0: ", run.Output);
    }

    [Fact]
    public void A_script_needs_every_value_and_a_language()
    {
        Assert.Contains("EPI218", Run.Epic("export", Repository.PathOf("no_values"), "--to", "r").Error);
        Assert.Equal(2, Run.Epic("export", Repository.PathOf("sir")).ExitCode);
        Assert.Equal(2, Run.Epic("export", Repository.PathOf("sir"), "--to", "julia").ExitCode);
    }

    private static double R0Of(Run run) =>
        run.ExitCode == 0
        && run.Json.GetProperty("r0").GetProperty("value") is { ValueKind: System.Text.Json.JsonValueKind.Number } value
            ? value.GetDouble()
            : double.NaN;

    private static void SameCourse(Run expected, Run actual)
    {
        var scale = expected.Rows.SelectMany(row => row.Skip(1)).Max(Math.Abs);
        Close.To(
            expected.Rows.SelectMany(row => row),
            actual.Rows.SelectMany(row => row),
            relative: 1e-5,
            absolute: 1e-7 * scale
        );
    }

    private string PathOf(string name) =>
        Awkward.All.TryGetValue(name, out var text) ? scratch.Write(name + ".epi", text) : Repository.PathOf(name);

    private string Export(string name, string extension)
    {
        var path = scratch[$"model_{name}.{extension}"];
        Run.Epic("export", PathOf(name), "--out", path).Succeeded();
        return path;
    }

    private void RunScripts(string extension, string tool, params string[] options) => Assert.All(Scripted, name =>
        {
            string[] picture = name is "seiqrs" or "hostile" ? [scratch[name + ".png"]] : [];
            var (theirs, ours) = (
                Tool.Try(scratch.Folder, tool, [.. options, Export(name, extension), .. picture]),
                Run.Epic("simulate", PathOf(name))
            );

            SameCourse(ours, theirs);
            Assert.Equal(ours.Header, theirs.Header);
            var r0 = theirs.Error.Split('\n').Single(line => line.StartsWith("R0 = ", StringComparison.Ordinal))[5..];
            Assert.Equal(R0Of(Run.Epic("r0", PathOf(name), "--json")), double.Parse(r0, CultureInfo.InvariantCulture), 8);
            Assert.All(picture, path => Assert.True(new FileInfo(path).Length > 1000));
        });
}
