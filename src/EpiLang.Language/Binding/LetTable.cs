namespace EpiLang.Language;

/// <summary>The <c>let</c>s of a model that are in order, and what each of them changes with.</summary>
internal sealed class LetTable
{
    private readonly Dictionary<Symbol, LetRule> rules = [];
    private readonly Dictionary<Symbol, int> reaches = [];

    public LetTable(IEnumerable<LetRule> ordered)
    {
        foreach (var rule in ordered)
        {
            Add(rule);
        }
    }

    /// <summary>By the family's symbol, each after those it uses.</summary>
    public IReadOnlyDictionary<Symbol, LetRule> Rules => rules;

    public void Add(LetRule rule) => (rules[rule.Family.Symbol], reaches[rule.Family.Symbol]) = (rule, Reach(rule.Body));

    /// <summary>The highest rank that an expression would have with its <c>let</c>s written out.</summary>
    public int Reach(Expr expression) =>
        expression.Rank != Ranks.Let
            ? expression.Rank
            : expression.Symbols.Max(symbol =>
                symbol.Rank == Ranks.Let ? reaches.GetValueOrDefault(symbol, Ranks.FirstCompartment) : symbol.Rank
            );

    /// <summary>Whether an expression uses a <c>let</c> that had errors, which have been reported.</summary>
    public bool IsBroken(Expr expression) =>
        expression.Symbols.Any(symbol => symbol.Rank == Ranks.Let && !rules.ContainsKey(symbol));
}
