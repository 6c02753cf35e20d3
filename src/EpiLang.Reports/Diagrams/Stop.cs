namespace EpiLang.Reports;

/// <summary>
/// What takes room in one column of a diagram: a box with its births and deaths, the label of an arrow, or an arrow passing by.
/// </summary>
/// <param name="column">Boxes are in the even columns, and labels in the odd ones.</param>
/// <param name="reach">How far it reaches to either side of the column's middle.</param>
/// <param name="above">How far it reaches above the line that arrows take through it.</param>
/// <param name="below">How far it reaches below that line.</param>
internal sealed class Stop(int column, double reach, double above, double below)
{
    /// <summary>The least weight of a box, which is more than that of any whole arrow.</summary>
    public const double BoxWeight = 1000;

    public int Column => column;

    public double Reach => reach;

    public double Above => above;

    public double Below => below;

    /// <summary>How much it matters that a line through it is straight.</summary>
    public required double Weight { get; init; }

    /// <summary>The stops in the column before that it is joined to.</summary>
    public List<Stop> Left { get; } = [];

    public List<Stop> Right { get; } = [];

    /// <summary>The height of that line; NaN until it is placed.</summary>
    public double Y { get; set; } = double.NaN;

    public bool IsPlaced => !double.IsNaN(Y);

    public double Top => Y - above;

    public double Bottom => Y + below;
}
