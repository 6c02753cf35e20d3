namespace EpiLang.Reports;

/// <summary>What one pair of axes shows. The axes take in every mark.</summary>
internal sealed record Chart(Scale X, Scale Y, ImmutableArray<Mark> Marks, Phrase? Title = null);

/// <summary>An axis.</summary>
internal sealed record Scale(Phrase Title)
{
    public bool IsLogarithmic { get; init; }

    /// <summary>On a logarithmic axis, what is no larger than this is left out.</summary>
    public double Floor { get; init; }

    /// <summary>Whether it reaches to zero, even where no mark does.</summary>
    public bool HasZero { get; init; }

    /// <summary>Whether it ends exactly at the marks, as an axis of time does.</summary>
    public bool IsTight { get; init; }

    /// <summary>The names of the positions 0, 1, 2 and so on, if it is an axis of names.</summary>
    public ImmutableArray<Phrase> Categories { get; init; } = [];

    /// <summary>The width of the widest of those names, in ems.</summary>
    public double NamesWidth => Categories.Select(TextRun.WidthOf).DefaultIfEmpty().Max();
}

/// <summary>Something on a chart. One with a label is in the legend.</summary>
internal abstract record Mark(Phrase? Label);

/// <summary>A line, which is broken wherever a point is not finite.</summary>
internal sealed record Curve(Phrase? Label, ImmutableArray<Point> Points, Pen Pen) : Mark(Label)
{
    public bool HasArrow { get; init; }
}

internal sealed record Dots(Phrase? Label, ImmutableArray<Point> Points, Colour Colour, double Radius = 4.5) : Mark(Label)
{
    public bool IsHollow { get; init; }
}

/// <summary>The area between two lines.</summary>
internal sealed record Ribbon(Phrase? Label, ImmutableArray<Point> Lower, ImmutableArray<Point> Upper, Colour Colour)
    : Mark(Label);

/// <summary>Horizontal bars from zero. Each point is the middle of the end of one.</summary>
internal sealed record Bars(Phrase? Label, ImmutableArray<Point> Ends, double Thickness, Colour Colour) : Mark(Label);

/// <summary>A value in colour at each node of a grid, whose axes ascend.</summary>
internal sealed record Field(Phrase Title, double[] X, double[] Y, double[,] Values) : Mark(Label: null);

/// <summary>The line on which the values at the nodes of a grid reach a level.</summary>
internal sealed record Contour(Phrase Label, double[] X, double[] Y, double[,] Values, double Level) : Mark(Label);
