namespace EpiLang.Language;

/// <summary>Orders definitions that use each other, and finds their cycles.</summary>
internal static class DefinitionOrder
{
    /// <summary>
    /// The defined symbols, each after those it uses. One on a cycle is left out, and each cycle is reported once.
    /// </summary>
    public static List<Symbol> Sort(IReadOnlyDictionary<Symbol, Expr> definitions, Action<IReadOnlyList<Symbol>> reportCycle)
    {
        var symbols = definitions.Keys.ToList();
        var indexOf = new Dictionary<Symbol, int>();
        symbols.ForEach(symbol => indexOf[symbol] = indexOf.Count);
        var uses = new Digraph(symbols.Count, i =>
            definitions[symbols[i]].Symbols.Where(indexOf.ContainsKey).Select(used => indexOf[used])
        );
        var sorted = new List<Symbol>();
        foreach (var component in uses.Reversed().StrongComponents())
        {
            if (uses.IsCyclic(component))
            {
                reportCycle([.. ShortestCycle(uses, component[0]).Select(i => symbols[i])]);
            }
            else
            {
                sorted.Add(symbols[component[0]]);
            }
        }

        return sorted;
    }

    private static List<int> ShortestCycle(Digraph uses, int start)
    {
        var stepsBack = uses.Reversed().DistancesFrom([start]);
        var cycle = new List<int>();
        for (var node = start; cycle.Count == 0 || node != start;)
        {
            cycle.Add(node);
            node = uses.Successors(node).Where(next => stepsBack[next] >= 0).MinBy(next => stepsBack[next]);
        }

        return cycle;
    }
}
