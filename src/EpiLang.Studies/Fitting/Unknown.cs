namespace EpiLang.Studies;

/// <summary>
/// A parameter to estimate, and the coordinate that the search moves it by: its logarithm where it is positive, and else a
/// multiple of it.
/// </summary>
internal sealed class Unknown
{
    // Without a range, the starts are within this factor of the value, and the search within its sixth power.
    private const double Spread = 10;
    private const int Reach = 6;

    private readonly double unit;
    private readonly (double Low, double High) starts;
    private readonly (double Low, double High)? declared;

    /// <exception cref="ModelException">It has neither a value nor a range.</exception>
    public Unknown(Model model, Parameter parameter)
    {
        (Parameter, var value) = (parameter, model.ValueOf(parameter.Symbol));
        if (
            parameter.Range is { } range
            && (model.ValueOf(range.Low), model.ValueOf(range.High)) is ({ } low, { } high)
            && low < high
        )
        {
            (declared, IsLogarithmic, unit) = ((low, high), low > 0, high - low);
            starts = (Low, High) = (CoordinateOf(low), CoordinateOf(high));
            First = value is { } known ? Math.Clamp(CoordinateOf(Math.Max(known, low)), Low, High) : (Low + High) / 2;
            return;
        }

        (IsLogarithmic, unit) = (value > 0, value < 0 ? -value.Value : 1);
        First = CoordinateOf(value ?? throw new ModelException(FitErrors.NoGuess(parameter)));
        var (near, far) = IsLogarithmic ? (Math.Log(Spread), Reach * Math.Log(Spread)) : (1, Math.Pow(Spread, Reach));
        (Low, High) = (value == 0 ? 0 : First - far, First + far);
        starts = (Math.Max(Low, First - near), First + near);
    }

    public Parameter Parameter { get; }

    public string Name => Parameter.Name;

    public bool IsLogarithmic { get; }

    public bool HasRange => declared is not null;

    /// <summary>The least coordinate.</summary>
    public double Low { get; }

    public double High { get; }

    /// <summary>The coordinate of the model's own value.</summary>
    public double First { get; }

    public double StartAt(double share) => starts.Low + share * (starts.High - starts.Low);

    public double Clamp(double coordinate) => Math.Clamp(coordinate, Low, High);

    public bool IsOnBound(double coordinate) => coordinate <= Low || coordinate >= High;

    /// <summary>The value at a coordinate. At a declared bound it is that very number.</summary>
    public double ValueAt(double coordinate) =>
        declared is var (low, high) && IsOnBound(coordinate) ? (coordinate <= Low ? low : high)
        : IsLogarithmic ? Math.Exp(coordinate)
        : coordinate * unit;

    /// <summary>The same for the end of an interval, where the limit of the search is no limit of the parameter.</summary>
    public double LimitAt(double coordinate) =>
        HasRange || !IsOnBound(coordinate) || coordinate == 0 ? ValueAt(coordinate)
        : coordinate >= High ? double.PositiveInfinity
        : IsLogarithmic ? 0
        : double.NegativeInfinity;

    /// <summary>The value as a formula of its coordinate.</summary>
    public Expr ValueAt(Symbol coordinate) =>
        IsLogarithmic ? Expr.Apply(Function.Exp, coordinate) : Expr.Number(Rational.FromDouble(unit)) * coordinate;

    /// <summary>How much the value's logarithm changes with the coordinate.</summary>
    public double Elasticity(double coordinate) => IsLogarithmic ? 1 : 1 / coordinate;

    /// <summary>The points a little below and above one along its coordinate, within the bounds, for a difference.</summary>
    public (double[] Below, double[] Above) Neighbours(double[] point, int position, double relativeStep)
    {
        var step = IsLogarithmic ? relativeStep : relativeStep * Math.Max(Math.Abs(point[position]), 1e-3);
        double[] Moved(double by) => [.. point.Select((old, j) => j == position ? Clamp(old + by) : old)];

        return (Moved(-step), Moved(step));
    }

    private double CoordinateOf(double value) => IsLogarithmic ? Math.Log(value) : value / unit;
}
