using EpiLang.Studies;

namespace EpiLang.Cli;

/// <summary>Writes random runs as CSV: every row as it comes, or their summary.</summary>
/// <param name="stream">Where the table goes; null if the runs are only to be kept.</param>
/// <param name="levels">The quantiles of a summary; null for every row.</param>
/// <param name="comparison">The sets of runs that follow one another, if there are several.</param>
internal sealed class RunsWriter(Stream? stream, double[]? levels, Comparison? comparison)
{
    /// <param name="position">Which set of runs this is.</param>
    /// <param name="simulation">The runs.</param>
    /// <param name="spread">What keeps them. A summary needs one.</param>
    /// <param name="progress">Is told how many of them are done.</param>
    public void Write(int position, StochasticSimulation simulation, RunSpread? spread, Action<long> progress)
    {
        var (columns, done, firstCell) = (simulation.Columns.Length, 0L, Comparison.FirstCell(comparison, position));
        var writesRows = stream is not null && levels is null;
        stream?.Write(writesRows && position == 0 ? Comparison.Header(comparison, simulation.Columns) : []);
        var batches = simulation.Run(values =>
        {
            spread?.Keep(values);
            var csv = Format(firstCell, writesRows ? values : [], columns);
            return (Text: csv, Runs: values.Length / columns / simulation.Times.Count);
        });
        foreach (var (text, runs) in batches)
        {
            text.MoveTo(stream ?? Stream.Null);
            progress(done += runs);
        }
    }

    /// <summary>Writes the summary of one set of runs, if one is wanted.</summary>
    public void WriteSummary(int position, RunSpread spread)
    {
        if (stream is null || levels is null)
        {
            return;
        }

        string[] statistics = ["mean", "sd", .. levels.Select(level => $"q{Prose.Number(100 * level)}")];
        var columns = spread.Outputs.SelectMany(output => statistics.Select(statistic => $"{statistic}({output})"));
        stream.Write(position == 0 ? Comparison.Header(comparison, columns.Prepend("t")) : []);
        for (var row = 0; row < spread.Times.Count; row++)
        {
            double[] Of(int output) =>
                [spread.Mean(output, row), spread.StandardDeviation(output, row), .. spread.Quantiles(output, row, levels)];

            double[] values = [spread.Times[row], .. Enumerable.Range(0, spread.Outputs.Length).SelectMany(Of)];
            Format(Comparison.FirstCell(comparison, position), values, values.Length).MoveTo(stream);
        }
    }

    private static Csv Format(byte[] firstCell, double[] values, int columns)
    {
        var csv = new Csv();
        var length = firstCell.Length == 0 ? values.Length : columns;
        for (var first = 0; first < values.Length; first += length)
        {
            csv.Append(firstCell);
            csv.Append(values.AsSpan(first, length), columns);
        }

        return csv;
    }
}
