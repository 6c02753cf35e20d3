namespace EpiLang.Analysis;

/// <summary>
/// Finds endemic equilibria by scaling all new infections by a factor, following the endemic branch as the factor changes,
/// and noting where it passes 1. This reaches the unstable lower equilibrium of a backward bifurcation.
/// </summary>
internal static class TransmissionHomotopy
{
    private static readonly Symbol Factor = Symbol.Named("<factor>");

    /// <summary>What scaling the new infections by a factor adds to a compartment's rate of change.</summary>
    public static Expr Extra(Working working, Symbol compartment, Expr factor) => (factor - 1) * Expr.Add(working.Structure.NewInfections.Select(link =>
        link.Target == compartment ? link.Rate : link.Source == compartment ? -link.Rate : Expr.Zero));

    public static IEnumerable<RestPoint> Follow(SteadySystem system, List<Symbol> face, Working working, double[] hint)
    {
        if (!(working.Numeric.R0 > 0))
        {
            return [];
        }

        // Well above the threshold, the dynamics lead to the branch.
        var strong = Math.Max(4 / working.Numeric.R0, 2);
        var absent = new Vanishing(symbol => symbol.HasCompartment() && !face.Contains(symbol));
        var equations = system.Anchored(face).Select((rate, i) => system.Snapshot.Numeric(rate + absent.Apply(Extra(working, face[i], Factor)))).ToList();
        var atStrong = new NumericSystem(face, equations.ConvertAll(equation => equation.Substitute(Factor, Expr.Number(Rational.FromDouble(strong)))));
        var start = Attractor.From(atStrong, Vectors.Build(face.Count, i => hint[face[i].Index()] > 0 ? hint[face[i].Index()] : 1e-3 * Vectors.Largest(hint)));
        if (start is null || Array.Exists(start, value => value <= 0))
        {
            return [];
        }

        var continuation = new Continuation(new NumericSystem([.. face, Factor], equations), [.. start, strong], 0, 2 * strong);
        var curve = continuation.Through([.. start, strong]);
        bool IsAbove(CurvePoint point) => continuation.Unscaled(point)[^1] > 1;
        return curve.Zip(curve.Skip(1), (from, to) => IsAbove(from) == IsAbove(to) ? null : continuation.Locate(from, to, point => IsAbove(point) == IsAbove(from)))
            .OfType<CurvePoint>()
            .Select(point => new RestPoint(system.StateOf(face, continuation.Unscaled(point))));
    }
}
