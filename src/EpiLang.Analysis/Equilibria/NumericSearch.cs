namespace EpiLang.Analysis;

/// <summary>
/// Looks for the equilibria on one face where elimination cannot serve: by following the dynamics, and by Newton's method
/// from many starts. It may miss some.
/// </summary>
internal static class NumericSearch
{
    private const int Starts = 60;
    private const int MostIterations = 60;

    /// <param name="system">The equations.</param>
    /// <param name="face">The compartments that are to be positive.</param>
    /// <param name="hint">A state of the right size, such as the disease-free one.</param>
    /// <param name="negative">Those of the face that are to be negative instead.</param>
    public static List<EquilibriumPoint> On(
        EquilibriumEquations system,
        List<Symbol> face,
        double[] hint,
        params List<Symbol> negative
    )
    {
        var mirror = negative.ToDictionary(each => each, each => -each);
        var equations = new NumericSystem(
            face,
            system.Anchored(face).ConvertAll(rate => system.Frozen.Numeric(rate).Substitute(mirror))
        );
        var size = Vectors.Largest(hint) > 0 ? Vectors.Largest(hint) : 1;
        var random = new Random(face.Count);
        var starts = Enumerable
            .Range(0, face.Count > 50 ? 3 : Starts)
            .Select(_ =>
            {
                // The empty compartments of the hint fill to about one level, anywhere from a trace to everyone.
                var level = size * Math.Pow(10, -5 * random.NextDouble());
                return Vectors.Build(face.Count, i =>
                    (hint[face[i].Index()] > 0 ? hint[face[i].Index()] : level) * Math.Pow(10, -random.NextDouble())
                );
            })
            .ToList();
        var ends = starts
            .Prepend(Attractor.From(equations, starts[0]) ?? starts[0])
            .Select(start => Newton(equations, start))
            .OfType<double[]>();
        var mirrored = ends.Select(values => Vectors.Build(face.Count, i => negative.Contains(face[i]) ? -values[i] : values[i]));
        return [.. mirrored.Select(values => new EquilibriumPoint(system.StateOf(face, values)))];
    }

    // In the logarithms of the variables, which keeps them positive and makes the steps independent of their units.
    public static double[]? Newton(NumericSystem equations, double[] x)
    {
        for (var iteration = 0; iteration < MostIterations && Array.TrueForAll(x, value => value > 0); iteration++)
        {
            var (values, jacobian) = (equations.ValuesAt(x), equations.JacobianAt(x));

            // Each equation is divided by its own variable, so that the empty state stops being a solution that attracts.
            var step = Spectrum.Solve(
                Spectrum.Square(x.Length, (i, j) => jacobian[i, j] * x[j] - (i == j ? values[i] : 0)),
                values
            );
            var size = Vectors.Largest(step);
            x = Vectors.Build(x.Length, i => x[i] * Math.Exp(-step[i] / Math.Max(1, size)));
            if (size < 1e-10)
            {
                return x;
            }
        }

        return null;
    }
}
