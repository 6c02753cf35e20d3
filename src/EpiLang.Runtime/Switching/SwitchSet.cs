namespace EpiLang.Runtime;

/// <summary>Writes the values of some switches at a time.</summary>
internal delegate void SwitchSampler(double t, Span<double> values);

/// <summary>
/// Some switches with their present modes, and the search for the first time at which one of them should change.
/// </summary>
internal sealed class SwitchSet(SwitchKind[] kinds, Memory<double> modes)
{
    private const int Pieces = 4;

    // The values at the ends of the pieces of an interval, and at the two ends of a bracket.
    private readonly double[] samples = new double[(Pieces + 1) * kinds.Length];
    private double[] low = new double[kinds.Length];
    private double[] high = new double[kinds.Length];
    private double[] trial = new double[kinds.Length];

    public int Count => kinds.Length;

    public double[] Values { get; } = new double[kinds.Length];

    /// <summary>Whether the modes agree with <see cref="Values"/>.</summary>
    public bool IsCurrent => FirstChanged(Values) < 0;

    public static SwitchKind[] KindsOf(IReadOnlyList<SwitchGroup> groups) =>
        groups.Count == 0 ? [] : [.. groups.SelectMany(group => Enumerable.Repeat(group.Kind, group.Count))];

    public static double ModeFor(SwitchKind kind, double value) =>
        kind switch
        {
            SwitchKind.Above => value > 0 ? 1 : 0,
            SwitchKind.AtLeast => value >= 0 ? 1 : 0,
            SwitchKind.NonZero => value != 0 ? 1 : 0,
            _ => double.IsFinite(value) ? Math.Floor(value) : 0,
        };

    public double ModeOf(int index) => modes.Span[index];

    /// <summary>Sets the modes from <see cref="Values"/>. Returns the position of one that changed, or -1.</summary>
    public int Update()
    {
        var changed = FirstChanged(Values);
        for (var i = 0; changed >= 0 && i < Count; i++)
        {
            modes.Span[i] = ModeFor(i, Values[i]);
        }

        return changed;
    }

    /// <summary>
    /// The first time in an interval at which some mode is out of date, or null. A value that crosses and comes back between
    /// two samples is caught by following the parabola through three of them down.
    /// </summary>
    public double? FirstChange(SwitchSampler sample, double from, double to, double tolerance)
    {
        double TimeOf(int piece) => piece == Pieces ? to : from + (to - from) * piece / Pieces;

        var last = 0;
        sample(from, Sample(0));
        while (last < Pieces && (last == 0 || FirstChanged(Sample(last)) < 0))
        {
            last++;
            sample(TimeOf(last), Sample(last));
        }

        for (var middle = 1; middle < last; middle++)
        {
            if (InDip(sample, middle, TimeOf(middle - 1), TimeOf(middle + 1)) is { } inside)
            {
                Sample(middle - 1).CopyTo(low);
                return Locate(sample, TimeOf(middle - 1), inside, tolerance);
            }
        }

        Sample(last - 1).CopyTo(low);
        Sample(last).CopyTo(high);
        return FirstChanged(high) < 0 ? null : Locate(sample, TimeOf(last - 1), TimeOf(last), tolerance);
    }

    private Span<double> Sample(int piece) => samples.AsSpan(piece * Count, Count);

    private double ModeFor(int index, double value) => ModeFor(kinds[index], value);

    private int FirstChanged(ReadOnlySpan<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (ModeFor(i, values[i]) != modes.Span[i])
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>How far a value is from changing its mode; negative once it has.</summary>
    private double Margin(int index, double value) =>
        (kinds[index], modes.Span[index]) switch
        {
            (SwitchKind.Floor, var mode) => Math.Min(value - mode, mode + 1 - value),
            (SwitchKind.NonZero, _) => 1,
            (_, var mode) => mode == 1 ? value : -value,
        };

    // A time at which some mode is out of date, near a minimum of its margin; the values there are left in `high`.
    private double? InDip(SwitchSampler sample, int middle, double from, double to)
    {
        for (var i = 0; i < Count; i++)
        {
            var (a, b, c) = (Margin(i, Sample(middle - 1)[i]), Margin(i, Sample(middle)[i]), Margin(i, Sample(middle + 1)[i]));
            var (curvature, slope) = (a - 2 * b + c, (c - a) / 2);
            var comesClose = Math.Abs(slope) < curvature && b - slope * slope / (2 * curvature) < curvature / 4;
            if (comesClose && GoldenSearch(sample, i, from, to) is { } inside)
            {
                return inside;
            }
        }

        return null;
    }

    private double? GoldenSearch(SwitchSampler sample, int index, double from, double to)
    {
        const double Golden = 0.381966011250105;
        var (best, bestMargin) = (from, double.PositiveInfinity);
        for (var round = 0; round < 40; round++)
        {
            var t = best - from > to - best ? best - Golden * (best - from) : best + Golden * (to - best);
            sample(t, high);
            if (FirstChanged(high) >= 0)
            {
                return t;
            }

            var margin = Margin(index, high[index]);
            var (better, worse) = margin < bestMargin ? (t, best) : (best, t);
            (from, to) = worse < better ? (worse, to) : (from, worse);
            (best, bestMargin) = (better, Math.Min(margin, bestMargin));
        }

        return null;
    }

    // The Illinois variant of false position (Dowell and Jarratt, 1971), on whichever switch crosses first.
    private double Locate(SwitchSampler sample, double from, double to, double tolerance)
    {
        var (weight, lastSide) = (1.0, 0);
        for (var round = 1; to - from > tolerance && Math.BitIncrement(from) < to; round++)
        {
            var fraction = round % 6 == 0 ? 0.5 : EarliestFraction(weight);
            var nearest = Math.Max(from + tolerance / 2, Math.BitIncrement(from));
            var farthest = Math.Min(to - tolerance / 2, Math.BitDecrement(to));
            var t = Math.Min(Math.Max(from + fraction * (to - from), nearest), farthest);
            sample(t, trial);
            var side = FirstChanged(trial) >= 0 ? 1 : -1;
            (from, to, low, high, trial) = side > 0 ? (from, t, low, trial, high) : (t, to, trial, high, low);
            weight =
                side != lastSide ? 1
                : side > 0 ? weight * 2
                : weight / 2;
            lastSide = side;
        }

        return to;
    }

    private double EarliestFraction(double weightOfHigh)
    {
        var earliest = double.PositiveInfinity;
        for (var i = 0; i < Count; i++)
        {
            var mode = modes.Span[i];
            var boundary =
                kinds[i] != SwitchKind.Floor ? 0
                : high[i] < mode ? mode
                : mode + 1;
            var fraction = (low[i] - boundary) / (low[i] - boundary - weightOfHigh * (high[i] - boundary));
            earliest = ModeFor(i, high[i]) != mode && fraction < earliest ? fraction : earliest;
        }

        return earliest is >= 0 and <= 1 ? earliest : 0.5;
    }
}
