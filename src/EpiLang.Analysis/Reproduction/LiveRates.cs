namespace EpiLang.Analysis;

/// <summary>
/// Tells the infected who drive a rate from those who are merely counted in it. In <c>β*S*I/(S + I + R)</c> the first I is
/// live and the sum is not: a part is live if it vanishes with the infected and leads to the rate through live parts.
/// </summary>
internal sealed class LiveRates(HashSet<Symbol> infected)
{
    private readonly Vanishing vanishing = new(infected.Contains);

    public HashSet<Symbol> Infected => infected;

    /// <summary>The live parts of the rates, among which are the compartments that drive them.</summary>
    public HashSet<Expr> PartsOf(IEnumerable<Expr> rates)
    {
        var live = new HashSet<Expr>();
        var pending = new Stack<Expr>(rates);
        while (pending.TryPop(out var node))
        {
            if (!IsLive(node) || !live.Add(node))
            {
                continue;
            }

            // A part that vanishes only by cancellation, as 1 - exp(-a*I) does, is live throughout.
            var cancels = node is Sum ? !node.Operands.All(IsLive) : !node.Operands.Any(IsLive);
            if (cancels)
            {
                live.UnionWith(Expr.Subexpressions(node.Operands));
            }
            else
            {
                node.Operands.ToList().ForEach(pending.Push);
            }
        }

        return live;
    }

    public IEnumerable<Symbol> DriversIn(HashSet<Expr> parts) => parts.OfType<Symbol>().Where(infected.Contains);

    private bool IsLive(Expr node) => node.HasCompartment() && vanishing.Vanishes(node);
}
