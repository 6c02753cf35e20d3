namespace EpiLang.Language;

/// <summary>A part of a flow. Those with the same ends are added up.</summary>
/// <param name="Source">The compartment that it leaves, or null for the outside.</param>
/// <param name="Target">The compartment that it enters, or null for the outside.</param>
/// <param name="Change">The leading change that it comes from.</param>
/// <param name="Rate">What it adds to the flow. It is negative where it lessens another part.</param>
internal sealed record FlowPart(Symbol? Source, Symbol? Target, NetChange Change, Expr Rate);

/// <summary>Matches the loss of one compartment with the gains of others at the same rate.</summary>
/// <param name="terms">The terms that are not known to be inflows.</param>
/// <param name="inflows">The inflows that are known.</param>
/// <param name="typicalValue">The value of a coefficient.</param>
internal sealed class Transfers(List<EquationTerm> terms, List<FlowPart> inflows, Func<Expr, double> typicalValue)
{
    private readonly HashSet<Symbol> withLosses = [.. terms.Where(term => !term.IsGain).Select(term => term.Owner)];
    private readonly ILookup<Symbol?, FlowPart> inflowsOf = inflows.ToLookup(inflow => inflow.Target);
    private readonly Dictionary<(Symbol Source, Symbol Target), List<Expr>> partsOf = [];

    public List<FlowPart> Found { get; } = [];

    /// <summary>The changes that are no part of a transfer.</summary>
    public List<NetChange> Unmatched { get; } = [];

    /// <summary>Goes through the rates, the simplest first, so that a flow is known before any term that lessens it.</summary>
    public Transfers Match()
    {
        foreach (var samePart in terms.GroupBy(term => term.Part).OrderBy(same => same.Key.Size))
        {
            var rates = NetChange.ByRate([.. samePart], SignOf).Where(rate => rate.Count > 0);
            foreach (var changes in rates.OrderByDescending(rate => rate.Max(change => typicalValue(change.Size))))
            {
                MatchCorrections(changes);
                MatchDiversions(changes);
                SourcesAmong(changes).ForEach(loss => MatchShares(loss, changes));
                Unmatched.AddRange(changes);
            }
        }

        return this;
    }

    private int SignOf(Expr coefficient) => typicalValue(coefficient) is var value && double.IsNaN(value) ? 0 : Math.Sign(value);

    // The second term of β*S*I*(1 - c*I) or of (γ - δ)*I lessens the flow of the first, and is no flow back.
    private void MatchCorrections(List<NetChange> changes)
    {
        if (changes.FindAll(change => change.IsGain) is not [var gain])
        {
            return;
        }

        var lessened = changes.FindAll(loss => !loss.IsGain && Lessens(gain.Owner, loss));
        Found.AddRange(lessened.Select(loss => new FlowPart(gain.Owner, loss.Owner, loss, -loss.Rate)));
        Settle(gain, lessened, changes);
    }

    // In S' = φ*A - p*φ*A*I/N, the second term is a part of the flow from A that goes elsewhere.
    private void MatchDiversions(List<NetChange> changes)
    {
        foreach (var loss in changes.FindAll(change => !change.IsGain && !Vanishing.Vanishes(change.Part, change.Owner)))
        {
            var parties = loss.Part.Parties();
            var whole = Found.Find(part =>
                part.Target == loss.Owner
                && parties.Contains(part.Source!)
                && loss.Root.IsMultipleOf(part.Change.Root)
                && loss.Part.Numerator().IsMultipleOf(part.Change.Part.Numerator())
            );
            if (whole is not null && !changes.Exists(change => change.Owner == whole.Source))
            {
                Found.Add(whole with { Rate = -loss.Rate });
                changes[changes.IndexOf(loss)] = loss with { Owner = whole.Source! };
            }
        }
    }

    private bool Lessens(Symbol source, NetChange loss)
    {
        if (!partsOf.TryGetValue((source, loss.Owner), out var forwardParts))
        {
            return false;
        }

        // A loss that can be a flow back is one, unless it is a contact of the same parties.
        var parties = loss.Part.Parties();
        var forward = forwardParts.Select(TermAlgebra.Parties).Where(parties.IsSupersetOf);
        return parties.Contains(loss.Owner)
            ? forward.Any(others => others.Count > 1)
            : forward.Any() && !inflowsOf[loss.Owner].Any(inflow => loss.Root.IsMultipleOf(inflow.Change.Root));
    }

    // Where both a cell and a virus are lost by one contact, the cell is the one that becomes the infected cell.
    private List<NetChange> SourcesAmong(List<NetChange> changes)
    {
        var (gains, losses) = (changes.FindAll(change => change.IsGain), changes.FindAll(change => !change.IsGain));
        var sources = losses.FindAll(loss => Vanishing.Vanishes(loss.Part, loss.Owner));
        if (sources.Count == 0)
        {
            // A loss that goes on when its compartment is empty, such as a fixed number of doses, is a source only if it must be.
            return losses.FindAll(loss => Rest(loss, gains).IsZero && !gains.Exists(gain => gain.Part.DependsOn(gain.Owner)));
        }

        return sources.Count == 1
            ? sources
            :
            [
                .. sources
                    .OrderByDescending(loss => Rest(loss, gains).IsZero)
                    .ThenBy(loss => IsShed(loss.Owner))
                    .ThenByDescending(loss => DieAlike(loss.Owner, gains.Select(gain => gain.Owner))),
            ];
    }

    private void MatchShares(NetChange loss, List<NetChange> changes)
    {
        var shares = SharesOf(loss, changes.FindAll(change => change.IsGain));
        foreach (var gain in shares)
        {
            Found.Add(new FlowPart(loss.Owner, gain.Owner, gain, gain.Rate));
            partsOf[(loss.Owner, gain.Owner)] = [.. partsOf.GetValueOrDefault((loss.Owner, gain.Owner), []), gain.Part];
        }

        Settle(loss, shares, changes);
    }

    private List<NetChange> SharesOf(NetChange loss, List<NetChange> gains)
    {
        // What a predator gains is a multiple of what its prey loses, and yet no prey becomes a predator.
        if (loss.Part != loss.Owner && gains is [var only] && only.Root != loss.Root)
        {
            return [];
        }

        // Best are gains that use up the loss exactly. A count of cases gains the same term as the true target, but never loses.
        gains = [.. gains.OrderBy(gain => withLosses.Contains(gain.Owner) ? 0 : 1)];
        List<List<NetChange>> choices =
        [
            gains.FindAll(gain => withLosses.Contains(gain.Owner)),
            gains,
            .. gains.Select(gain => gains.FindAll(other => other != gain)),
            .. gains.Select(gain => new List<NetChange> { gain }),
        ];
        return choices.Find(chosen => Rest(loss, chosen).IsZero) ?? ThoseThatFit(loss, gains);
    }

    // A burst of n virions from each dying cell is a multiple of the deaths, but no share of them.
    private List<NetChange> ThoseThatFit(NetChange loss, List<NetChange> gains)
    {
        var chosen = new List<NetChange>();
        gains.ForEach(gain => chosen.AddRange(SignOf(Rest(loss, [.. chosen, gain])) >= 0 ? [gain] : []));
        return chosen;
    }

    private static Expr Rest(NetChange whole, List<NetChange> shares) =>
        whole.Size - Expr.Add(shares.Select(share => share.Size));

    private static void Settle(NetChange whole, List<NetChange> shares, List<NetChange> changes)
    {
        var rest = Rest(whole, shares);
        changes.RemoveAll(change => change == whole || shares.Contains(change));
        changes.AddRange(rest.IsZero ? [] : [whole with { Size = rest }]);
    }

    // Others make it, or make a compartment that it comes from. Births differ in that the newborn's own class gives birth too.
    private bool IsShed(Symbol compartment)
    {
        var parents = Found.Where(part => part.Target == compartment && part.Change.Part is Symbol).Select(part => part.Source!);
        return parents
            .Append(compartment)
            .Any(each => GainsOf(each).Any(gain => !gain.Any(rate => rate.DependsOn(each) || !rate.HasCompartment())));
    }

    // The rates from outside into a compartment, by their keys.
    private IEnumerable<IEnumerable<Expr>> GainsOf(Symbol compartment) =>
        Unmatched
            .Where(change => change.IsGain && change.Owner == compartment)
            .Select(change => (change.Root, change.Rate))
            .Concat(inflowsOf[compartment].Select(inflow => (inflow.Change.Root, inflow.Rate)))
            .GroupBy(gain => gain.Root, gain => gain.Rate);

    private bool DieAlike(Symbol one, IEnumerable<Symbol> others)
    {
        IEnumerable<Expr> DeathRates(Symbol each) =>
            Unmatched
                .Where(change => !change.IsGain && change.Owner == each && change.Part == each)
                .Select(change => change.Root);
        return DeathRates(one).Intersect(others.SelectMany(DeathRates)).Any();
    }
}
