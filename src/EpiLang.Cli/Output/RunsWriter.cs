using EpiLang.Studies;

namespace EpiLang.Cli;

/// <summary>Writes random runs as CSV: every row as it comes, or their summary.</summary>
internal static class RunsWriter
{
    /// <param name="simulation">The runs.</param>
    /// <param name="stream">Where their rows go; null if they are only to be kept.</param>
    /// <param name="spread">What keeps them, if anything.</param>
    /// <param name="progress">Is told how many runs are done.</param>
    public static void Write(StochasticSimulation simulation, Stream? stream, RunSpread? spread, Action<long> progress)
    {
        var (columns, done) = (simulation.Columns.Length, 0L);
        stream?.Write(Csv.Header(simulation.Columns));
        var batches = simulation.Run(values =>
        {
            var csv = new Csv();
            csv.Append(stream is null ? [] : values, columns);
            spread?.Keep(values);
            return (Text: csv, Runs: values.Length / columns / simulation.Times.Count);
        });
        foreach (var (text, runs) in batches)
        {
            text.MoveTo(stream ?? Stream.Null);
            progress(done += runs);
        }
    }

    public static void WriteSummary(RunSpread spread, double[] levels, Stream stream)
    {
        string[] statistics = ["mean", "sd", .. levels.Select(level => $"q{Prose.Number(100 * level)}")];
        stream.Write(
            Csv.Header(spread.Outputs.SelectMany(output => statistics.Select(statistic => $"{statistic}({output})")).Prepend("t"))
        );
        var csv = new Csv();
        for (var row = 0; row < spread.Times.Count; row++)
        {
            double[] Of(int output) =>
                [spread.Mean(output, row), spread.StandardDeviation(output, row), .. spread.Quantiles(output, row, levels)];

            double[] values = [spread.Times[row], .. Enumerable.Range(0, spread.Outputs.Length).SelectMany(Of)];
            csv.Append(values, values.Length);
            csv.MoveTo(stream);
        }
    }
}
