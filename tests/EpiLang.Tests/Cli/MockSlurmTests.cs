namespace EpiLang.Tests.Cli;

/// <summary>Sweeps against an <c>sbatch</c> and an <c>squeue</c> that are shell scripts.</summary>
public sealed class MockSlurmTests : IDisposable
{
    private const string Finish = "for i in 1 2; do printf 'a\\n%s\\n' $i > runs.csv.shards/$i.csv; done";

    private readonly Scratch scratch = new();

    private string[] Submissions => File.ReadAllLines(scratch["sbatch.calls"]);

    public void Dispose() => scratch.Dispose();

    [ToolFact("sh", "-c", "true")]
    public void A_job_is_awaited_on_its_own_cluster_whatever_the_environment_filters()
    {
        Mock("sbatch", """[ -z "$SBATCH_WAIT" ] && printf 'Your quota is 90 per cent full\n42;north\n'""");
        Mock(
            "squeue",
            $"""
            case "$*" in *--jobs=42\ --clusters=north) ;; *) echo 'error: Invalid job id specified' >&2; exit 1;; esac
            echo 'CLUSTER: north'
            [ -n "$SQUEUE_PARTITION$SQUEUE_STATES" ] && exit
            case $call in
              1|2) echo '42_[1-2] PENDING JobHeldUser';;
              3) echo 'slurm_load_jobs error: Socket timed out on send/recv operation' >&2; exit 1;;
              4) echo '42_1 PREEMPTED None';;
              5) echo '42_1 REQUEUED None';;
              *) {Finish};;
            esac
            """
        );

        var run = Sweep().Succeeded();

        Assert.Contains("submitted job 42 on north", run.Error);
        Assert.Single(run.Error.Split('\n'), line => line.Contains("EPI915", StringComparison.Ordinal));
        Assert.Equal("a\n1\n2\n", File.ReadAllText(scratch["runs.csv"]));
    }

    [ToolFact("sh", "-c", "true")]
    public void Only_failed_shards_are_submitted_again_and_only_once_the_job_has_ended()
    {
        Mock("sbatch", "echo \"$call;north\"");
        Mock("squeue", "printf 'a\\n1\\n' > runs.csv.shards/1.csv; echo '1_1 COMPLETED None'; echo '1_2 TIMEOUT TimeLimit'");
        Assert.Contains("1 shard of 2 did not finish: 2; Slurm reports TIMEOUT", Sweep().Error);

        Mock("squeue", """case "$*" in *=1\ --clusters=north) echo '1_2 RUNNING None'; mv bin/ended bin/squeue;; esac""");
        Mock("ended", "echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1");
        Assert.Contains("waiting for job 1 on north", Sweep().Error);
        Assert.Single(Submissions);

        Mock("sbatch", $"{Finish}; echo 2");
        Sweep("--sbatch=--array=1-2%5", "--sbatch=--wait").Succeeded();
        Assert.Contains("--array=2%5 ", Submissions[1]);
        Assert.DoesNotContain("--wait", Submissions[1]);
    }

    [ToolTheory("sh")]
    [InlineData("echo 'error: Batch job submission failed: Invalid job array specification' >&2; exit 1", "MaxArraySize")]
    [InlineData("echo 'error: Batch job submission failed: Socket timed out on send/recv operation' >&2; exit 1", "EPI914")]
    [InlineData("true", "EPI914")]
    public void A_submission_without_a_job_number_is_explained(string sbatch, string expected)
    {
        Mock("sbatch", sbatch);
        Mock("squeue", "exit 1");

        var run = Sweep();

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(expected, run.Error);
    }

    private void Mock(string program, string body)
    {
        Directory.CreateDirectory(scratch["bin"]);
        var counting = $"echo \"$*\" >> {program}.calls\ncall=$(($(wc -l < {program}.calls)))";
        Tool.Run(scratch.Folder, "chmod", "+x", scratch.Write($"bin/{program}", $"#!/bin/sh\n{counting}\n{body}\n"));
    }

    private Run Sweep(params string[] options)
    {
        var path = $"PATH={scratch["bin"]}:{Environment.GetEnvironmentVariable("PATH")}";
        string[] environment = [path, "SQUEUE_PARTITION=other", "SQUEUE_STATES=R", "SBATCH_WAIT=1"];
        string[] sweep = ["sweep", Repository.PathOf("sir"), "--samples", "9", "--slurm", "2", "--out", "runs.csv"];
        return Tool.Try(scratch.Folder, "env", [.. environment, "dotnet", Run.Program, .. sweep, .. options]);
    }
}
