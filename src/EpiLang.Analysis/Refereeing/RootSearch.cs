namespace EpiLang.Analysis;

/// <summary>
/// Looks for an equilibrium that a list lacks, by Newton's method from random starts on random faces. It works in logarithms,
/// which keeps the state positive and makes its steps independent of units, and takes its derivatives by differences.
/// </summary>
internal sealed class RootSearch(RightHandSide rates, double[] parameters, CompletenessClaim claim)
{
    private const int MostIterations = 40;
    private const double Step = 1e-7;

    // A level that is this far from the size of the model is on its way to 0 or to infinity.
    private const double Range = 1e12;

    private readonly Random random = new(1);
    private readonly int dimension = rates.Dimension;
    private readonly double size = claim
        .Equilibria.Select(each => Vectors.Largest(each.State))
        .Concat(claim.Totals.Select(total => Math.Abs(total.Size)))
        .Where(level => level > 0)
        .DefaultIfEmpty(1)
        .Max();

    public double[]? FindUnlisted()
    {
        var starts = Math.Clamp(4000 / (1 + claim.Variables.Length * claim.Variables.Length), 6, 48);
        return Enumerable
            .Range(0, starts)
            .Select(number => Newton(Start(isInterior: number % 2 == 0)))
            .FirstOrDefault(root =>
                root is not null && IsEquilibrium(root) && !claim.Equilibria.Exists(listed => Holds(listed, root))
            );
    }

    private double[] Start(bool isInterior)
    {
        // Those that are empty wherever the list goes fill to about one level, anywhere from a trace to everyone.
        var unknown = size * Math.Pow(10, -4 * random.NextDouble());
        double LevelOf(int i) =>
            (claim.Equilibria.Select(each => each.State[i]).DefaultIfEmpty().Max() is > 0 and var known ? 2 * known : unknown)
            * Math.Pow(10, -2 * random.NextDouble());

        var state = new double[dimension];
        var share = isInterior ? 1 : 2.0 / claim.Variables.Length;
        var filling = claim.Variables.Where(_ => random.NextDouble() < share).ToList();
        do
        {
            filling.ForEach(i => state[i] = LevelOf(i));
            var slopes = rates.At(state, parameters);
            filling = [.. claim.Variables.Where(i => state[i] == 0 && slopes[i] != 0)];
        } while (filling.Count > 0);
        return state;
    }

    private double[]? Newton(double[] state)
    {
        var face = Array.FindAll(claim.Variables, i => state[i] > 0);
        for (var iteration = 0; iteration < MostIterations && face.Length > 0; iteration++)
        {
            var residuals = Residuals(state, face);
            var columns = Array.ConvertAll(face, j =>
                Residuals(Vectors.Build(dimension, i => i == j ? state[i] * (1 + Step) : state[i]), face)
            );
            var move = Spectrum.Solve(Spectrum.Square(face.Length, (i, j) => (columns[j][i] - residuals[i]) / Step), residuals);
            var length = Vectors.Largest(move);
            foreach (var (position, i) in face.Index())
            {
                state[i] *= Math.Exp(-move[position] / Math.Max(1, length / 2));
            }

            if (!Array.TrueForAll(face, i => state[i] > size / Range && state[i] < size * Range))
            {
                return null;
            }

            if (length < 1e-9)
            {
                return state;
            }
        }

        return null;
    }

    // The rates for each individual, so that the empty state is no solution, with a pull towards the right totals.
    private double[] Residuals(double[] state, int[] face)
    {
        var slopes = rates.At(state, parameters);
        var excesses = claim.Totals.ConvertAll(total => total.Excess(state));
        return Array.ConvertAll(face, i =>
            (slopes[i] - claim.Totals.Select((total, k) => total.Weights[i] * excesses[k]).Sum()) / state[i]
        );
    }

    private bool IsEquilibrium(double[] state) =>
        rates.FirstMoving(state, parameters, claim.Variables) is null
        && claim.Totals.TrueForAll(total => Math.Abs(total.Excess(state)) <= 1e-7 * size);

    private bool Holds(EquilibriumClaim listed, double[] state) =>
        listed.IsIsolated
            ? claim.Variables.All(i => Math.Abs(listed.State[i] - state[i]) <= 1e-4 * state[i] + 1e-9 * size)
            : listed.IsEndemic == claim.Infected.Any(i => state[i] > 0);
}
