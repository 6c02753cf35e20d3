using System.Diagnostics;
using System.Globalization;
using System.Text;
using EpiLang.CodeGen;

namespace EpiLang.Tests.Robustness;

/// <summary>Results do not depend on how a file was saved or where, and a failing disk, pipe or cache ends cleanly.</summary>
public sealed class SurroundingsTests : IDisposable
{
    private const string Text = """
        # Données
        model Été
        compartment Sé = 990.5, I = 9.5  "déjà malade"
        param µ = 1.5e-2, INDEX = 0.5 in 0.1..1
        input i = csv("données.csv", "INDEX")
        Sé -> I  @ INDEX*i*I/1000 per capita
        I -> 0   @ 10 × µ per capita
        when I > 12 { µ = 0.02 }
        time -2.5..10

        """;

    private static readonly string[][] Commands =
    [
        ["analyze", "--json"],
        ["r0"],
        ["simulate"],
        ["report"],
        ["export", "--to", "sbml"],
        ["export", "--to", "r"],
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("windows-1252")]
    public void Any_encoding_in_any_folder_gives_the_same(string name)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);

        Assert.Equal(Results("plain", new UTF8Encoding(), "\n"), Results("Çalışma 論文 é", encoding, "\r\n"));
    }

    [Fact]
    public void A_culture_with_other_signs_gives_the_same()
    {
        var (expected, culture) = (Results("a", Encoding.UTF8, "\n"), (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
        (culture.NumberFormat.NegativeSign, CultureInfo.CurrentCulture) = ("−", culture);

        Assert.Equal(expected, Results("b", Encoding.UTF8, "\n"));
    }

    [Fact]
    public void No_label_starts_a_cell_of_a_spreadsheet()
    {
        var run = Run.On("index k = \"a;=1+1\", \"=2\"\ncompartment X[k] = 1\nX[k] -> 0 @ 1 per capita", "simulate");

        Assert.All(run.Header.Split(',', ';', '\t'), cell => Assert.DoesNotMatch("^[\" ]*[-=+@]", cell));
        Assert.Equal(3, run.Rows[0].Length);
    }

    [Fact]
    public void A_closed_pipe_ends_an_endless_sweep()
    {
        string[] arguments = [Run.Program, "sweep", Repository.PathOf("sir"), "--samples", "1e9"];
        using var process = Process.Start(
            new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        );
        Assert.StartsWith("β,γ", process.StandardOutput.ReadLine());
        process.StandardOutput.Close();

        var hasEnded = process.WaitForExit(TimeSpan.FromMinutes(1));
        process.Kill();
        Assert.True(hasEnded || OperatingSystem.IsWindows());
        Assert.Equal("", process.StandardError.ReadToEnd());
    }

    [ToolFact("/dev/full")]
    public void A_full_disk_is_an_error_and_no_crash()
    {
        Run Redirected(string line) => Tool.Try(Repository.Root, "sh", "-c", $"dotnet \"$0\" {line}", Run.Program);

        Assert.Contains("EPI904", Run.Epic("simulate", Repository.PathOf("sir"), "--out", "/dev/full").Error);
        Assert.Contains("EPI904", Redirected("r0 models/sir.epi >/dev/full").Error);
        Assert.Equal(1, Redirected("r0 nothing.epi 2>/dev/full").ExitCode);
    }

    [Fact]
    public void A_failure_halfway_leaves_the_old_file_and_no_other()
    {
        var path = scratch.Write("course.csv", "old");

        Assert.Equal(1, Run.On("compartment X = 1\nX' = X^2", "simulate", "--every", "1e-5", "--out", path).ExitCode);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    [Fact]
    public void No_output_replaces_the_data_of_its_model()
    {
        var (model, data) = (scratch.Write("a.epi", Text), scratch.Write("données.csv", "day,index\n0,1\n"));

        Assert.Contains("would overwrite the model's data", Run.Epic("simulate", model, "--out", data).Error);
        Assert.Equal("day,index\n0,1\n", File.ReadAllText(data));
    }

    [ToolFact("chmod")]
    public void The_cache_is_private_and_one_that_anyone_may_write_is_not_used()
    {
        var cache = new KernelCache(scratch["cache"]);
        cache.GetOrCompile("source", () => [1]);
        Assert.StartsWith("drwx------", Tool.Run(scratch.Folder, "ls", "-ld", "cache"));
        Assert.Equal([1], cache.GetOrCompile("source", () => [2]));

        Tool.Run(scratch.Folder, "chmod", "o+w", "cache");
        Assert.Equal([2], cache.GetOrCompile("source", () => [2]));
    }

    [Fact]
    public void The_cache_is_bounded()
    {
        var cache = new KernelCache(scratch["cache"]);
        foreach (var i in Enumerable.Range(0, 10))
        {
            cache.GetOrCompile($"{i}", () => new byte[20 << 20]);
        }

        Assert.Equal(6, Directory.GetFiles(scratch["cache"]).Length);
    }

    private List<string> Results(string folder, Encoding encoding, string newline)
    {
        var path = Path.Combine(Directory.CreateDirectory(scratch[folder]).FullName, "model.epi");
        File.WriteAllText(path, Text.ReplaceLineEndings(newline), encoding);
        File.WriteAllText(
            Path.Combine(scratch[folder], "données.csv"),
            "day,Index\n-5,1.25\n20,0.5\n".ReplaceLineEndings(newline),
            encoding
        );
        return [.. Commands.Select(command => Run.Epic([command[0], path, .. command[1..]]).Succeeded().Output)];
    }
}
