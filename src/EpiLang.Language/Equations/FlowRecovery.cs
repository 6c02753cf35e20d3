namespace EpiLang.Language;

/// <summary>
/// Recovers flows from equations. The flows always add up to the equations exactly.
/// <list type="number">
/// <item>Everything is multiplied out and taken off common denominators, so that the grouping does not matter.</item>
/// <item>Factors that mean nothing in halves, such as <c>a - m</c> and <c>1 - exp(-a*I)</c>, are put back together.</item>
/// <item>Births at a demographic rate and inflows with a limiting factor are taken out.</item>
/// <item>A loss in one equation and the gains at the same rate in others make transfers.</item>
/// <item>What is left comes from the outside or goes there.</item>
/// </list>
/// </summary>
internal static class FlowRecovery
{
    private const long SimplificationBudget = 500_000;

    // Stands in for a parameter that has no value, when asking whether a gain is a share of a loss.
    private const double SmallShare = 0.1;

    /// <summary>The flows of equations whose <c>let</c>s are written out.</summary>
    public static List<Flow> Recover(List<Equation> equations, Valuation values)
    {
        double TypicalValue(Expr coefficient) =>
            values.Exact(coefficient) is var rest && rest.Symbols.IsEmpty
                ? rest.ToDouble()
                : rest.Evaluate(rest.Symbols.ToDictionary(symbol => symbol, _ => SmallShare));

        var births = equations.ConvertAll(equation => Inflows.Cancelling(equation.Compartment, equation.Rate));
        var terms = Differences.Rejoin(
            [.. equations.Zip(births, TermsWithout).SelectMany(each => each).OrderBy(term => term.Owner.Rank)],
            difference => TypicalValue(difference) < 0 ? -1 : 1
        );
        var recogniser = new Inflows([.. terms, .. births.SelectMany(each => each).SelectMany(birth => birth)]);
        var remaining = terms.GroupBy(term => term.Owner).Select(equation => equation.ToList()).ToList();
        List<FlowPart> inflows =
        [
            .. births.SelectMany(each => each).Concat(remaining.SelectMany(recogniser.TakeFrom)).Select(Inflow),
        ];
        var transfers = new Transfers([.. remaining.SelectMany(equation => equation)], inflows, TypicalValue).Match();
        return Assemble([.. transfers.Found, .. WithTheOutside(inflows, transfers.Unmatched)], equations, values);
    }

    // Like terms are gathered, except for bare numbers: only their being apart tells 0.3*I*(1 - I) - 0.1*I from a net rate.
    private static IEnumerable<EquationTerm> TermsWithout(Equation equation, List<List<EquationTerm>> births)
    {
        var terms = Expansion.Split(equation.Rate, Ranks.FirstCompartment);
        births.SelectMany(birth => birth).ToList().ForEach(term => terms.Remove(term.Split));
        var gathered = Complements
            .Rejoin(Quotients.Cancel(terms))
            .GroupBy(term => (term.Part, term.Key, Number: term.Key == Expr.One ? term.Number : Rational.One))
            .Select(like => like.Aggregate((sum, term) => sum with { Number = sum.Number + term.Number }));
        return gathered.Where(term => !term.Number.IsZero).Select(term => new EquationTerm(equation.Compartment, term));
    }

    private static FlowPart Inflow(List<EquationTerm> terms)
    {
        var lead = EquationTerm.Simplest(terms.Where(term => term.IsGain));
        var change = new NetChange(lead.Owner, lead.Part, lead.Key, IsGain: true, lead.Split.Coefficient);
        return new FlowPart(null, lead.Owner, change, EquationTerm.Sum(terms));
    }

    private static List<FlowPart> WithTheOutside(List<FlowPart> known, List<NetChange> unmatched)
    {
        List<FlowPart> inflows =
        [
            .. known,
            .. unmatched.Where(change => change.IsGain).Select(gain => new FlowPart(null, gain.Owner, gain, gain.Rate)),
        ];
        var into = inflows.ToLookup(inflow => inflow.Target);
        var rates = inflows.Select(inflow => inflow.Rate).ToHashSet();
        var losses = unmatched
            .Where(change => !change.IsGain)
            .Select(loss =>
                LessenedBy(loss, into[loss.Owner], rates) is { } lessened
                    ? lessened with { Rate = -loss.Rate }
                    : new FlowPart(loss.Owner, null, loss, loss.Rate)
            );
        return [.. inflows, .. losses];
    }

    // A loss that goes on when its compartment is empty is no outflow, if there is an inflow that it can be a part of: one with
    // its parameters or its parties, or any, if the loss is exactly what is born elsewhere.
    private static FlowPart? LessenedBy(NetChange loss, IEnumerable<FlowPart> inflows, HashSet<Expr> ratesOfAllInflows)
    {
        bool IsRelated(FlowPart inflow) =>
            loss.Root.Symbols.Intersect(inflow.Change.Root.Symbols).Any()
            || (inflow.Change.Part.Parties() is { Count: > 0 } parties && parties.IsSubsetOf(loss.Part.Parties()));

        return Vanishing.Vanishes(loss.Part, loss.Owner)
            ? null
            : inflows.FirstOrDefault(IsRelated) ?? inflows.FirstOrDefault(_ => ratesOfAllInflows.Contains(loss.Rate));
    }

    private static List<Flow> Assemble(List<FlowPart> parts, List<Equation> equations, Valuation values)
    {
        var field = new FunctionField(new WorkBudget(SimplificationBudget), values.ValueOf);
        var spans = equations.ToDictionary(equation => equation.Compartment, equation => equation.Span);
        var flows = parts
            .GroupBy(part => (part.Source, part.Target, Kind: KindOf(part)), part => part.Rate)
            .Select(same => new Flow(
                same.Key.Source,
                same.Key.Target,
                Tidy(Expr.Add(same), field),
                null,
                FlowRole.Inferred,
                spans[same.Key.Target ?? same.Key.Source!]
            ));
        return [.. flows.Where(flow => !flow.Rate.IsZero).OrderBy(PlaceOf)];
    }

    // Parts with the same ends make one flow, except that inflows at different rates stay apart.
    private static Expr KindOf(FlowPart part) =>
        part switch
        {
            { Source: not null } => Expr.One,
            _ when part.Change.Root == Expr.One || part.Change.Part == Expr.One => part.Change.Part,
            _ => part.Change.Root,
        };

    // Inflows, then transfers by their source, then outflows.
    private static (int Group, int Rank) PlaceOf(Flow flow) =>
        flow switch
        {
            { Source: null } => (0, flow.Target!.Rank),
            { Target: null } => (2, flow.Source.Rank),
            _ => (1, flow.Source.Rank),
        };

    private static Expr Tidy(Expr rate, FunctionField field)
    {
        var terms = Expansion.Gather(rate).Terms;
        var common = CommonFactors.Of([.. terms]);
        return common * field.Simplify(CommonFactors.Nest(Expr.Add(terms.Select(term => term / common))));
    }
}
