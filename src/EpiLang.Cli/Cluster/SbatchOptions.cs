namespace EpiLang.Cli;

/// <summary>The user's options for <c>sbatch</c>, reconciled with those that a sweep needs.</summary>
/// <param name="Passed">Those that go to Slurm as they are.</param>
/// <param name="Throttle">The <c>%N</c> of an <c>--array</c>, which limits how many tasks run at once; or nothing.</param>
/// <param name="Folder">Where the logs go.</param>
/// <param name="Warnings">What is overridden.</param>
internal sealed record SbatchOptions(List<string> Passed, string Throttle, string Folder, List<Diagnostic> Warnings)
{
    // These would withhold the job's number, and a sweep waits in any case.
    private static readonly string[] Needless = ["--wait", "-W", "--quiet", "-Q"];

    /// <exception cref="UsageException">The sweep could not run with them.</exception>
    public static SbatchOptions Read(IReadOnlyList<string> given, string folder)
    {
        if (given.FirstOrDefault(option => option.Split('=')[0] is "--test-only" or "--wrap") is { } useless)
        {
            throw CliErrors.Conflict($"with `--sbatch={useless}`, Slurm would not run the sweep", "leave that option out");
        }

        if (folder.Contains('\\') && !OperatingSystem.IsWindows())
        {
            throw CliErrors.Conflict("Slurm cannot write logs to a path with a backslash in it", "choose another `--out`");
        }

        var array = given.LastOrDefault(option => Is(option, "--array", "-a"));
        var throttle = array?.IndexOf('%') is >= 0 and var start ? array[start..] : "";
        var overridden = given.Where(option => Is(option, "--output", "-o") || (option == array && throttle.Length == 0));
        var passed = given.Where(option => !Needless.Contains(option) && !(option == array && throttle.Length > 0));
        return new SbatchOptions([.. passed], throttle, folder, [.. overridden.Select(ClusterErrors.Overridden)]);
    }

    /// <summary>The options that submit some tasks. Of two that clash, Slurm takes the later.</summary>
    public List<string> For(IEnumerable<int> tasks) =>
        [
            "--job-name=epic",
            "--open-mode=truncate",
            .. Passed,
            $"--output={Path.Combine(Folder.Replace("%", "%%"), "%a.log")}",
            $"--array={Slurm.Ranges(tasks)}{Throttle}",
        ];

    private static bool Is(string option, string name, string letter) =>
        option.Split('=')[0] == name || option.StartsWith(letter, StringComparison.Ordinal);
}
