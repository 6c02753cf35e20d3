namespace EpiLang.Language;

/// <summary>
/// A difference that stands for a compartment and can grow again from a trace, as the exposed <c>1 - S - I - R</c> can. Worked out
/// by subtraction it has no digits left in a trough, so a solver must integrate it by an equation of its own.
/// </summary>
/// <param name="Difference">The difference, over the compartments and the parameters.</param>
/// <param name="Rate">Its rate of change, with each such difference as a placeholder.</param>
/// <param name="Placeholder">What stands for this one there.</param>
internal sealed record ImplicitCompartment(Expr Difference, Expr Rate, Symbol Placeholder)
{
    private const int MostCandidates = 32;

    /// <summary>Those of a model that is small enough to be written out.</summary>
    public static List<ImplicitCompartment> AllIn(Model model)
    {
        var structure = model.Structure;
        var bodies = structure.Lets.Select(let => let.Body).ToList();
        if (model.IsLarge || !FactorsIn(structure.Dynamics.Concat(bodies)).Concat(bodies).Any(SubtractsState))
        {
            return [];
        }

        var rates = model.Derivatives.Select(model.Expand).ToList();
        var differences = FactorsIn(rates).Select(sum => AsDifference(model, sum)).OfType<Expr>().Distinct().Take(MostCandidates);
        var symbols = differences.Index().ToDictionary(each => each.Item, each => PlaceholderAt(model.State.Length + each.Index));
        var named = rates.ConvertAll(Naming(symbols).Rewrite);
        var candidates = symbols
            .Select(pair => new ImplicitCompartment(pair.Key, RateOf(pair.Key, pair.Value, named), pair.Value))
            .ToList();
        var system = model.State.Zip(named).Concat(candidates.Select(each => (each.Placeholder, each.Rate))).ToDictionary();
        var needed = candidates.SelectMany(each => each.RenewsWith(system, structure)).ToHashSet();
        var unneeded = candidates
            .Where(each => !needed.Contains(each.Placeholder))
            .ToDictionary(each => each.Placeholder, each => each.Difference);
        return
        [
            .. candidates
                .Where(each => needed.Contains(each.Placeholder))
                .Select(each => each with { Rate = each.Rate.Substitute(unneeded) }),
        ];
    }

    /// <summary>Writes symbols for differences, and for their negatives.</summary>
    public static Rewriter Naming(IReadOnlyDictionary<Expr, Symbol> symbols) =>
        new(
            (node, _) =>
                node is not Sum ? null
                : symbols.TryGetValue(node, out var same) ? same
                : symbols.TryGetValue(Negated(node), out var opposite) ? -opposite
                : null
        );

    private static Symbol PlaceholderAt(int position) => Symbol.Named($"<{position}>", Ranks.FirstCompartment + position);

    private static Expr Negated(Expr sum) => Expr.Add(sum.Terms.Select(term => -term));

    private static IEnumerable<Expr> FactorsIn(IEnumerable<Expr> expressions) =>
        Expr.Subexpressions(expressions).OfType<Product>().SelectMany(product => product.Factors).OfType<Sum>();

    private static bool SubtractsState(Expr sum) =>
        sum is Sum && sum.Rank >= Ranks.Let && sum.Terms.Any(term => term.Coefficient.Sign < 0);

    // A whole less its parts, with the whole positive. The whole is a constant, or else a compartment that has several parts.
    private static Expr? AsDifference(Model model, Expr sum)
    {
        var terms = SubtractsState(sum) ? Expansion.Split(sum, Ranks.FirstCompartment) : [];
        var isLinear = terms.TrueForAll(term =>
            term.Key.Rank == Ranks.Parameter
            && (term.Part == Expr.One || (term.Part is Symbol cell && !model.Compartments[cell.Index()].IsSigned))
        );
        var bySign = terms.ToLookup(term => term.Number.Sign, term => term.Part);
        bool IsWhole(int sign) =>
            bySign[sign].Distinct().ToList() is [var whole]
            && bySign[-sign].Distinct().Count(part => part != Expr.One && part != whole) >= (whole == Expr.One ? 1 : 2);

        return !isLinear ? null
            : IsWhole(1) ? sum
            : IsWhole(-1) ? Negated(sum)
            : null;
    }

    // Births less deaths leave terms such as μ - μ*S - μ*R, which are a multiple of the difference again.
    private static Expr RateOf(Expr difference, Symbol symbol, List<Expr> rates)
    {
        var members = difference.Compartments().ToList();
        var rate = Expansion.Gather(Expr.Add(members.Select(member => difference.Derivative(member) * rates[member.Index()])));
        var isMultiple = rate.Terms.ToLookup(term => Vanishing.Vanishes(term, symbol));
        var rest = Expr.Add(isMultiple[false]);
        var rewritten = members.Select(member =>
            Expansion.Gather(rest.Substitute(member, member + (symbol - difference) / difference.Derivative(member)))
        );
        return Expr.Add(isMultiple[true]) + rewritten.Prepend(rest).MinBy(each => each.Terms.Length)!;
    }

    // The largest part of a set that stays empty once it is: a siphon.
    private static HashSet<Symbol> Siphon(Dictionary<Symbol, Expr> system, IEnumerable<Symbol> within)
    {
        var siphon = within.ToHashSet();
        while (siphon.Where(each => !new Vanishing(siphon.Contains).Vanishes(system[each])).ToList() is [_, ..] filled)
        {
            siphon.ExceptWith(filled);
        }

        return siphon;
    }

    /// <summary>The fewest variables that stay empty together with it, if it can multiply among them; otherwise none.</summary>
    private HashSet<Symbol> RenewsWith(Dictionary<Symbol, Expr> system, ModelStructure structure)
    {
        var siphon = Siphon(system, system.Keys);
        foreach (var other in system.Keys.Where(each => each != Placeholder).OrderBy(Feeds))
        {
            var smaller = Siphon(system, siphon.Where(each => each != other));
            siphon = smaller.Contains(Placeholder) ? smaller : siphon;
        }

        var canMultiply = siphon.Count == 1 ? !OnlyDecays(structure) : siphon.Any(each => each != Placeholder && Feeds(each));
        return siphon.Contains(Placeholder) && canMultiply && !siphon.IsSupersetOf(Difference.Compartments()) ? siphon : [];

        bool Feeds(Symbol other) => new Vanishing(each => each == other).Apply(system[other]).DependsOn(Placeholder);
    }

    // As the room under a carrying capacity does, at a rate that no event can reverse.
    private bool OnlyDecays(ModelStructure structure) =>
        Signs.Of(Rate) < 0
        && !Rate
            .Symbols.Select(structure.Scope.FamilyOf)
            .OfType<Family>()
            .Any(family =>
                family.Kind != DeclarationKind.Compartment
                && (family.Kind == DeclarationKind.Input || structure.EventTargets.Contains(family))
            );
}
