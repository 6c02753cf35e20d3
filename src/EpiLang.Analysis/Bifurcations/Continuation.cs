namespace EpiLang.Analysis;

/// <summary>A point on a curve of solutions, in scaled coordinates with the parameter last, and the unit tangent there.</summary>
internal sealed record CurvePoint(double[] Position, double[] Tangent);

/// <summary>
/// Follows a curve of solutions of n equations in n variables and a parameter, through folds, by pseudo-arclength
/// continuation (Keller, 1977). It stops where a variable reaches zero or the parameter leaves its range.
/// </summary>
/// <param name="equations">The equations, over the variables and then the parameter.</param>
/// <param name="scales">The typical size of each, which makes lengths along the curve independent of units.</param>
/// <param name="low">The least value of the parameter.</param>
/// <param name="high">The greatest.</param>
internal sealed class Continuation(NumericSystem equations, double[] scales, double low, double high)
{
    private const int MostPoints = 4000;
    private const double LongestStep = 0.02;
    private const double ShortestStep = 1e-9;
    private const double LeastCosine = 0.995;

    private readonly int last = scales.Length - 1;

    public double[] Unscaled(CurvePoint point) => Vectors.Build(scales.Length, i => point.Position[i] * scales[i]);

    /// <summary>The whole curve through a solution, from one end to the other.</summary>
    public List<CurvePoint> Through(double[] solution)
    {
        var position = Vectors.Build(scales.Length, i => solution[i] / scales[i]);
        if (TangentAt(position, Vectors.Build(scales.Length, i => i == last ? 1 : 1e-3)) is not { } tangent)
        {
            return [];
        }

        var forwards = Trace(new CurvePoint(position, tangent), out var isLoop);
        var backwards = isLoop ? [] : Trace(Reversed(forwards[0]), out _).Skip(1);
        return [.. backwards.Reverse().Select(Reversed), .. forwards];
    }

    /// <summary>The point between two neighbours at which a test stops giving the answer that it gives at the first.</summary>
    public CurvePoint Locate(CurvePoint from, CurvePoint to, Func<CurvePoint, bool> isLikeFirst)
    {
        var near = 0.0;
        var far = Dot(from.Tangent, Vectors.Build(scales.Length, i => to.Position[i] - from.Position[i]));
        var best = to;
        for (var round = 0; round < 45 && Step(from, (near + far) / 2) is { } middle; round++)
        {
            (near, far) = isLikeFirst(middle) ? ((near + far) / 2, far) : (near, (near + far) / 2);
            best = middle;
        }

        return best;
    }

    private static CurvePoint Reversed(CurvePoint point) =>
        point with
        {
            Tangent = Vectors.Build(point.Tangent.Length, i => -point.Tangent[i]),
        };

    private static double Dot(double[] a, double[] b) => Vectors.Build(a.Length, i => a[i] * b[i]).Sum();

    private bool IsInRange(CurvePoint point) => point.Position[last] * scales[last] is var value && value >= low && value <= high;

    private List<CurvePoint> Trace(CurvePoint start, out bool isLoop)
    {
        List<CurvePoint> points = [start];
        isLoop = false;
        for (var length = LongestStep / 8; length > ShortestStep && points.Count < MostPoints && !isLoop;)
        {
            var (here, next) = (points[^1], Step(points[^1], length));
            if (next is null || Dot(next.Tangent, here.Tangent) < LeastCosine || next.Position[..last].Any(value => value <= 0))
            {
                length /= 2;
                continue;
            }

            points.Add(IsInRange(next) ? next : Locate(here, next, IsInRange));
            var size = Vectors.Largest(next.Position);
            if (!IsInRange(next) || size > 1e9)
            {
                break;
            }

            isLoop =
                points.Count > 10
                && Vectors.Largest(Vectors.Build(scales.Length, i => next.Position[i] - start.Position[i])) < length
                && Dot(next.Tangent, start.Tangent) > 0.9
                && points.Exists(point => Dot(point.Tangent, start.Tangent) < 0);
            length = Math.Min(1.5 * length, LongestStep * Math.Max(1, size));
        }

        return points;
    }

    // Along the tangent, and then back to the curve by Newton's method in the plane across it.
    private CurvePoint? Step(CurvePoint from, double length)
    {
        var position = Vectors.Build(scales.Length, i => from.Position[i] + length * from.Tangent[i]);
        for (var iteration = 0; iteration < 8; iteration++)
        {
            var values = equations.ValuesAt(Vectors.Build(scales.Length, i => position[i] * scales[i]));
            var correction = Spectrum.Solve(Bordered(position, from.Tangent), [.. values, 0]);
            position = Vectors.Build(scales.Length, i => position[i] - correction[i]);
            if (Vectors.Largest(correction) < 1e-11 * Math.Max(1, Vectors.Largest(position)))
            {
                return TangentAt(position, from.Tangent) is { } tangent ? new CurvePoint(position, tangent) : null;
            }
        }

        return null;
    }

    private double[]? TangentAt(double[] position, double[] previous)
    {
        var tangent = Spectrum.Solve(Bordered(position, previous), Vectors.Build(scales.Length, i => i == last ? 1 : 0));
        var length = Math.Sqrt(Dot(tangent, tangent));
        return double.IsFinite(length) ? Vectors.Build(scales.Length, i => tangent[i] / length) : null;
    }

    private double[,] Bordered(double[] position, double[] border)
    {
        var jacobian = equations.JacobianAt(Vectors.Build(scales.Length, i => position[i] * scales[i]));
        return Spectrum.Square(scales.Length, (i, j) => i == last ? border[j] : jacobian[i, j] * scales[j]);
    }
}
