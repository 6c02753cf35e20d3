namespace EpiLang.Analysis;

/// <summary>
/// F·V⁻¹ in symbols, reduced to the compartments that infections enter, and the radius of each irreducible block.
/// </summary>
internal sealed class SymbolicGeneration
{
    // A formula that prints longer than this is no use to anyone.
    private const long LongestFormula = 60_000;
    private const long ExpandedAllowance = 60_000;
    private const long WholeRatesAllowance = 60_000;

    private readonly Linearisation linear;
    private readonly FunctionField field;
    private readonly LoopForm form;

    private SymbolicGeneration(
        Linearisation linear,
        NumericGeneration numeric,
        List<int[]> blocks,
        FunctionField field,
        LoopForm form
    )
    {
        (this.linear, this.field, this.form) = (linear, field, form);
        var sojourn = new SojournTimes(linear.V.Principal(numeric.Active), field, form);
        var times = numeric.Entries.ConvertAll(entry => sojourn.From(numeric.Active.IndexOf(entry)));
        K = new(times.Count, times.Count, (i, j) => Offspring(numeric.Entries[i], numeric.Active, times[j]));
        Roots = blocks.ConvertAll(block => new PerronRoot(field).Of(K.Principal(block)));
    }

    /// <summary>The reduced next-generation matrix, by positions among the entries.</summary>
    public Matrix<RouteSum> K { get; }

    /// <summary>For each block, its radius, or null if that has no closed form.</summary>
    public List<ClosedRoot?> Roots { get; }

    private long Size => Roots.Sum(root => root?.Formula.Size ?? 0);

    /// <summary>The irreducible blocks of the reduced matrix, from the patterns of F and V alone.</summary>
    public static List<int[]> Blocks(Linearisation linear, NumericGeneration numeric)
    {
        var moves = Digraph.FromEdges(linear.Infected.Length, (from, to) => !linear.V[to, from].IsZero);
        var visits = numeric.Entries.ConvertAll(entry => moves.ReachableFrom([entry]));
        var infects = Digraph.FromEdges(visits.Count, (from, to) =>
            visits[from].Any(j => !linear.F[numeric.Entries[to], j].IsZero)
        );
        return [.. infects.StrongComponents().Where(infects.IsCyclic).OrderBy(block => block[0])];
    }

    /// <summary>The derivation with the shortest result, or null if none fits the budget.</summary>
    public static SymbolicGeneration? Shortest(
        Linearisation linear,
        NumericGeneration numeric,
        List<int[]> blocks,
        FunctionField field
    )
    {
        SymbolicGeneration? Try(LoopForm form, long allowance) =>
            field.Budget.Attempt(allowance, () => new SymbolicGeneration(linear, numeric, blocks, field, form));

        List<SymbolicGeneration?> found = SojournTimes.HasLoop(linear.V.Principal(numeric.Active))
            ?
            [
                Try(LoopForm.Expanded, ExpandedAllowance),
                Try(LoopForm.WholeRates, WholeRatesAllowance),
                Try(LoopForm.Continued, long.MaxValue),
            ]
            : [Try(LoopForm.Expanded, long.MaxValue)];

        // A continued fraction is harder to read, so it has to be much shorter to win.
        return found
            .OfType<SymbolicGeneration>()
            .Where(candidate => candidate.Size <= LongestFormula)
            .OrderBy(candidate => candidate.Roots.Count(root => root is null))
            .ThenBy(candidate => candidate.Size * (candidate.form == LoopForm.Continued ? 3 : 2))
            .FirstOrDefault();
    }

    /// <summary>The whole of V⁻¹ and F·V⁻¹, dead ends included; null if V is singular or the work is too great.</summary>
    public FullMatrices? Derive() => field.Budget.Attempt(long.MaxValue, () =>
        {
            try
            {
                var all = Enumerable.Range(0, linear.Infected.Length).ToList();
                var times = all.ConvertAll(new SojournTimes(linear.V, field, form).From);
                var inverse = new Matrix<Expr>(all.Count, all.Count, (i, j) => times[j][i].ToExpr());
                var product = new Matrix<Expr>(all.Count, all.Count, (i, j) => Offspring(i, all, times[j]).ToExpr());
                return inverse.Entries.Concat(product.Entries).Sum(entry => entry.Size) <= LongestFormula
                    ? new FullMatrices(inverse, product)
                    : null;
            }
            catch (DivideByZeroException)
            {
                return null;
            }
        });

    private RouteSum Offspring(int target, List<int> compartments, RouteSum[] times) =>
        RouteSum.Sum(
            field,
            compartments.Select(
                (transmitter, position) =>
                    times[position]
                        .Then(RouteSum.Of(field, field.From(linear.F[target, transmitter]), linear.Infected[transmitter]))
            )
        );
}
