namespace EpiLang.Language;

/// <summary>
/// What the flows of an event do, as assignments to single cells, for whatever needs formulas: gradients, exports and the
/// analysis. They say the same as the runtime's <c>Mover</c> does, wherever the shares and amounts are possible ones.
/// </summary>
internal sealed class MoveFormulas
{
    private readonly List<MoveRule> moves;
    private readonly Expr[] moved;
    private readonly Dictionary<Expr, Expr> after = [];

    private MoveFormulas(EventRule rule)
    {
        moves =
        [
            .. rule.Moves.SelectMany(move =>
                Round.AllOf(move.Flow.Counters).Select(round => move with { Flow = round.Of(move.Flow) })
            ),
        ];
        moved = [.. moves.Select(move => move.Flow.Source is null ? move.Flow.Rate : Expr.Zero)];
        var real = Enumerable.Range(0, moves.Count).Where(i => moves[i].Flow.Source != moves[i].Flow.Target).ToList();
        foreach (var outlet in real.Where(i => moves[i].Flow.Source is not null).GroupBy(i => moves[i].Flow.Source!))
        {
            after[outlet.Key] = Take(outlet.Key, [.. outlet]);
        }

        foreach (var inlet in real.Where(i => moves[i].Flow.Target is not null).GroupBy(i => moves[i].Flow.Target!))
        {
            after[inlet.Key] = after.GetValueOrDefault(inlet.Key, inlet.Key) + Total(inlet);
        }

        foreach (var tally in rule.Tallies)
        {
            after[tally.Counter] = tally.Counter + Total(tally.Moves);
        }
    }

    /// <summary>The event's own assignments, and one for each cell that its flows change.</summary>
    public static ImmutableArray<CellRule> Assignments(EventRule rule) =>
        rule.Assignments.AddRange(new MoveFormulas(rule).after.Select(pair => new CellRule([], pair.Key, pair.Value, rule.Span)));

    // A quotient may be 0/0 in an empty group, which nobody leaves.
    private static Expr Guarded(FlowRule flow) =>
        Expr.Subexpressions([flow.Rate]).Any(node => node is Power or Symbol { Rank: Ranks.Let })
            ? Expr.Apply(Function.If, Expr.Apply(Function.Greater, flow.Source!, 0), flow.Rate, 0)
            : flow.Rate;

    private Expr Total(IEnumerable<int> positions) => Expr.Add(positions.Select(i => moved[i]));

    /// <summary>Works out what each flow out of a source moves, and returns what stays.</summary>
    private Expr Take(Expr source, List<int> outlet)
    {
        var (shares, amounts) = (outlet.FindAll(i => moves[i].IsShare), outlet.FindAll(i => !moves[i].IsShare));
        var values = outlet.ToDictionary(i => i, i => Guarded(moves[i].Flow));
        shares.ForEach(i => moved[i] = values[i] * source);

        var left = source * (1 - Expr.Add(shares.Select(i => values[i])));
        var wanted = Expr.Add(amounts.Select(i => values[i]));
        if (wanted.IsZero)
        {
            return left;
        }

        var taken = Expr.Apply(Function.Min, wanted, left);
        var isShort = Expr.Apply(Function.Greater, wanted, Expr.Apply(Function.Max, left, 0));
        amounts.ForEach(i =>
            moved[i] = amounts.Count == 1 ? taken : Expr.Apply(Function.If, isShort, values[i] * left / wanted, values[i])
        );
        return left - taken;
    }
}
