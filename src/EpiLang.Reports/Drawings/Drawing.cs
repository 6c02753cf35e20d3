namespace EpiLang.Reports;

/// <summary>A plot or a diagram, which can be drawn with its labels in any language.</summary>
internal interface IPicture
{
    Drawing Draw(Wording wording);
}

/// <summary>Shapes on a white sheet, in pixels from its top left corner. Each picture format is written from this.</summary>
internal sealed record Drawing(double Width, double Height, ImmutableArray<Shape> Shapes);

internal readonly record struct Point(double X, double Y)
{
    public double Length => double.Hypot(X, Y);

    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

    public static Point operator *(double factor, Point a) => new(factor * a.X, factor * a.Y);
}

/// <param name="Rgb">The colour as 0xRRGGBB.</param>
/// <param name="Opacity">From 0 to 1.</param>
internal sealed record Colour(int Rgb, double Opacity = 1)
{
    public static Colour Black { get; } = new(0x111111);

    public static Colour Grey { get; } = new(0x777777);

    public static Colour White { get; } = new(0xFFFFFF);

    public (byte Red, byte Green, byte Blue) Parts => ((byte)(Rgb >> 16), (byte)(Rgb >> 8), (byte)Rgb);
}

/// <param name="Colour">Its colour.</param>
/// <param name="Width">Its width.</param>
/// <param name="Dashes">The lengths of dashes and gaps in turn; null for a solid line.</param>
internal sealed record Pen(Colour Colour, double Width, IReadOnlyList<double>? Dashes = null);

internal abstract record Shape;

/// <summary>Straight lines through points. A filled outline is closed.</summary>
internal sealed record Outline(ImmutableArray<Point> Points, Pen? Pen, Colour? Fill = null) : Shape;

internal sealed record Disc(Point Centre, double Radius, Pen? Pen, Colour? Fill) : Shape;

/// <summary>One line of text.</summary>
/// <param name="Text">The text, with no <see cref="Sentence"/> in it.</param>
/// <param name="Anchor">A point of its baseline.</param>
/// <param name="Share">How much of the text is before that point: 0, a half or 1.</param>
/// <param name="Size">The size of an em.</param>
/// <param name="Colour">Its colour.</param>
/// <param name="Angle">By how many degrees it is turned clockwise about the anchor.</param>
internal sealed record Lettering(Phrase Text, Point Anchor, double Share, double Size, Colour Colour, double Angle = 0) : Shape
{
    /// <summary>How far the baseline is below the middle of a line of text, in ems.</summary>
    public const double Drop = 0.3;
}
