namespace EpiLang.Reports;

/// <summary>The ends of an axis that takes in some values, and the power of ten that its ticks are in.</summary>
internal sealed class AxisRange
{
    private const double Margin = 0.04;

    // Values that differ by less than this share differ by rounding, and are drawn as level.
    private const double Resolution = 1e-7;

    public AxisRange(Scale scale, List<double> values)
    {
        var (low, high) = values.Count == 0 ? (1, 1) : (values.Min(), values.Max());
        (Low, High) =
            !scale.Categories.IsEmpty ? (-0.6, scale.Categories.Length - 0.4)
            : scale.IsLogarithmic ? (low / 1.5, high * 1.5)
            : Padded(scale, scale.HasZero ? Math.Min(low, 0) : low, scale.HasZero ? Math.Max(high, 0) : high);
        var magnitude = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(Low), Math.Abs(High))));
        Exponent = magnitude is > -4 and < 6 || scale.IsLogarithmic ? 0 : 3 * (int)Math.Floor(magnitude / 3.0);
    }

    public double Low { get; }

    public double High { get; }

    public int Exponent { get; }

    /// <summary>About how many more characters a tick has than one such as 0.5 or 20.</summary>
    public int ExtraDigits =>
        Math.Max(0, Prose.Number(Tick((High - Low) / 4).Value, digits: 1).Length - 2) + (Low > 0.9 * High ? 3 : 0);

    public Figure Tick(double value) => new(value / Math.Pow(10, Exponent), Digits: Low > 0 && High < 1.001 * Low ? 9 : 6);

    private static (double Low, double High) Padded(Scale scale, double low, double high)
    {
        if (high - low <= Resolution * Math.Abs(high))
        {
            return high == 0 ? (-Margin, 1) : (low - Math.Abs(low) / 10, high + Math.Abs(high) / 10);
        }

        var margin = scale.IsTight ? 0 : Margin * (high - low);
        return (low - margin, high + margin);
    }
}
