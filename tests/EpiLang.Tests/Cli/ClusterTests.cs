using EpiLang.Cli;

namespace EpiLang.Tests.Cli;

/// <summary>What needs no cluster. A sweep on a real one is in .ci/slurm.</summary>
public class ClusterTests
{
    [Fact]
    public void Tasks_are_listed_as_ranges() => Assert.Equal("1-3,7,9-10", Slurm.Ranges([1, 2, 3, 7, 9, 10]));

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
