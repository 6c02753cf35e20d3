using System.Diagnostics;
using System.Runtime.InteropServices;

namespace EpiLang.Tests.Running;

/// <summary>What a sweep promises of its last digits.</summary>
public sealed class ArithmeticTests : IDisposable
{
    // `exp` and `log` are taken far out of their usual ranges in some lanes and not in others.
    private const string Model = """
        param β = 0.5, at_day = 30, width = 1
        compartment S = 990, I = 10, R
        S -> I @ β*exp(-I/300)*S*I/1000
        S -> R @ 0.2*exp(-((t - at_day)/width)^2) per capita
        I -> R @ 0.1 + (if I > 50 then 0.01*log(I - 49) else 0) per capita
        time 0..80
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void One_machine_writes_one_file_and_another_agrees_to_the_tolerance()
    {
        var (own, plain) = (Sweep(hasAvx2: true), Sweep(hasAvx2: false));

        Assert.Contains($"{(Studies.Arithmetic.IsFused ? "with" : "without")} fused multiply-add", own.Error);
        Assert.Contains(RuntimeInformation.ProcessArchitecture == Architecture.X64 ? "without fused" : "fused", plain.Error);
        Close.To(own.Rows.SelectMany(row => row), plain.Rows.SelectMany(row => row), 1e-7);
        Close.To(own.Rows.SelectMany(row => row), Sweep(true, "--simd", "off").Rows.SelectMany(row => row), 1e-7);
        foreach (var (hasAvx2, whole) in new[] { (true, own), (false, plain) })
        {
            Assert.Equal(whole.Output, Sweep(hasAvx2, "--simd", "512", "--threads", "3").Output);
            Assert.Equal(whole.Output, Sweep(hasAvx2, "--simd", "128", "--threads", "1").Output);
            Assert.Equal(whole.Rows[^20..], Sweep(hasAvx2, "--shard", "3/3").Rows);
        }
    }

    private Run Sweep(bool hasAvx2, params string[] options)
    {
        string[] grid = ["--vary", "β=0.3:0.9:12", "--vary", "width=0.5:8:5", "--output", "final(S), peak(I)", "--verbose"];
        if (hasAvx2)
        {
            return Run.On(Model, "sweep", [.. grid, .. options]).Succeeded();
        }

        var start = new ProcessStartInfo("dotnet", [Run.Program, "sweep", scratch.Write("m.epi", Model), .. grid, .. options])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
            Environment = { ["DOTNET_EnableAVX2"] = "0" },
        };
        using var process = Process.Start(start);
        var (error, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        return new Run(process.ExitCode, output, error.Result).Succeeded();
    }
}
