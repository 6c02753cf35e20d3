namespace EpiLang.Studies;

/// <summary>
/// Keeps, for each problem of a batch, the largest value of each watched quantity and when it was first reached.
/// </summary>
internal sealed class PeakTracker(Model model, IReadOnlyList<Output> quantities, int capacity)
{
    private readonly ModelEvaluator evaluator = new(model, [.. quantities.Select(quantity => quantity.Value)], []);
    private readonly double[] values = new double[quantities.Count];
    private readonly double[] records = new double[capacity * 2 * quantities.Count];

    public void Clear() => Array.Fill(records, double.NegativeInfinity);

    /// <summary>The peak and its time, for one quantity after another.</summary>
    public Span<double> RecordsOf(int problem) => records.AsSpan(problem * 2 * values.Length, 2 * values.Length);

    /// <inheritdoc cref="StopObserver"/>
    public void Observe(int problem, double t, int side, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters)
    {
        // A quantity may jump with time, so it is taken a hair to one side.
        evaluator.Evaluate(t + side * 1e-13 * Math.Abs(t), state, parameters, [], values);
        Keep(t, values, RecordsOf(problem));
    }

    /// <summary>Brings each peak and its time up to date with the values at one time.</summary>
    public static void Keep(double t, ReadOnlySpan<double> values, Span<double> best)
    {
        for (var i = 0; i < values.Length; i++)
        {
            // Peaks that differ only by rounding, as under a trigger that fires again and again, count as one.
            var isHigher = values[i] - 1e-10 * Math.Abs(values[i]) > best[2 * i];
            best[2 * i] = Math.Max(best[2 * i], values[i]);
            best[2 * i + 1] = double.IsNaN(best[2 * i]) ? double.NaN : isHigher ? t : best[2 * i + 1];
        }
    }
}
