namespace EpiLang.Analysis;

/// <summary>
/// A model's rates of change as a function from numbers to numbers. It is all that the referee sees of the model.
/// </summary>
internal sealed class RightHandSide(Model model, IReadOnlyList<Expr> derivatives)
{
    // Beyond this, a Jacobian is not formed.
    private const int MostDenseRows = 200;
    private const double Nudge = 1e-3;

    // Anything slower is what a trace leaves of a rate that is zero.
    private const double SlowestRate = 1e-20;

    private readonly ModelEvaluator evaluator = new(model, derivatives, []);

    public int Dimension => derivatives.Count;

    public double[] At(double[] state, double[] parameters, double time = 0) => evaluator.Evaluate(time, state, parameters);

    /// <summary>
    /// For each rate, how far from zero rounding and the solvers' tolerances may leave it. That depends on the size of its terms,
    /// which shows when the state and the parameters are nudged.
    /// </summary>
    public double[] Tolerances(double[] state, double[] parameters, double time = 0)
    {
        var random = new Random(1);
        var (rates, sizes) = (At(state, parameters, time), new double[state.Length]);
        for (var round = 0; round < 3; round++)
        {
            var others = At(Nudged(state, random), Nudged(parameters, random), time);
            sizes = Vectors.Build(sizes.Length, i => Math.Max(sizes[i], Math.Abs(others[i] - rates[i]) / Nudge));
        }

        // Terms that cancel whatever the nudge, as those of S - S*exp(-a*I) do, still leave their rounding.
        var floor = 1e-13 * sizes.Where(double.IsFinite).Append(Vectors.Largest(state)).Max();
        return Vectors.Build(sizes.Length, i => 1e-5 * sizes[i] + 1e-11 * Math.Abs(state[i]) + floor);
    }

    /// <summary>The first of some compartments that is not at rest, with its rate; null if all are, or are undefined.</summary>
    public (int Index, double Rate)? FirstMoving(double[] state, double[] parameters, IEnumerable<int> indices)
    {
        var (rates, tolerances) = (At(state, parameters), Tolerances(state, parameters));
        return indices.Where(i => Math.Abs(rates[i]) > tolerances[i]).Select(i => ((int, double)?)(i, rates[i])).FirstOrDefault();
    }

    /// <summary>
    /// The rate at which a small disturbance of some compartments grows, and the fastest rate among them. Empty compartments are
    /// given a trace, so that each switch is on the side that a disturbance is. The rate is NaN if it is not defined.
    /// </summary>
    public (double Growth, double Scale) GrowthOf(int[] indices, double[] state, double[] parameters, double trace = 1e-100)
    {
        var (size, inside) = (indices.Length, Array.ConvertAll(state, level => level == 0 ? trace : level));
        if (size > MostDenseRows)
        {
            var times = JacobianTimes(indices, inside, parameters);
            var fastest = Vectors.Largest(times(Vectors.Build(size, i => i % 2 == 0 ? 1 : -1)));
            return (Arnoldi.Rightmost(times, Vectors.Build(size, _ => 1), mostRestarts: 3, tolerance: 1e-9), fastest);
        }

        // At a threshold the gains and losses on the diagonal cancel, and a nudge shows how large they are.
        var random = new Random(1);
        var (jacobian, nudged) = (
            Jacobian(indices, inside, parameters),
            Jacobian(indices, Nudged(inside, random), Nudged(parameters, random))
        );
        var terms = Vectors.Largest(Vectors.Build(size, i => (nudged[i, i] - jacobian[i, i]) / Nudge));
        return jacobian.Cast<double>().All(double.IsFinite)
            ? (Spectrum.Abscissa(jacobian), Vectors.Largest([1e12 * Spectrum.Resolution(jacobian), terms, SlowestRate]))
            : (double.NaN, double.NaN);
    }

    private static double[] Nudged(double[] values, Random random) =>
        Array.ConvertAll(values, value => value * (1 + Nudge * (2 * random.NextDouble() - 1)));

    private double[,] Jacobian(int[] indices, double[] state, double[] parameters)
    {
        var (times, size) = (JacobianTimes(indices, state, parameters), indices.Length);
        var columns = Enumerable.Range(0, size).Select(j => times(Vectors.Build(size, i => i == j ? 1 : 0))).ToList();
        return Spectrum.Square(size, (i, j) => columns[j][i]);
    }

    // By automatic differentiation of the evaluation itself.
    private Func<double[], double[]> JacobianTimes(int[] indices, double[] state, double[] parameters)
    {
        At(state, parameters);
        var tape = evaluator.Linearise();
        return vector =>
        {
            var direction = new double[state.Length];
            foreach (var (position, index) in indices.Index())
            {
                direction[index] = vector[position];
            }

            var slopes = tape.Times(direction);
            return Array.ConvertAll(indices, index => slopes[index]);
        };
    }
}
