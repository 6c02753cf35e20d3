namespace EpiLang.Interchange;

/// <summary>What jumps or turns round in a model, where a solver that is left to itself may go wrong.</summary>
internal sealed class ScriptJumps
{
    /// <param name="model">The model as it is written.</param>
    /// <param name="guarded">The same with its guards.</param>
    /// <param name="conditions">Those of the events, with their <c>let</c>s written out.</param>
    public ScriptJumps(Model model, Model guarded, IEnumerable<Expr> conditions)
    {
        var written = Expr.Subexpressions(model.Derivatives.Select(model.Expand).Concat(conditions)).ToList();
        var onTime = written.Where(node => node.Rank == Ranks.Time);
        Clock = [.. onTime.SelectMany(node => Jumps(node).Concat(TurningPoints.Of(node))).Where(tick => tick.Rank == Ranks.Time).Distinct()];

        var lets = ScriptWriter.LetsFor(guarded, guarded.Derivatives);
        var nodes = Expr.Subexpressions(guarded.Derivatives.Concat(lets.Select(let => let.Body)));
        var onState = nodes.OfType<Call>().Where(call => guarded.Expand(call).Rank > Ranks.Time).ToList();
        var fences = onState.Where(call => IsFence(guarded.Expand(call))).Select(call => call.Operands[0]);
        var own = onState.Where(call => !IsLikeGuard(call) || written.Contains(guarded.Expand(call)));
        Sides = [.. own.Where(IsInequality).Except(Expr.Subexpressions(fences))];
    }

    /// <summary>Step functions of time alone, one of which changes at each such place.</summary>
    public List<Expr> Clock { get; }

    /// <summary>The inequalities on the state in the guarded rates, which a script holds while it solves a piece.</summary>
    public List<Expr> Sides { get; }

    private static bool IsInequality(Call call) =>
        call.Function is Function.Greater or Function.GreaterOrEqual or Function.Less or Function.LessOrEqual;

    // Guards compare a size with a number, and the rate is continuous across them.
    private static bool IsLikeGuard(Call call) => call.Operands is [Call { Function: Function.Abs }, Constant];

    // As in `if x > 0 then sqrt(x) else 0`, whose branch is undefined beyond its condition and so cannot be held.
    private static bool IsFence(Expr node) =>
        node is Call { Function: Function.If }
        && Expr.Subexpressions(node.Operands.Skip(1)).Any(part => HasBoundedDomain(part) && part.Operands[0].Rank > Ranks.Time);

    private static bool HasBoundedDomain(Expr node) =>
        node
            is Call { Function: Function.Log or Function.Log10 or Function.Asin or Function.Acos }
                or Power { Exponent: not Constant { Value.IsInteger: true } };

    private static Expr Floor(Expr value) => Expr.Apply(Function.Floor, value);

    private static List<Expr> Jumps(Expr node) =>
        node switch
        {
            Call { Function: Function.Mod } => [Floor(node.Operands[0] / node.Operands[1])],
            Call call when call.Function.IsComparison() || call.Function is Function.Floor or Function.Ceil => [node],
            _ => [],
        };
}
