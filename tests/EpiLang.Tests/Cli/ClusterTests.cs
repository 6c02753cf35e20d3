using EpiLang.Cli;

namespace EpiLang.Tests.Cli;

/// <summary>What needs no cluster. A sweep on a real one is in .ci/slurm.</summary>
public class ClusterTests
{
    [Fact]
    public void Tasks_are_listed_as_ranges() => Assert.Equal("1-3,7,9-10", Slurm.Ranges([1, 2, 3, 7, 9, 10]));

    [Theory]
    [InlineData("42\n", "scancel 42")]
    [InlineData("42;north\n", "scancel --clusters=north 42")]
    [InlineData("3 jobs are queued\r\n42\r\nHave a good day", "scancel 42")]
    [InlineData("Submitted batch job 42 on cluster north", "scancel --clusters=north 42")]
    [InlineData("Job 42 to start at noon", "")]
    public void The_reply_of_sbatch_names_a_job(string reply, string command) =>
        Assert.Equal(command, SlurmJob.Parse(reply)?.Command("scancel") ?? "");

    [Theory]
    [InlineData("42_[1-9%2] PENDING JobArrayTaskLimit", true)]
    [InlineData("42_1 FAILED NonZeroExitCode\n42_2 SUSPENDED None", true)]
    [InlineData("42_1 SOME_NEW_STATE None", true)]
    [InlineData("CLUSTER: north\n421_1 RUNNING None\n42_1 COMPLETED None", false)]
    public void A_job_is_active_until_every_task_has_ended(string reply, bool isActive) =>
        Assert.Equal(isActive, JobStatus.Parse(new SlurmJob("42", null), reply).IsActive);

    [Fact]
    public void Options_that_clash_with_a_sweep_are_named()
    {
        var options = SbatchOptions.Read(["--output=mine.log", "--time=5"], "50%a");

        Assert.Equal("EPI916", Assert.Single(options.Warnings).Code);
        Assert.Equal(["--time=5", $"--output={Path.Combine("50%%a", "%a.log")}", "--array=1"], options.For([1])[^3..]);
        Assert.Throws<UsageException>(() => SbatchOptions.Read(["--test-only"], "shards"));
    }

    [Fact]
    public void A_folder_from_another_sweep_is_left_alone()
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["runs.csv.shards"]);
        var kept = scratch.Write("runs.csv.shards/1.csv", "β\n1\n");
        var run = Run.Epic("sweep", Repository.PathOf("sir"), "--samples", "9", "--slurm", "2", "--out", scratch["runs.csv"]);
        Assert.Contains("EPI907", run.Error);
        Assert.Equal("β\n1\n", File.ReadAllText(kept));
    }

    [Fact]
    public void A_task_refuses_a_model_that_has_been_edited()
    {
        const string Text = "compartment X\nparam a = 1 in 0..2\n0 -> X @ a";
        string[] options = ["--samples", "2", SlurmSweep.FingerprintOption, Fingerprint.Of(Model.Parse(Text))];
        Assert.Equal(2, Run.On(Text, "sweep", options).Rows.Count);
        Assert.Contains("EPI907", Run.On(Text + "/2", "sweep", options).Error);
    }
}
