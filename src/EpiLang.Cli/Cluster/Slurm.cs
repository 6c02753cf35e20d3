using System.ComponentModel;
using System.Diagnostics;

namespace EpiLang.Cli;

/// <summary>Slurm's own commands.</summary>
internal static class Slurm
{
    /// <summary>Submits a script as a job array, and returns the job's number.</summary>
    /// <exception cref="ModelException">Slurm is not there, or refuses.</exception>
    public static string Submit(string script, IEnumerable<int> tasks, IEnumerable<string> options)
    {
        var reply = Run("sbatch", ["--parsable", "--job-name=epic", .. options, $"--array={Ranges(tasks)}", script]);
        return reply.ExitCode == 0
            ? reply.Output.Trim().Split(';')[0]
            : throw new ModelException(CliErrors.SlurmRefused("sbatch", reply.Error));
    }

    /// <summary>Whether any task of a job is waiting or running; null if the controller gives no answer.</summary>
    public static bool? IsActive(string job) =>
        Run("squeue", ["--noheader", "--format=%i", $"--jobs={job}"]) switch
        {
            { ExitCode: 0 } reply => reply.Output.Trim().Length > 0,
            var reply => reply.Error.Contains("Invalid job id", StringComparison.Ordinal) ? false : null,
        };

    /// <summary>Ascending numbers in Slurm's form, as in <c>1-3,7</c>.</summary>
    public static string Ranges(IEnumerable<int> numbers) =>
        string.Join(
            ',',
            numbers
                .Index()
                .GroupBy(each => each.Item - each.Index, each => each.Item)
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}")
        );

    private static Reply Run(string program, IEnumerable<string> arguments)
    {
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
            var error = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new Reply(process.ExitCode, output, error.GetAwaiter().GetResult().Trim());
        }
        catch (Win32Exception)
        {
            throw new ModelException(CliErrors.NoSlurm(program));
        }
    }

    private sealed record Reply(int ExitCode, string Output, string Error);
}
