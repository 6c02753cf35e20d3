namespace EpiLang.Analysis;

/// <summary>
/// A flow with its rate in a <see cref="FrozenModel"/>. All that the inference asks of a rate is whether it is zero when
/// certain compartments are empty, so neither its spelling nor the law of incidence plays a part.
/// </summary>
/// <param name="written">The flow of the model.</param>
/// <param name="rate">Its rate.</param>
internal sealed class FrozenFlow(Flow written, Expr rate)
{
    private bool? isSpontaneous;

    public Flow Written => written;

    public Expr Rate => rate;

    public Symbol? Source => written.Source;

    public Symbol? Target => written.Target;

    public bool IsTransfer => Source is not null && Target is not null;

    /// <summary>Whether it runs with nothing but its source present, as progression and recovery do.</summary>
    public bool IsSpontaneous => isSpontaneous ??= Runs(rate, compartment => compartment == Source);

    /// <summary>The compartments other than its source that make it run: I and A for <c>β*S*(I + η*A)/N</c>.</summary>
    public IReadOnlyList<Symbol> Drivers => field ??= [.. Parts().SelectMany(PartiesTo).Where(each => each != Source).Distinct()];

    /// <summary>Whether it is negligible beside the compartments themselves, while they are all small.</summary>
    public bool IsOfSecondOrder =>
        rate.Compartments().ToDictionary(each => each, _ => Expr.Zero) is var zeros
        && zeros.Keys.Select(rate.Derivative).Append(rate).All(slope => slope.Substitute(zeros).IsZero);

    /// <summary>Whether it runs while all the given compartments are empty.</summary>
    public bool RunsWithout(IReadOnlySet<Symbol> empty) => Runs(rate, compartment => !empty.Contains(compartment));

    /// <summary>Whether it runs with this compartment alone.</summary>
    public bool RunsOn(Symbol only) => Runs(rate, compartment => compartment == only);

    /// <summary>Whether it stops when this compartment is empty.</summary>
    public bool Needs(Symbol compartment) => Vanishing.Vanishes(rate, compartment);

    private static bool Runs(Expr rate, Func<Symbol, bool> isPresent) =>
        !new Vanishing(symbol => symbol.HasCompartment() && !isPresent(symbol)).Vanishes(rate);

    // Those that it cannot do without, and if they are not enough, each further one that is.
    private static IEnumerable<Symbol> PartiesTo(Expr rate)
    {
        var needed = rate.Compartments().Where(compartment => Vanishing.Vanishes(rate, compartment)).ToHashSet();
        if (Runs(rate, needed.Contains))
        {
            return needed;
        }

        if (rate is Sum && rate.Terms.All(term => term.Coefficient.Sign > 0))
        {
            return rate.Terms.SelectMany(PartiesTo);
        }

        var enough = rate.Compartments().Where(one => Runs(rate, each => each == one || needed.Contains(each))).ToList();
        return enough.Count > 0 ? needed.Union(enough)
            : rate is Product ? rate.Factors.SelectMany(PartiesTo)
            : rate.Compartments();
    }

    // A flow such as S*(ε + β*I) runs by itself, and is driven by I as well.
    private IEnumerable<Expr> Parts() =>
        IsSpontaneous
            ? Expansion.Split(rate, Ranks.FirstCompartment).Where(term => term.Number.Sign > 0).Select(term => term.Part)
            : [rate];
}
