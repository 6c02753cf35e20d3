namespace EpiLang.Runtime;

/// <summary>A low point from which a compartment has grown again by itself.</summary>
/// <param name="Compartment">Its position.</param>
/// <param name="Level">How low it was.</param>
/// <param name="Time">When.</param>
/// <param name="IsLostInRounding">Whether rounding errors in its rate had ended its relative accuracy by then.</param>
internal sealed record Trough(int Compartment, double Level, double Time, bool IsLostInRounding);

/// <summary>Looks for the first renewable compartment that falls very low, and then grows again from what is left of it.</summary>
/// <param name="kernel">The model.</param>
/// <param name="depth">The level that it must fall below.</param>
/// <param name="mustResurface">Whether it must rise well above that, or only well above its low point.</param>
internal sealed class TroughWatch(ModelKernel kernel, double depth, bool mustResurface = true)
{
    // It must rise to this multiple of the depth.
    private const double Rebound = 100;

    private readonly Descent[] descents = DescentsOf(kernel.RenewableCompartments);
    private readonly double[] emptied = new double[kernel.CompartmentNames.Count];
    private readonly double[] slopes = new double[kernel.CompartmentNames.Count];

    public Trough? First { get; private set; }

    /// <summary>Whether any has fallen below the depth.</summary>
    public bool HasSeenFall { get; private set; }

    /// <summary>Takes note of the state after a step, or after events.</summary>
    public void Observe(double t, ReadOnlySpan<double> state, Span<double> constants, Tolerances tolerances, bool hasJumped)
    {
        foreach (var descent in First is null ? descents : [])
        {
            var (i, level) = (descent.Compartment, Math.Abs(state[descent.Compartment]));
            var noise = tolerances.Lasting[i] > Tolerances.Least ? Rebound * tolerances.Lasting[i] : 0;
            var deep = Math.Max(depth, noise);
            if (hasJumped && (level == 0 || level > Rebound * descent.Latest))
            {
                descent.Forget();
            }

            descent.Follow(t, level, deep);
            HasSeenFall |= descent.Low < deep;
            var risen = mustResurface ? Rebound * deep : Math.Min(Rebound * deep, 10 * Rebound * descent.Low);
            if (descent.Low < deep && level > risen)
            {
                var isByItself = !IsFilledFromOutside(i, t, state, constants, Rebound * Math.Max(level, deep));
                First ??= isByItself ? new Trough(i, descent.Low, descent.Time, descent.Low < noise) : null;
                descent.Forget();
            }
        }
    }

    private static Descent[] DescentsOf(IReadOnlyList<int> compartments)
    {
        var all = new Descent[compartments.Count];
        for (var i = 0; i < all.Length; i++)
        {
            all[i] = new Descent(compartments[i]);
        }

        return all;
    }

    // Whether it would still be filled with all the small compartments empty, as the susceptible are by births.
    private bool IsFilledFromOutside(int compartment, double t, ReadOnlySpan<double> state, Span<double> constants, double small)
    {
        state.CopyTo(emptied);
        foreach (var i in kernel.RenewableCompartments)
        {
            emptied[i] = state[i] < small ? 0 : state[i];
        }

        kernel.Derivatives(t, emptied, constants, slopes);
        return slopes[compartment] > 0;
    }

    private sealed class Descent(int compartment)
    {
        private bool wasAbove;

        public int Compartment => compartment;

        public double Latest { get; private set; }

        /// <summary>The lowest level since it was first above the depth.</summary>
        public double Low { get; private set; } = double.PositiveInfinity;

        public double Time { get; private set; }

        public void Follow(double t, double level, double depth)
        {
            (Latest, wasAbove) = (level, wasAbove || level >= depth);
            (Low, Time) = wasAbove && level < Low ? (level, t) : (Low, Time);
        }

        public void Forget() => (Low, wasAbove) = (double.PositiveInfinity, false);
    }
}
