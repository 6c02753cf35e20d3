namespace EpiLang.Studies;

/// <summary>One number that was observed.</summary>
/// <param name="Series">The position of its series.</param>
/// <param name="Moment">The position of its time among the sample's.</param>
/// <param name="Value">The number.</param>
internal sealed record Observation(int Series, int Moment, double Value);

/// <summary>The observations that count, in order of time, and the model's outputs that they are compared with.</summary>
internal sealed class Sample
{
    /// <exception cref="ModelException">An output or the data are wrong.</exception>
    public Sample(Model model, FitData data, Loss loss)
    {
        (Data, Columns) = (
            data,
            new OutputColumns(model, string.Join(", ", data.Series.Select(series => series.Output)), "--observe")
        );
        if (
            Columns.Outputs.Length != data.Series.Length
            || Columns.Outputs.Any(output => output.Value.DependsOn(OutputColumns.Rt))
        )
        {
            throw new ModelException(FitErrors.NotOneOutput());
        }

        model.RequireValues([model.StartTime]);
        var (start, times) = (model.Values.ValueOf(model.StartTime), data.Times);
        if (
            times.IsEmpty
            || times[0] < start
            || times.Zip(times.Skip(1)).Any(pair => !(pair.First < pair.Second))
            || data.Series.Any(series => series.Values.Length != times.Length)
        )
        {
            throw new ModelException(FitErrors.BadTimes(start));
        }

        // The first incidence is over an interval as long as the next, and is left out if that begins before the model does.
        var before = times.Length > 1 ? 2 * times[0] - times[1] : start;
        var hasInterval = before >= start - 1e-9 * (times[^1] - start) && times[0] > start;
        (Start, Moments) = (start, [Math.Max(before, start), .. times]);
        var all = times
            .SelectMany((_, row) => data.Series.Select((series, i) => new Observation(i, row + 1, series.Values[row])))
            .Where(each => double.IsFinite(each.Value));
        var isKept = all.ToLookup(each => hasInterval || each.Moment > 1 || !Columns.Incidences.Contains(each.Series));
        (Observations, DropsFirstIncidence) = ([.. isKept[true]], isKept[false].Any());
        Check(loss);
    }

    public FitData Data { get; }

    public OutputColumns Columns { get; }

    public double Start { get; }

    /// <summary>Where the first interval begins, and then the times of the data.</summary>
    public double[] Moments { get; }

    public Observation[] Observations { get; }

    public bool DropsFirstIncidence { get; }

    /// <summary>The positions of one series' observations.</summary>
    public int[] Of(int series) => [.. Enumerable.Range(0, Observations.Length).Where(i => Observations[i].Series == series)];

    private void Check(Loss loss)
    {
        if (Data.Series.Where((_, i) => Of(i).Length == 0).FirstOrDefault() is { } empty)
        {
            throw new ModelException(FitErrors.EmptySeries(empty.Name));
        }

        if (loss != Loss.Squares && Array.Find(Observations, each => each.Value < 0) is { } negative)
        {
            var t = Moments[negative.Moment];
            var when = Data.Origin is { } origin ? $"on {Prose.Date(origin.AddDays(t))}" : $"at t = {Prose.Number(t)}";
            throw new ModelException(FitErrors.NegativeCount(Data.Series[negative.Series].Name, negative.Value, when));
        }
    }
}
