using System.ComponentModel;
using System.Diagnostics;

namespace EpiLang.Cli;

/// <summary>Slurm's own commands.</summary>
internal static class Slurm
{
    /// <summary>Submits a script.</summary>
    /// <exception cref="ModelException">Slurm is not there, refuses, or does not say what it has done.</exception>
    public static SlurmJob Submit(string script, IEnumerable<string> options)
    {
        // With the first, the job's number would come only at its end. The second would take the errors out of the logs.
        var reply = Run("sbatch", ["--parsable", .. options, script], name => name is "SBATCH_WAIT" or "SBATCH_ERROR");
        var mayBeQueued = reply.ExitCode == 0 || reply.Error.Contains("timed out", StringComparison.OrdinalIgnoreCase);
        return (mayBeQueued ? SlurmJob.Parse(reply.Output) : null)
            ?? throw new ModelException(mayBeQueued ? ClusterErrors.MayBeQueued(reply.Text) : ClusterErrors.Refused(reply.Text));
    }

    public static JobStatus StatusOf(SlurmJob job)
    {
        // The user's defaults for squeue are filters, and would hide a job that is outside them.
        var reply = Run(
            "squeue",
            ["--noheader", "--states=all", $"--format={JobStatus.Format}", $"--jobs={job.Id}", .. job.ClusterOption],
            name => name.StartsWith("SQUEUE_", StringComparison.Ordinal) || name == "SLURM_CLUSTERS"
        );
        var isForgotten = reply.Error.Contains("Invalid job id", StringComparison.Ordinal);
        var hasFailed = reply.ExitCode != 0 || reply.Error.Contains("slurm_load_jobs error", StringComparison.Ordinal);
        return hasFailed && !isForgotten ? new JobStatus([], reply.Text) : JobStatus.Parse(job, reply.Output);
    }

    /// <summary>Ascending numbers in Slurm's form, as in <c>1-3,7</c>.</summary>
    public static string Ranges(IEnumerable<int> numbers) =>
        string.Join(
            ',',
            numbers
                .Index()
                .GroupBy(each => each.Item - each.Index, each => each.Item)
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}")
        );

    private static Reply Run(string program, IEnumerable<string> arguments, Func<string, bool> isUnwantedVariable)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.Keys.Where(isUnwantedVariable).ToList().ForEach(name => start.Environment.Remove(name));
        try
        {
            using var process = Process.Start(start)!;
            var error = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new Reply(process.ExitCode, output, error.GetAwaiter().GetResult().Trim());
        }
        catch (Win32Exception)
        {
            throw new ModelException(ClusterErrors.NoSlurm(program));
        }
    }

    private sealed record Reply(int ExitCode, string Output, string Error)
    {
        public string Text => $"{Output.Trim()}\n{Error}".Trim() is { Length: > 0 } text ? text : "it printed nothing";
    }
}
