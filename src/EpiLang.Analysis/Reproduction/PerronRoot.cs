namespace EpiLang.Analysis;

/// <summary>The spectral radius of one irreducible block, as a formula.</summary>
/// <param name="Shape">What about the block gave the formula.</param>
/// <param name="Radicand">The radius raised to <paramref name="Period"/>.</param>
/// <param name="Period">The number of generations in one round of transmission.</param>
/// <param name="Routes">The radicand as a sum over routes, where it is one.</param>
/// <param name="Quadratic">The 2×2 matrix that the radicand is the larger eigenvalue of, where it is one.</param>
internal sealed record ClosedRoot(
    BlockShape Shape,
    Expr Radicand,
    int Period = 1,
    RouteSum? Routes = null,
    Matrix<Expr>? Quadratic = null
)
{
    public Expr Formula => Radicand.Root(Period);
}

/// <summary>
/// Finds a closed form for the spectral radius of an irreducible non-negative matrix, from its structure. The tests of rank
/// and of equal sums are made at one point modulo a large prime; the result is checked in numbers afterwards.
/// </summary>
internal sealed class PerronRoot(FunctionField field)
{
    private const long SquareAllowance = 20_000;

    public ClosedRoot? Of(Matrix<RouteSum> k)
    {
        var indices = Enumerable.Range(0, k.RowCount).ToList();
        if (CyclicClasses(k) is { Count: > 1 } classes)
        {
            return Of(OneRound(k, classes)) is { } root ? root with { Period = classes.Count * root.Period } : null;
        }

        var probes = indices.Select(i => Vector(k.Row(i))).ToArray();
        var rank = LinearAlgebra.Rank(probes);
        if (rank == 1)
        {
            return OfSum(k.RowCount == 1 ? BlockShape.OneEntry : BlockShape.RankOne, indices.Select(i => k[i, i]));
        }

        var sums = EqualSums(indices.ConvertAll(k.Row))
            ?? EqualSums(indices.ConvertAll(j => (IReadOnlyList<RouteSum>)indices.ConvertAll(i => k[i, j])));
        return sums
            ?? (
                k.RowCount == 2 ? OfTwoByTwo(k.Map(entry => entry.ToExpr()))
                : rank == 2 ? OfRankTwo(k.Map(entry => entry.ToExpr()))
                : null
            );
    }

    /// <summary>The larger eigenvalue of a 2×2 matrix.</summary>
    public static Expr LargerEigenvalue(Matrix<Expr> k)
    {
        var (a, d, cross) = (k[0, 0], k[1, 1], k[0, 1] * k[1, 0]);
        var gap = a.IsZero ? d : CommonFactors.Nest(a - d);
        return a == d ? a + cross.Root(2) : (CommonFactors.Nest(a + d) + (gap.Pow(2) + 4 * cross).Root(2)) / 2;
    }

    private static ulong[] Vector(IReadOnlyList<RouteSum> entries)
    {
        var vector = new ulong[entries.Count];
        for (var i = 0; i < vector.Length; i++)
        {
            vector[i] = entries[i].AtProbe();
        }

        return vector;
    }

    // The classes that infection visits in turn, such as hosts and vectors, the smallest first (Jarvis and Shier, 1999).
    private static List<List<int>> CyclicClasses(Matrix<RouteSum> k)
    {
        var graph = Digraph.FromEdges(k.RowCount, (from, to) => !k[to, from].IsZero);
        var levels = graph.DistancesFrom([0]);
        var nodes = Enumerable.Range(0, k.RowCount).ToList();
        var gaps = nodes.SelectMany(from => graph.Successors(from).Select(to => levels[from] + 1 - levels[to]));
        var period = gaps.Aggregate(0, (gcd, gap) => (int)System.Numerics.BigInteger.GreatestCommonDivisor(gcd, gap));
        var classes = Enumerable.Range(0, period).Select(phase => nodes.FindAll(node => levels[node] % period == phase)).ToList();
        var first = classes.IndexOf(classes.MinBy(members => members.Count)!);
        return [.. classes[first..], .. classes[..first]];
    }

    /// <summary>The matrix that takes the first class through all the others and back.</summary>
    private Matrix<RouteSum> OneRound(Matrix<RouteSum> k, List<List<int>> classes)
    {
        var round = new Matrix<RouteSum>(classes[1].Count, classes[0].Count, (i, j) => k[classes[1][i], classes[0][j]]);
        for (var step = 1; step < classes.Count; step++)
        {
            var (from, to, sofar) = (classes[step], classes[(step + 1) % classes.Count], round);
            round = new(to.Count, sofar.ColumnCount, (i, j) =>
                RouteSum.Sum(field, from.Select((middle, m) => sofar[m, j].Then(k[to[i], middle])))
            );
        }

        return round;
    }

    private ClosedRoot OfSum(BlockShape shape, IEnumerable<RouteSum> entries)
    {
        var sum = RouteSum.Sum(field, entries);
        return new ClosedRoot(shape, sum.ToExpr(), Routes: sum);
    }

    // Identical groups: where all rows or all columns have one sum, that is the radius.
    private ClosedRoot? EqualSums(List<IReadOnlyList<RouteSum>> lines) =>
        lines.TrueForAll(line => RouteSum.Sum(field, line).AtProbe() == RouteSum.Sum(field, lines[0]).AtProbe())
            ? OfSum(BlockShape.EqualSums, lines[0])
            : null;

    private ClosedRoot OfTwoByTwo(Matrix<Expr> k)
    {
        if (field.Budget.Attempt(SquareAllowance, () => RationalEigenvalue(k)) is { } rational)
        {
            return new ClosedRoot(BlockShape.TwoByTwo, rational);
        }

        var common = CommonFactors.Of([.. k.Entries.Where(entry => !entry.IsZero)]);
        var scaled = common * LargerEigenvalue(k.Map(entry => entry / common));
        return new ClosedRoot(BlockShape.TwoByTwo, CommonFactors.Shortest(LargerEigenvalue(k), scaled), Quadratic: k);
    }

    private Expr? RationalEigenvalue(Matrix<Expr> k)
    {
        var (a, d) = (field.From(k[0, 0]), field.From(k[1, 1]));
        var discriminant = (a - d).Pow(2) + RationalFunction.Of(4) * field.From(k[0, 1] * k[1, 0]);
        if (discriminant.SquareRoot() is not { } root)
        {
            return null;
        }

        var half = RationalFunction.Of(Rational.Of(1, 2));
        var (plus, minus) = (field.ToExpr((a + d + root) * half), field.ToExpr((a + d - root) * half));
        return Signs.Of(field.ToExpr(root)) switch
        {
            > 0 => plus,
            < 0 => minus,
            _ => Expr.Apply(Function.Max, plus, minus),
        };
    }

    // Only two eigenvalues are not zero. Their sum is the trace, and their product the sum of the principal 2×2 minors.
    private ClosedRoot OfRankTwo(Matrix<Expr> k)
    {
        var indices = Enumerable.Range(0, k.RowCount).ToList();
        var minors = indices.SelectMany(i => indices.Skip(i + 1).Select(j => k[i, i] * k[j, j] - k[i, j] * k[j, i]));
        var trace = field.Simplify(CommonFactors.Nest(Expr.Add(indices.Select(i => k[i, i]))));
        var product = field.Simplify(CommonFactors.Nest(Expr.Add(minors)));
        return new ClosedRoot(BlockShape.RankTwo, (trace + (trace.Pow(2) - 4 * product).Root(2)) / 2);
    }
}
