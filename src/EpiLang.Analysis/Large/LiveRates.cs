namespace EpiLang.Analysis;

/// <summary>
/// Tells the infected who drive a rate from those who are merely counted in it. In <c>β*S*I/(S + I + R)</c> the first I is
/// replaced by a twin, by which the rate can be differentiated, and the second is left.
/// </summary>
internal sealed class LiveRates
{
    private readonly Dictionary<Symbol, Symbol> originals;
    private readonly Dictionary<Symbol, Expr> twins;
    private readonly Rewriter rewriter;

    public LiveRates(HashSet<Symbol> infected)
    {
        Infected = infected;
        originals = infected.ToDictionary(compartment => Symbol.Named($"{compartment.Name}'", Ranks.Time));
        twins = originals.ToDictionary(pair => pair.Value, Expr (pair) => pair.Key);
        var (vanishing, everywhere) = (new Vanishing(infected.Contains), Rewriter.Substituting(twins));

        // Where a rate vanishes only by cancellation, as 1 - exp(-a*I) does, no part of it does, and all its infected drive it.
        rewriter = new Rewriter((node, self) => !node.HasCompartment() || !vanishing.Vanishes(node) ? node
            : self.RewriteOperands(node) is var rewritten && rewritten != node ? rewritten
            : everywhere.Rewrite(node));
    }

    public HashSet<Symbol> Infected { get; }

    public Symbol TwinOf(Symbol compartment) => (Symbol)twins[compartment];

    public Expr Of(Expr rate) => rewriter.Rewrite(rate);

    public IEnumerable<Symbol> DriversOf(IEnumerable<Expr> rates) =>
        Expr.Subexpressions([.. rates.Select(Of)]).OfType<Symbol>().Select(originals.GetValueOrDefault).OfType<Symbol>();
}
