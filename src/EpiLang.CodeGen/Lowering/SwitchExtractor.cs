namespace EpiLang.CodeGen;

/// <summary>One switch for each combination of the counters.</summary>
/// <param name="Kind">How the mode follows from the value.</param>
/// <param name="Modes">The hidden parameters that hold the modes.</param>
/// <param name="Counters">The loops that it stands in.</param>
/// <param name="Value">The expression that decides it.</param>
/// <param name="Span">The statement that it comes from.</param>
internal sealed record SwitchRule(SwitchKind Kind, Family Modes, ImmutableArray<Counter> Counters, Expr Value, TextSpan Span)
{
    public Expr Mode => Element.Of(Modes.Symbol, Counters);
}

/// <summary>Replaces whatever jumps in an expression by a mode, and gathers the switches that set the modes.</summary>
internal sealed class SwitchExtractor(LetTable lets, NameSupply names)
{
    private readonly Dictionary<string, Dictionary<Expr, SwitchRule>> known = [];
    private TextSpan span = null!;

    public List<SwitchRule> OnTime { get; } = [];

    public List<SwitchRule> OnState { get; } = [];

    public Expr Smooth(Expr expression, TextSpan statement)
    {
        span = statement;
        return new Rewriter(
            (node, self) => lets.Reach(node) == Ranks.Parameter ? node : Replace(self.RewriteOperands(node))
        ).Rewrite(expression);
    }

    public SwitchRule Switch(SwitchKind kind, Expr value, TextSpan statement)
    {
        known.TryAdd(kind.ToString(), []);
        if (!known[kind.ToString()].TryGetValue(value, out var rule))
        {
            var counters = Counter.FreeIn(value).ToImmutableArray();
            var dimensions = counters.Select(counter => IndexSet.Range(counter.Name, counter.First, counter.Last));
            var modes = new Family(
                DeclarationKind.Parameter,
                names.Numbered("mode", Ranks.Parameter),
                [.. dimensions],
                statement
            );
            known[kind.ToString()][value] = rule = new SwitchRule(kind, modes, counters, value, statement);
            (lets.Reach(value) > Ranks.Time ? OnState : OnTime).Add(rule);
        }

        return rule;
    }

    private Expr Mode(SwitchKind kind, Expr value) => Switch(kind, value, span).Mode;

    private Expr Replace(Expr node)
    {
        if (lets.Reach(node) == Ranks.Parameter)
        {
            return node;
        }

        WatchTurningPoints(node);
        return node is not Call { Operands: var x } call
            ? node
            : call.Function switch
            {
                Function.Greater => Mode(SwitchKind.Above, x[0] - x[1]),
                Function.GreaterOrEqual => Mode(SwitchKind.AtLeast, x[0] - x[1]),
                Function.Less => Mode(SwitchKind.Above, x[1] - x[0]),
                Function.LessOrEqual => Mode(SwitchKind.AtLeast, x[1] - x[0]),
                Function.Floor => Mode(SwitchKind.Floor, x[0]),
                Function.Ceil => -Mode(SwitchKind.Floor, -x[0]),
                Function.Mod => x[0] - x[1] * Mode(SwitchKind.Floor, x[0] / x[1]),
                _ => node,
            };
    }

    private void WatchTurningPoints(Expr node)
    {
        var turns = node.Operands.Any(operand => lets.Reach(operand) > Ranks.Time) ? [] : TurningPoints.Of(node);
        foreach (var turn in turns.OfType<Call>().Where(turn => lets.Reach(turn) == Ranks.Time))
        {
            Mode(turn.Function == Function.Floor ? SwitchKind.Floor : SwitchKind.Above, turn.Operands[0]);
        }
    }
}
