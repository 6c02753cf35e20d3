namespace EpiLang.Studies;

/// <summary>
/// Keeps, for each problem of a batch, the peak of each quantity that has an incidence in it, over the rows that a simulation
/// would write. It must be shown the solution at the time of every such row, and may be shown it at any others.
/// </summary>
internal sealed class IncidenceTracker
{
    private readonly Summaries summaries;
    private readonly ModelEvaluator evaluator;
    private readonly int firstCounter;
    private readonly Progress[] problems;
    private TimeGrid? lastGrid;

    public IncidenceTracker(Summaries summaries, int capacity)
    {
        var quantities = summaries.IncidencePeaks.Select(quantity => quantity.Value).ToList();
        this.summaries = summaries;
        evaluator = new ModelEvaluator(summaries.Model, quantities, [.. summaries.Counters.Select(OutputColumns.Earlier)]);
        firstCounter = summaries.Counters[0].Index();
        problems = [.. Enumerable.Range(0, capacity).Select(_ => new Progress(quantities.Count, summaries.Counters.Length))];
    }

    /// <summary>Begins a problem, and gives the times of its rows. One without a span fails, and is never shown.</summary>
    public TimeGrid Begin(int problem, double start, double end)
    {
        (start, end) = start <= end && double.IsFinite(end - start) ? (start, end) : (0, 0);
        if (lastGrid is null || (lastGrid.Start, lastGrid.End) != (start, end))
        {
            lastGrid = new TimeGrid(start, end, summaries.Every);
        }

        problems[problem].Begin(lastGrid);
        return lastGrid;
    }

    // A row is shown several times if events fall on it, and it holds the state after the last of them.
    public void Observe(int problem, double t, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters)
    {
        var (progress, slack) = (problems[problem], 1e-10 * summaries.Every + 1e-14 * Math.Abs(t));
        if (progress.IsOpen && t > progress.Time + slack)
        {
            progress.CloseRow();
        }

        if (Math.Abs(t - progress.Time) <= slack)
        {
            evaluator.Evaluate(progress.Time, state, parameters, progress.Earlier, progress.Values);
            state.Slice(firstCounter, progress.Totals.Length).CopyTo(progress.Totals);
            progress.IsOpen = true;
        }
    }

    /// <summary>The peak and its time, for one quantity after another.</summary>
    public ReadOnlySpan<double> Finish(int problem) => problems[problem].Finish();

    private sealed class Progress(int quantities, int counters)
    {
        private readonly double[] records = new double[2 * quantities];
        private TimeGrid? grid;
        private long row;

        /// <summary>The time of the row that is next to be closed.</summary>
        public double Time { get; private set; }

        /// <summary>Whether that row has been seen.</summary>
        public bool IsOpen { get; set; }

        public double[] Values { get; } = new double[quantities];

        public double[] Totals { get; } = new double[counters];

        public double[] Earlier { get; } = new double[counters];

        public void Begin(TimeGrid times)
        {
            (grid, row, Time, IsOpen) = (times, 0, times.Start, false);
            Array.Clear(Earlier);
            Array.Fill(records, double.NegativeInfinity);
        }

        public void CloseRow()
        {
            PeakTracker.Keep(Time, Values, records);
            Totals.CopyTo(Earlier, 0);
            (Time, IsOpen) = (++row < grid!.Count ? grid[row] : double.PositiveInfinity, false);
        }

        // A last interval may be too short to tell from the one before. Were any other missed, there would be no peak to give.
        public double[] Finish()
        {
            var isComplete = IsOpen && row >= grid!.Count - 2;
            CloseRow();
            records.AsSpan(..(isComplete ? 0 : records.Length)).Fill(double.NaN);
            return records;
        }
    }
}
