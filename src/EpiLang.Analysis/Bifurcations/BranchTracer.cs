using System.Numerics;

namespace EpiLang.Analysis;

/// <summary>
/// Follows a branch from each seed that no earlier branch passes through, and finds where stability changes on it.
/// </summary>
internal sealed class BranchTracer
{
    private readonly EquilibriumEquations system;
    private readonly Symbol parameter;
    private readonly double low;
    private readonly double high;
    private readonly Rewriter resolver;
    private readonly NumericSystem whole;

    public BranchTracer(List<Seeds> seeds, Symbol parameter, double low, double high)
    {
        (system, this.parameter, this.low, this.high) = (seeds[0].Points.System, parameter, low, high);
        resolver = system.Frozen.Model.Values.Resolver(except: parameter);
        whole = new NumericSystem([.. Variables, parameter], Variables.ConvertAll(system.RateOf).ConvertAll(resolver.Rewrite));

        var starts = seeds.SelectMany(seed =>
            seed.Points.All.Where(point => point.Freedom == 0)
                .Select(point => new Start(
                    Variables.FindAll(variable => point.State[variable.Index()] > 0),
                    point,
                    seed.Parameter,
                    seed.Points.IsEndemic(point)
                ))
        );
        foreach (var onOneFace in starts.GroupBy(start => string.Join(' ', start.Face)).OrderBy(group => group.First().IsEndemic))
        {
            TraceFace([.. onOneFace]);
        }
    }

    public List<Symbol> Variables => system.Variables;

    public List<Branch> Branches { get; } = [];

    public List<SpecialPoint> SpecialPoints { get; } = [];

    private void TraceFace(List<Start> starts)
    {
        var face = starts[0].Face;
        double[] scales = [.. face.Select(variable => starts.Max(start => start.Point.State[variable.Index()])), high - low];
        var continuation = new Continuation(
            new NumericSystem([.. face, parameter], system.Anchored(face).ConvertAll(resolver.Rewrite)),
            scales,
            low,
            high
        );
        while (starts is [var start, ..])
        {
            var curve = continuation.Through([.. face.Select(variable => start.Point.State[variable.Index()]), start.Parameter]);
            starts.RemoveAll(other => other == start || PassesThrough(continuation, curve, other));
            if (curve.Count > 1)
            {
                Branches.Add(new Branch(start.IsEndemic, [.. Describe(continuation, face, curve)]));
            }
        }
    }

    private bool PassesThrough(Continuation continuation, List<CurvePoint> curve, Start start)
    {
        bool IsBelow(CurvePoint point) => continuation.Unscaled(point)[^1] < start.Parameter;

        return Enumerable
            .Range(1, Math.Max(0, curve.Count - 1))
            .Where(i => IsBelow(curve[i - 1]) != IsBelow(curve[i]))
            .Select(i => continuation.Locate(curve[i - 1], curve[i], point => IsBelow(point) == IsBelow(curve[i - 1])))
            .Any(point => new EquilibriumPoint(system.StateOf(start.Face, continuation.Unscaled(point))).IsNear(start.Point));
    }

    private List<BranchPoint> Describe(Continuation continuation, List<Symbol> face, List<CurvePoint> curve)
    {
        Sample SampleAt(CurvePoint point) => Linearise(face, continuation.Unscaled(point), point.Tangent[^1] > 0);

        // Eigenvalues that stay on the axis all along, as at a centre, change sign by rounding alone.
        var samples = curve.ConvertAll(SampleAt);
        var neutral = samples.Min(sample => sample.OnAxis);
        Local Examine(CurvePoint point) => Judge(SampleAt(point), neutral);

        var locals = samples.ConvertAll(sample => Judge(sample, neutral));
        List<BranchPoint> points = [locals[0].Point];
        for (var i = 1; i < curve.Count; i++)
        {
            var (before, after) = (locals[i - 1], locals[i]);
            var turns = before.Ascends != after.Ascends;

            // Where the branch runs into another, its last eigenvalue is lost in rounding; the other branch reports that point.
            var isAtEdge = curve[i].Position[..^1].Concat(curve[i - 1].Position[..^1]).Any(value => value < 1e-6);
            if ((turns || before.Growing != after.Growing) && !(isAtEdge && Math.Abs(before.Growing - after.Growing) != 2))
            {
                var at = Examine(
                    continuation.Locate(curve[i - 1], curve[i], point =>
                        Examine(point) is var local && (turns ? local.Ascends == before.Ascends : local.Growing == before.Growing)
                    )
                );
                var kind =
                    turns ? BifurcationKind.Fold
                    : at.Frequency > 0 ? BifurcationKind.Hopf
                    : BifurcationKind.Transcritical;
                SpecialPoints.Add(
                    new SpecialPoint(
                        kind,
                        Branches.Count,
                        at.Point,
                        null,
                        kind == BifurcationKind.Hopf ? 2 * Math.PI / at.Frequency : null
                    )
                );
                points.Add(before.Point with { Parameter = at.Point.Parameter, State = at.Point.State });
                points.Add(after.Point with { Parameter = at.Point.Parameter, State = at.Point.State });
            }

            points.Add(after.Point);
        }

        return points;
    }

    private Sample Linearise(List<Symbol> face, double[] values, bool ascends)
    {
        var state = system.StateOf(face, values);
        var point = Vectors.Build(Variables.Count, i => state[Variables[i].Index()]);
        var bordered = whole.JacobianAt([.. point, values[^1]]);
        var jacobian = Spectrum.Square(Variables.Count, (i, j) => bordered[i, j]);
        if (!jacobian.Cast<double>().All(double.IsFinite))
        {
            return new Sample(values[^1], point, [1], OnAxis: 0, ascends);
        }

        var eigenvalues = Linearised.Eigenvalues(jacobian, system.Totals.Count).Telling;
        var width = Linearised.AxisWidth(jacobian);
        return new Sample(values[^1], point, eigenvalues, eigenvalues.Count(value => Math.Abs(value.Real) <= width), ascends);
    }

    private Local Judge(Sample sample, int neutral)
    {
        var telling = sample.Eigenvalues.OrderBy(value => Math.Abs(value.Real)).Skip(neutral).ToList();
        var growing = telling.Count(value => value.Real > 0);
        var point = new BranchPoint(Math.Clamp(sample.Parameter, low, high), [.. sample.State], growing == 0 && neutral == 0)
        {
            IsUndecided = growing == 0 && neutral > 0,
        };
        return new Local(point, growing, Math.Abs(telling.FirstOrDefault().Imaginary), sample.Ascends);
    }

    private sealed record Start(List<Symbol> Face, EquilibriumPoint Point, double Parameter, bool IsEndemic);

    /// <summary>A point, its eigenvalues, and how many of them lie on the imaginary axis.</summary>
    private sealed record Sample(double Parameter, double[] State, List<Complex> Eigenvalues, int OnAxis, bool Ascends);

    /// <summary>
    /// A point, how many eigenvalues grow there, the frequency of the one nearest the axis, and which way the parameter is going.
    /// </summary>
    private sealed record Local(BranchPoint Point, int Growing, double Frequency, bool Ascends);
}
