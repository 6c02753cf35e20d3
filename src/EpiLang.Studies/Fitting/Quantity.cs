namespace EpiLang.Studies;

/// <summary>Something that a fit gives an interval for, on the scale on which its error is nearest to normal.</summary>
internal abstract class Quantity
{
    /// <summary>The least that it can be on that scale.</summary>
    public abstract double Low { get; }

    public abstract double High { get; }

    public abstract double At(double[] point);

    public abstract double[] GradientAt(double[] point);

    /// <summary>The estimate and its interval, from the same three on that scale.</summary>
    public abstract Estimate Describe(double value, double lower, double upper);

    /// <summary>The best fit in which it has about a given value; null if there is none to be had from that start.</summary>
    /// <param name="search">What finds it.</param>
    /// <param name="from">A fit nearby.</param>
    /// <param name="value">The value.</param>
    /// <param name="stiffness">A change in the quantity that should cost as much as one unit of misfit.</param>
    public abstract Candidate? BestWith(Search search, Candidate from, double value, double stiffness);
}

/// <summary>One of the coordinates of the search.</summary>
internal sealed class Coordinate(Unknown unknown, int position) : Quantity
{
    public override double Low => unknown.Low;

    public override double High => unknown.High;

    public override double At(double[] point) => point[position];

    public override double[] GradientAt(double[] point) => [.. point.Select((_, j) => j == position ? 1.0 : 0)];

    public override Estimate Describe(double value, double lower, double upper) =>
        new(unknown.ValueAt(value), unknown.LimitAt(lower), unknown.LimitAt(upper));

    public override Candidate? BestWith(Search search, Candidate from, double value, double stiffness) =>
        search.From([.. from.Point.Select((old, j) => j == position ? value : old)], held: position);
}

/// <summary>The logarithm of R0. An instance serves one thread.</summary>
internal sealed class LogR0(Func<ReadOnlySpan<double>, double> r0, IReadOnlyList<Unknown> unknowns) : Quantity
{
    private const double Farthest = 20;

    public override double Low => -Farthest;

    public override double High => Farthest;

    /// <summary>Null if the model has no R0 at the point.</summary>
    public static LogR0? Of(Model model, IReadOnlyList<Unknown> unknowns, double[] point)
    {
        try
        {
            var design = new Design([.. unknowns.Select(unknown => unknown.Name)], Count: 1, (_, j) =>
                unknowns[j].ValueAt(point[j])
            );
            var quantity = new LogR0(
                new SweepPlan(model, design, new SweepOptions { Outputs = Summaries.R0Call }).BeginR0()!,
                unknowns
            );
            return double.IsFinite(quantity.At(point)) ? quantity : null;
        }
        catch (ModelException)
        {
            return null;
        }
    }

    public override double At(double[] point) => Math.Log(r0([.. unknowns.Select((unknown, j) => unknown.ValueAt(point[j]))]));

    public override double[] GradientAt(double[] point) =>
        [
            .. unknowns.Select((unknown, j) =>
            {
                var (below, above) = unknown.Neighbours(point, j, relativeStep: 1e-5);
                return (At(above) - At(below)) / (above[j] - below[j]);
            }),
        ];

    public override Estimate Describe(double value, double lower, double upper) =>
        new(Math.Exp(value), lower <= Low ? 0 : Math.Exp(lower), upper >= High ? double.PositiveInfinity : Math.Exp(upper));

    public override Candidate? BestWith(Search search, Candidate from, double value, double stiffness) =>
        search.From(from.Point, spring: new Spring(this, value, stiffness));
}

/// <summary>One more residual, which pulls a quantity towards a value. However far it gets, the fit is the best with that value.</summary>
internal sealed record Spring(Quantity Quantity, double Target, double Stiffness)
{
    public double ResidualAt(double[] point) => (Quantity.At(point) - Target) / Stiffness;
}
