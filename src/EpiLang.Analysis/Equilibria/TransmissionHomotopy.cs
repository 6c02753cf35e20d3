namespace EpiLang.Analysis;

/// <summary>
/// Finds endemic equilibria by scaling all new infections by a factor, following the endemic branch as the factor changes,
/// and noting where it passes 1. This reaches the unstable lower equilibrium of a backward bifurcation.
/// </summary>
internal static class TransmissionHomotopy
{
    private static readonly Symbol Factor = Symbol.Named("<factor>");

    /// <summary>What scaling the new infections by a factor adds to a compartment's rate of change.</summary>
    public static Expr Extra(ReproductionAnalysis reproduction, Symbol compartment, Expr factor) =>
        (factor - 1)
        * Expr.Add(
            reproduction.Structure.NewInfections.Select(flow =>
                flow.Target == compartment ? flow.Rate
                : flow.Source == compartment ? -flow.Rate
                : Expr.Zero
            )
        );

    public static IEnumerable<EquilibriumPoint> Follow(
        EquilibriumEquations system,
        List<Symbol> face,
        ReproductionAnalysis reproduction,
        double[] hint
    )
    {
        if (!(reproduction.Radius > 0))
        {
            return [];
        }

        // The branch is entered well above the threshold: from where it begins, or else by following the dynamics.
        var strong = Math.Max(4 / reproduction.Radius, 2);
        var absent = new Vanishing(symbol => symbol.HasCompartment() && !face.Contains(symbol));
        var equations = system
            .Anchored(face)
            .Select((rate, i) => system.Frozen.Numeric(rate + absent.Apply(Extra(reproduction, face[i], Factor))))
            .ToList();
        var curveEquations = new NumericSystem([.. face, Factor], equations);
        double[] Seeded(double share) =>
            Vectors.Build(face.Count, i => hint[face[i].Index()] > 0 ? hint[face[i].Index()] : share * Vectors.Largest(hint));

        var threshold = 1 / reproduction.Radius;
        var first = Balanced(curveEquations.WithLastAt(threshold), Seeded(1e-9), i => !(hint[face[i].Index()] > 0));
        var start =
            Climb(curveEquations, first, threshold, strong) ?? Attractor.From(curveEquations.WithLastAt(strong), Seeded(1e-3));
        if (start is null || Array.Exists(start, value => value <= 0))
        {
            return [];
        }

        var continuation = new Continuation(curveEquations, [.. start, strong], 0, 2 * strong);
        var curve = continuation.Through([.. start, strong]);
        bool IsAbove(CurvePoint point) => continuation.Unscaled(point)[^1] > 1;
        return curve
            .Zip(curve.Skip(1), (from, to) =>
                IsAbove(from) == IsAbove(to) ? null : continuation.Locate(from, to, point => IsAbove(point) == IsAbove(from))
            )
            .OfType<CurvePoint>()
            .Select(point => new EquilibriumPoint(system.StateOf(face, continuation.Unscaled(point))));
    }

    // With slow demography the dynamics take thousands of outbreaks to settle, but Newton's method can walk up the branch.
    private static double[]? Climb(NumericSystem equations, double[]? state, double threshold, double end)
    {
        for (var excess = 0.02; state is not null && threshold * (1 + excess) < end; excess *= 2)
        {
            state = NumericSearch.Newton(equations.WithLastAt(threshold * (1 + excess)), state);
        }

        return state is null ? null : NumericSearch.Newton(equations.WithLastAt(end), state);
    }

    // Damped Jacobi steps bring the traces of infection into the proportions in which the branch leaves the disease-free state.
    private static double[] Balanced(NumericSystem equations, double[] state, Func<int, bool> isTrace)
    {
        var jacobian = equations.JacobianAt(state);
        for (var round = 0; round < 200; round++)
        {
            var (before, rates) = (state, equations.ValuesAt(state));
            state = Vectors.Build(state.Length, i =>
                before[i] - (isTrace(i) && jacobian[i, i] < 0 ? rates[i] / jacobian[i, i] / 2 : 0)
            );
        }

        return state;
    }
}
