using System.Collections.Concurrent;
using EpiLang.Studies;

namespace EpiLang.Cli;

/// <summary>Streams a sweep as CSV. Each block is formatted on the thread that solved it, and written whole.</summary>
internal static class SweepWriter
{
    /// <exception cref="InterruptedException">The user pressed Ctrl-C.</exception>
    public static void Write(Sweep sweep, int axes, Stream stream, Terminal terminal, Action<SweepBlock>? observe = null)
    {
        using var interruption = new Interruption(terminal.Stop);
        var spare = new ConcurrentQueue<Csv>();
        FormattedBlock Digest(SweepBlock block)
        {
            observe?.Invoke(block);
            return Format(block, sweep.Columns.Length, spare.TryDequeue(out var used) ? used : new Csv(repeatingColumns: axes));
        }

        var (firstFailure, failures, rows) = ((FailedRun?)null, 0L, 0L);
        stream.Write(Csv.Header(sweep.Columns));
        using (var progress = new ProgressBar(terminal, sweep.RowCount, "run"))
        {
            foreach (var block in sweep.Run(Digest))
            {
                block.Csv.MoveTo(stream);
                spare.Enqueue(block.Csv);
                firstFailure ??= block.Failures.FirstOrDefault();
                (failures, rows) = (failures + block.Failures.Length, rows + block.Rows);
                progress.Show(rows);
                if (interruption.IsRequested && rows < sweep.RowCount)
                {
                    throw new InterruptedException($"stopped after {rows:N0} of {Prose.Count(sweep.RowCount, "row")}");
                }
            }
        }

        terminal.Report(sweep.LostRebound is { } warning ? [warning] : []);
        if (firstFailure is not null)
        {
            var cause = sweep.Explain(firstFailure);
            terminal.Report([
                cause with
                {
                    Severity = Severity.Warning,
                    Message = $"{Prose.Count(failures, "run")} failed, marked NaN; {cause.Message}",
                },
            ]);
        }
    }

    private static FormattedBlock Format(SweepBlock block, int columns, Csv csv)
    {
        csv.Append(block.Values.Span, columns);
        return new FormattedBlock(csv, block.Values.Length / columns, block.Failures);
    }

    private sealed record FormattedBlock(Csv Csv, int Rows, ImmutableArray<FailedRun> Failures);
}
