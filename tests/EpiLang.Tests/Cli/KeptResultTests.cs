using EpiLang.Cli;

namespace EpiLang.Tests.Cli;

/// <summary>A folder that appears in a file's place during the work makes the last rename fail on any system.</summary>
public sealed class KeptResultTests : IDisposable
{
    private readonly Scratch scratch = new();

    private IEnumerable<string> Files =>
        Directory.GetFiles(scratch.Folder).Select(Path.GetFileName).Order(StringComparer.Ordinal);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_result_that_cannot_take_its_place_is_kept_and_clobbers_nothing()
    {
        var earlier = scratch.Write("runs.new.csv", "earlier");

        var failure = Assert.Throws<ModelException>(() => WriteObstructed("runs.csv"));

        Assert.Equal("EPI913", failure.Diagnostics[0].Code);
        Assert.Contains(scratch["runs.new-2.csv"], failure.Diagnostics[0].Message);
        Assert.Equal(["runs.new-2.csv", "runs.new.csv"], Files);
        Assert.Equal(("earlier", "1"), (File.ReadAllText(earlier), File.ReadAllText(scratch["runs.new-2.csv"])));
    }

    [Fact]
    public void The_outputs_after_it_are_written_and_the_command_then_fails()
    {
        using var error = new StringWriter();
        using var outputs = new OutputLedger(new Terminal(() => Stream.Null, Stream.Null, error));
        WholeFile.Check(scratch["plot.svg"]);
        Assert.Equal(ExitCode.Success, outputs.Conclude(ExitCode.Success));

        WriteObstructed("runs.csv");
        Directory.CreateDirectory(scratch["plot.svg"]);
        WholeFile.Write(scratch["plot.svg"], "<svg/>");

        Assert.Equal(["plot.new.svg", "runs.new.csv"], Files);
        Assert.All(Files, name => Assert.Contains(name, error.ToString()));
        Assert.Equal(ExitCode.Failure, outputs.Conclude(ExitCode.Success));
    }

    [Fact]
    public void A_draft_that_cannot_be_renamed_at_all_stays()
    {
        var failure = Assert.Throws<ModelException>(() => WriteObstructed(new string('x', 251) + ".csv"));

        Assert.Contains(Assert.Single(Files), failure.Diagnostics[0].Message);
    }

    [Fact]
    public void A_second_interruption_leaves_the_rows_of_the_first()
    {
        string Interrupt(string rows) =>
            Assert.Throws<InterruptedException>(() => WholeFile.Write(scratch["runs.csv"], stream =>
                {
                    stream.Write(Terminal.Utf8.GetBytes(rows));
                    throw new InterruptedException("stopped");
                })).Message;

        Assert.EndsWith("runs.csv.partial", Interrupt("many"));
        Assert.EndsWith("runs.partial-2.csv", Interrupt("few"));
        Assert.Equal("many", File.ReadAllText(scratch["runs.csv.partial"]));
    }

    [Fact]
    public void A_check_finds_what_cannot_be_written_and_leaves_nothing()
    {
        var file = scratch.Write("cases.csv", "1");

        WholeFile.Check(scratch["new/deeper/runs.csv"]);
        WholeFile.Check(file);

        Assert.Throws<ModelException>(() => WholeFile.Check(scratch.Folder));
        Assert.Throws<ModelException>(() => WholeFile.Check(Path.Combine(file, "more", "runs.csv")));
        Assert.Equal([file], Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Theory]
    [InlineData("--out", "--plot")]
    [InlineData("--plot", "--out")]
    public void A_command_refuses_such_a_path_before_it_writes_anything(string bad, string good)
    {
        var blocked = Path.Combine(scratch.Write("cases.csv", "1"), "x.svg");

        var run = Run.Epic("bifurcation", Repository.PathOf("seiqrs"), "--param", "β", bad, blocked, good, scratch["y.svg"]);

        Assert.Contains("EPI904", run.Error);
        Assert.Equal(["cases.csv"], Files);
    }

    private void WriteObstructed(string name) => WholeFile.Write(scratch[name], stream =>
        {
            stream.Write("1"u8);
            Directory.CreateDirectory(scratch[name]);
        });
}
