namespace EpiLang.Analysis;

/// <summary>How far to multiply out where the infected can move in a loop. Which is shortest depends on the model.</summary>
internal enum LoopForm
{
    /// <summary>All the way, which finds every cancellation.</summary>
    Expanded,

    /// <summary>Keeping each exit rate whole, as in <c>(α + μ)*(γ + ρ) - α*ρ</c>.</summary>
    WholeRates,

    /// <summary>Not at all, which gives a continued fraction and works for loops of any length.</summary>
    Continued,
}

/// <summary>
/// The columns of V⁻¹: the expected time that a case spends in each compartment. They are found by following the
/// transitions forward, one loop of compartments at a time, and never by inverting the whole matrix.
/// </summary>
internal sealed class SojournTimes(Matrix<Expr> v, FunctionField field, LoopForm form)
{
    private readonly Digraph moves = Digraph.FromEdges(v.RowCount, (from, to) => from != to && !v[to, from].IsZero);

    public static bool HasLoop(Matrix<Expr> v) =>
        Digraph.FromEdges(v.RowCount, (from, to) => !v[to, from].IsZero).StrongComponents().Exists(block => block.Length > 1);

    /// <summary>The time in each compartment for a case that starts in the given one.</summary>
    /// <exception cref="DivideByZeroException">V is singular.</exception>
    public RouteSum[] From(int start)
    {
        var times = new RouteSum[v.RowCount];
        Array.Fill(times, new RouteSum(field, []));
        foreach (var block in moves.StrongComponents())
        {
            var arrivals = block.ToDictionary(
                i => i,
                i => i == start ? RouteSum.Of(field, RationalFunction.One) : Arrivals(i, times)
            );
            foreach (var door in block.Where(i => !arrivals[i].IsZero))
            {
                foreach (var (i, time) in WithinBlock(block, door))
                {
                    times[i] = RouteSum.Sum(field, [times[i], arrivals[door].Then(RouteSum.Of(field, time))]);
                }
            }

            Array.ForEach(block, i => times[i] = times[i].Condensed());
        }

        return times;
    }

    // The compartments of the block in hand have no time yet, so only earlier ones contribute.
    private RouteSum Arrivals(int target, RouteSum[] times) =>
        RouteSum.Sum(
            field,
            Enumerable
                .Range(0, v.RowCount)
                .Where(source => !v[target, source].IsZero && !times[source].IsZero)
                .Select(source => times[source].Then(RouteSum.Of(field, -field.From(v[target, source]))))
        );

    /// <summary>
    /// Gaussian elimination on the diagonal, which an M-matrix allows, from the compartment farthest from the door inwards.
    /// Each step folds the round trips through one compartment into the exit rates of its neighbours.
    /// </summary>
    private Dictionary<int, RationalFunction> WithinBlock(int[] block, int door)
    {
        if (block.Length == 1)
        {
            return new() { [door] = field.From(v[door, door]).Pow(-1) };
        }

        var distances = moves.DistancesFrom([door]);
        var order = block.OrderBy(i => distances[i]).ToList();
        var a = order.ConvertAll(i => order.ConvertAll(j => Entry(field.From(v[i, j]), form != LoopForm.Expanded)));
        for (var last = order.Count - 1; last > 0; last--)
        {
            foreach (var i in Enumerable.Range(0, last).Where(i => !a[i][last].IsZero))
            {
                foreach (var j in Enumerable.Range(0, last).Where(j => !a[last][j].IsZero))
                {
                    a[i][j] = Subtract(a[i][j], a[i][last] * a[last][j] / a[last][last]);
                }
            }
        }

        List<RationalFunction> times = [a[0][0].Pow(-1)];
        for (var i = 1; i < order.Count; i++)
        {
            times.Add(times.Select((time, j) => a[i][j] * time).Aggregate(RationalFunction.Zero, Subtract) / a[i][i]);
        }

        return order.Zip(times, KeyValuePair.Create).ToDictionary();
    }

    private RationalFunction Subtract(RationalFunction a, RationalFunction b) =>
        form == LoopForm.Continued && !a.IsZero && !b.IsZero
            ? Whole(CommonFactors.Nest(field.ToExpr(a) - field.ToExpr(b)))
            : a - b;

    private RationalFunction Entry(RationalFunction entry, bool keepsWhole) => keepsWhole ? Whole(field.ToExpr(entry)) : entry;

    // Each sum among the factors becomes an atom, with its sign outside.
    private RationalFunction Whole(Expr expression) =>
        expression.Factors.Aggregate(RationalFunction.Of(expression.Coefficient), (product, factor) => product
            * factor switch
            {
                Sum when factor.Terms.All(term => term.Coefficient.Sign < 0) => -field.Atom(
                    Expr.Add(factor.Terms.Select(term => -term))
                ),
                Sum => field.Atom(factor),
                Power { Base: Sum, Exponent: Constant { Value.IsInteger: true } power } => field
                    .Atom(factor.Base)
                    .Pow((int)power.Value.Numerator),
                _ => field.From(factor),
            });
}
