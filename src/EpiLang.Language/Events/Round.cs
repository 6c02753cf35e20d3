namespace EpiLang.Language;

/// <summary>One round of some loops. It writes their values into rules, and leaves all other loops as loops.</summary>
internal sealed class Round
{
    private readonly ImmutableDictionary<Counter, int> values;
    private readonly Rewriter fixer;

    private Round(ImmutableDictionary<Counter, int> values)
    {
        this.values = values;
        fixer = new Rewriter((node, _) =>
            node is Counter counter && values.TryGetValue(counter, out var value) ? value
            : node.IsIndexed ? null
            : node
        );
    }

    /// <summary>In row order.</summary>
    public static IEnumerable<Round> AllOf(ImmutableArray<Counter> counters)
    {
        IEnumerable<ImmutableDictionary<Counter, int>> none = [ImmutableDictionary<Counter, int>.Empty];
        return counters
            .Aggregate(none, (all, counter) =>
                all.SelectMany(outer => Enumerable.Range(counter.First, counter.Count).Select(value => outer.Add(counter, value)))
            )
            .Select(values => new Round(values));
    }

    public EventRule Of(EventRule rule) =>
        rule with
        {
            Trigger = fixer.Rewrite(rule.Trigger),
            Repeats = rule.Repeats is { } times
                ? new Repetition(fixer.Rewrite(times.Period), fixer.Rewrite(times.Origin), times.First, Optional(times.To))
                : null,
            Assignments = [.. rule.Assignments.Select(Of)],
            Moves = [.. rule.Moves.Select(move => move with { Flow = Of(move.Flow) })],
        };

    /// <summary>The flow in this round. A subscript of its name stays, as a loop over the one value.</summary>
    public FlowRule Of(FlowRule flow)
    {
        var label = flow.Label is null ? null : flow.Label with { Subscripts = [.. flow.Label.Subscripts.Select(Narrowed)] };
        var counters = flow.Counters.Where(counter => !values.ContainsKey(counter));
        return flow with
        {
            Counters = [.. counters.Union(label?.Subscripts.Select(loop => loop.Counter) ?? [])],
            Source = Optional(flow.Source),
            Target = Optional(flow.Target),
            Rate = fixer.Rewrite(flow.Rate),
            Label = label,
        };
    }

    private CellRule Of(CellRule rule) => rule with { Cell = fixer.Rewrite(rule.Cell), Value = fixer.Rewrite(rule.Value) };

    private Loop Narrowed(Loop loop) =>
        values.TryGetValue(loop.Counter, out var value)
            ? new Loop(Counter.Of(loop.Counter.Name, value, value), loop.Index)
            : loop;

    private Expr? Optional(Expr? expression) => expression is null ? null : fixer.Rewrite(expression);
}
