namespace EpiLang.Reports;

/// <summary>Colours that colour-blind readers can tell apart: those of Okabe and Ito, and viridis for ordered values.</summary>
internal static class Palette
{
    private const double LineWidth = 2;

    private static readonly int[] Colours = [0x0072B2, 0xE69F00, 0xD55E00, 0x009E73, 0xCC79A7, 0x56B4E9, 0x111111];
    private static readonly double[]?[] Patterns = [null, [8, 4], [2, 3], [8, 3, 2, 3]];

    public static int Count => Colours.Length;

    public static Colour Blue => new(Colours[0]);

    public static Colour Orange => new(Colours[1]);

    public static Colour Red => new(Colours[2]);

    /// <summary>For a line of reference, such as R0 = 1.</summary>
    public static Pen Guide { get; } = new(Colour.Grey, 1.2, [5, 4]);

    /// <summary>The pen of one of several curves. When the colours run out, the dashes change.</summary>
    public static Pen Nth(int i) => new(new Colour(Colours[i % Count]), LineWidth, Patterns[i / Count % Patterns.Length]);

    public static Pen Dashed(this Pen pen) => pen with { Dashes = Patterns[1] };

    /// <summary>The pen of one of many curves in order. The palest yellows are left out, as they vanish on white.</summary>
    public static Pen Ramp(int i, int count)
    {
        var shades = OxyPlot.OxyPalettes.Viridis().Colors;
        return new Pen(ShapeRecorder.ColourOf(shades[(int)(0.88 * shades.Count * i / Math.Max(1, count - 1))])!, 1.5);
    }
}
