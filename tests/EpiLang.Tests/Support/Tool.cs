using System.Diagnostics;

namespace EpiLang.Tests.Support;

/// <summary>Programs from outside the SDK.</summary>
internal static class Tool
{
    public static string PathOf(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);

    /// <summary>Debian's packages are for its own Python, which need not be the first on the PATH.</summary>
    public const string Python = "/usr/bin/python3";

    /// <summary>Runs a program that must succeed, and returns its standard output.</summary>
    public static string Run(string folder, string name, params string[] arguments)
    {
        var (exitCode, output, error) = Try(folder, name, arguments);
        Assert.True(exitCode == 0, $"{name} failed:\n{error}\n{output[Math.Max(0, output.Length - 1500)..]}");
        return output;
    }

    public static Run Try(string folder, string name, params string[] arguments)
    {
        var start = new ProcessStartInfo(name, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start);
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Run(process.ExitCode, output, errors.Result);
    }
}

/// <summary>A test that needs an outside program, and skips without it.</summary>
internal sealed class ToolFactAttribute : FactAttribute
{
    /// <param name="tool">The program.</param>
    /// <param name="probe">Arguments with which it must succeed, such as those that load a package.</param>
    public ToolFactAttribute(string tool, params string[] probe) =>
        Skip =
            Tool.PathOf(tool) is null || (probe.Length > 0 && Tool.Try(".", tool, probe).ExitCode != 0)
                ? $"needs {tool} {string.Join(' ', probe)}"
                : null;
}

/// <inheritdoc cref="ToolFactAttribute"/>
internal sealed class ToolTheoryAttribute : TheoryAttribute
{
    public ToolTheoryAttribute(string tool) => Skip = new ToolFactAttribute(tool).Skip;
}
