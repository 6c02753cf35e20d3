using static EpiLang.Language.Diagnostic;

namespace EpiLang.Cli;

/// <summary>Those of the codes 9xx that are about Slurm.</summary>
internal static class ClusterErrors
{
    public static Diagnostic NoSlurm(string program) =>
        Error(
            905,
            null,
            $"Slurm's `{program}` is not on this machine",
            "run this on the cluster's login node, or share out the work with `--shard I/N`"
        );

    public static Diagnostic Refused(string reply) =>
        Error(
            905,
            null,
            $"`sbatch` failed: {reply}",
            reply.Contains("Invalid job array", StringComparison.Ordinal) || reply.Contains("MaxSubmit", StringComparison.Ordinal)
                ? "give `--slurm` fewer tasks: below the cluster's MaxArraySize, and within your limit on queued jobs"
                : "give the command again once that is settled; `--sbatch` passes options such as the partition"
        );

    public static Diagnostic NoAnswer(SlurmJob job, string reply) =>
        Error(
            905,
            null,
            $"`squeue` gives no answer about job {job.Name}, which may still be running: {reply}",
            "give the same command again later; it submits nothing until Slurm says that this job has ended"
        );

    public static Diagnostic ShardsFailed(List<int> shards, int total, List<string> states, string log) =>
        Error(
            906,
            null,
            $"{Prose.Count(shards.Count, "shard")} of {total} did not finish: {Slurm.Ranges(shards)}"
                + (states.Count == 0 ? "" : $"; Slurm reports {Prose.List(states)}"),
            "give the same command again to run only those"
                + (states.Contains("TIMEOUT") ? ", with a longer `--sbatch=--time=MINUTES`" : "")
                + (states.Contains("OUT_OF_MEMORY") ? ", with a larger `--sbatch=--mem=SIZE`" : "")
                + (File.Exists(log) ? $"; `{log}` may say why" : "")
        );

    public static Diagnostic OtherShards(string folder) =>
        Error(
            907,
            null,
            $"`{folder}` is from another sweep, or from before the model was edited",
            "delete that folder, or choose another `--out`"
        );

    public static Diagnostic MayBeQueued(string reply) =>
        Error(
            914,
            null,
            $"`sbatch` gave no job number, though it may have queued the job: {reply}",
            "look with `squeue --me`; if the job is there, let it end before you give the same command again"
        );

    public static Diagnostic Stalled(SlurmJob job, string reason) =>
        Warning(
            915,
            null,
            $"tasks of job {job.Name} will not start by themselves; Slurm's reason is {reason}",
            $"release them if they are held, or stop the job with `{job.Command("scancel")}` and change the `--sbatch` options"
        );

    public static Diagnostic Overridden(string option) =>
        Warning(
            916,
            null,
            $"`--sbatch={option}` has no effect, as the sweep chooses its own tasks and logs",
            "leave it out; to run at most 10 tasks at once, write `--sbatch=--array=%10`"
        );

    public static Diagnostic ShardsRemain(string folder, Exception cause) =>
        Warning(917, null, $"the shards are merged, but `{folder}` cannot be deleted: {cause.Message}", "delete it yourself");
}
