namespace EpiLang.Interchange;

/// <summary>
/// Finds the states that can go below zero, which SBML allows and a compartment must be declared for. One can if it starts
/// there, if an event can put it there, or if it can be falling while it is empty. That is tried at seeded random points; a
/// state that is missed stops a run with an error, and never gives other numbers.
/// </summary>
internal sealed class SignedStates(ReactionSystem system, Roles roles)
{
    private const int Trials = 64;

    private readonly HashSet<Symbol> signed = [];
    private readonly ILookup<Symbol, Expr> assigned = system
        .Events.SelectMany(each => each.Assignments)
        .ToLookup(change => change.Target, change => system.Rules.WriteOut(change.Value));

    public HashSet<Symbol> Find()
    {
        var gains = system
            .Reactions.SelectMany(reaction =>
                reaction.Weights.Select(weight => new Change(weight.Target, weight.Value * reaction.Rate))
            )
            .Concat(system.Variables.Where(each => each.Rate is not null).Select(each => new Change(each.Symbol, each.Rate!)))
            .Concat(assigned.Where(each => roles.IsState(each.Key)).Select(each => new Change(each.Key, Expr.Zero)))
            .GroupBy(change => change.Target, change => system.Rules.WriteOut(change.Value))
            .ToDictionary(terms => terms.Key, terms => new Vanishing(symbol => symbol == terms.Key).Apply(Expr.Add(terms)));
        var scale = gains.Keys.Select(state => Math.Abs(roles.ValueOf(state))).Where(double.IsFinite).Append(1).Max();
        signed.UnionWith(gains.Keys.Where(state => roles.ValueOf(state) < 0));

        for (var suspects = gains.Keys.Except(signed).ToList(); suspects.Count > 0;)
        {
            var more = suspects.FindAll(state => assigned[state].Prepend(gains[state]).Any(value => CanBeNegative(value, scale)));
            signed.UnionWith(more);
            suspects =
            [
                .. gains
                    .Keys.Except(signed)
                    .Where(state => assigned[state].Prepend(gains[state]).Any(value => more.Exists(value.DependsOn))),
            ];
        }

        return signed;
    }

    private bool CanBeNegative(Expr value, double scale)
    {
        var (random, evaluator) = (new Random(1), new Evaluator(value.Symbols, [value]));
        var starts = value.Symbols.Select(roles.ValueOf).ToList();
        return Enumerable
            .Range(0, Trials)
            .Any(_ =>
                evaluator.Evaluate([.. value.Symbols.Select((symbol, i) => Draw(symbol, starts[i], scale, random))])[0] < 0
            );
    }

    private double Draw(Symbol symbol, double start, double scale, Random random)
    {
        var size = Math.Pow(random.NextDouble(), 3);
        return symbol == Model.Time ? start + Model.DefaultEnd * size
            : roles.IsState(symbol) ? (signed.Contains(symbol) && random.Next(2) == 0 ? -1 : 1) * scale * size
            : assigned[symbol].Select(roles.ValueOf).Append(start).Min() is < 0 and var lowest && random.Next(2) == 0 ? lowest
            : start;
    }
}
