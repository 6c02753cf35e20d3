namespace EpiLang.Language;

/// <summary>
/// Recovers flows from equations. Everything is multiplied out first, so the result does not depend on how terms were
/// grouped. A loss in one equation and a gain with the same state-dependent part in another then make a transfer, and what
/// is left over comes from or goes to the outside. The flows always add up to the equations exactly.
/// </summary>
internal sealed class FlowRecovery
{
    private const long SimplificationBudget = 500_000;

    // Stands in for a parameter that has no value, when asking whether a gain is a share of a loss.
    private const double SmallShare = 0.1;

    private readonly Dictionary<Symbol, Equation> equations;
    private readonly Valuation values;
    private readonly List<Piece> pieces = [];
    private readonly List<Bundle> unmatched = [];
    private readonly HashSet<Symbol> withLosses;

    private FlowRecovery(List<Equation> equations, Valuation values)
    {
        this.equations = equations.ToDictionary(equation => equation.Compartment);
        this.values = values;
        var terms = equations.ToDictionary(equation => equation.Compartment, TermsOf);
        var inflows = new Inflows(terms);
        var demographicRates = inflows.DemographicRates();
        foreach (var owner in terms.Keys.OrderBy(owner => owner.Rank))
        {
            pieces.AddRange(inflows.TakeFrom(owner, demographicRates).Select(rate => new Piece(null, owner, rate, rate)));
        }

        unmatched.AddRange(terms.Keys.OrderBy(owner => owner.Rank).SelectMany(owner => Bundle.Gather(owner, terms[owner])));
        withLosses = [.. unmatched.Where(bundle => !bundle.IsGain).Select(bundle => bundle.Owner)];
    }

    /// <summary>The flows of equations whose <c>let</c>s are written out.</summary>
    public static List<Flow> Recover(List<Equation> equations, Valuation values)
    {
        var recovery = new FlowRecovery(equations, values);
        foreach (var part in recovery.unmatched.Select(bundle => bundle.Part).Distinct().OrderBy(part => part.Size).ToList())
        {
            recovery.MatchTransfers(part);
        }

        recovery.pieces.AddRange(
            recovery.unmatched.Select(bundle =>
                bundle.IsGain
                    ? new Piece(null, bundle.Owner, bundle.Part, bundle.Rate)
                    : new Piece(bundle.Owner, null, bundle.Part, bundle.Rate)
            )
        );
        return recovery.Assemble();
    }

    private static List<SplitTerm> TermsOf(Equation equation) =>
        Complements.Rejoin(Expansion.Split(equation.Rate, Ranks.FirstCompartment));

    private void MatchTransfers(Expr part)
    {
        // Where both a cell and a virus are lost by one contact, the cell is the one that becomes the infected cell.
        var losses = unmatched
            .Where(bundle => bundle.Part == part && !bundle.IsGain)
            .OrderBy(loss => IsShed(loss.Owner) ? 1 : 0)
            .ToList();
        foreach (var loss in losses)
        {
            var left = loss.Size;
            foreach (var gain in Candidates(loss))
            {
                if (!left.IsZero && IsShare(gain.Size, left) && Transfer(loss.Owner, gain))
                {
                    left -= gain.Size;
                    unmatched.Remove(gain);
                }
            }

            var index = unmatched.IndexOf(loss);
            unmatched.RemoveAt(index);
            unmatched.InsertRange(index, left.IsZero ? [] : [loss with { Size = left }]);
        }
    }

    // The gains that may be shares of a loss, the likeliest first: a counter of cases gains the same term as the true target.
    private List<Bundle> Candidates(Bundle loss)
    {
        var gains = unmatched.FindAll(gain =>
            gain.IsGain && gain.Part == loss.Part && gain.Owner != loss.Owner && IsOfFamily(gain, loss)
        );

        // What a predator gains is a multiple of what its prey loses, and yet no prey becomes a predator.
        var isConversion = loss.Part != loss.Owner && gains is [var only] && only.Root != loss.Root;
        return isConversion
            ? []
            : [.. gains.OrderBy(gain => (withLosses.Contains(gain.Owner) ? 0 : 2) + (gain.Size == loss.Size ? 0 : 1))];
    }

    private static bool IsOfFamily(Bundle gain, Bundle loss) =>
        loss.Root == Expr.One
            ? gain.Root == Expr.One
                || gain.Size.Coefficient == loss.Size.Coefficient && !gain.Size.Coefficient.IsOne
                || loss.Size == Expr.One
            : gain.Root.IsMultipleOf(loss.Root);

    // A burst of N virions from each dying cell is a multiple of the deaths, but no share of them.
    private bool IsShare(Expr gain, Expr loss)
    {
        var rest = values.Exact(loss - gain);
        return rest.IsZero || rest.Evaluate(rest.Symbols.ToDictionary(symbol => symbol, _ => SmallShare)) >= 0;
    }

    private bool Transfer(Symbol source, Bundle gain)
    {
        var canDrain = !Vanishing.Vanishes(gain.Part, source);
        var forward = pieces.Find(piece =>
            piece.Source == gain.Owner && piece.Target == source && Corrects(gain.Part, piece.Part, canDrain)
        );
        if (forward is not null)
        {
            pieces.Add(forward with { Rate = -gain.Rate });
        }
        else if (!canDrain || gain.Part == Expr.One || !gain.Part.DependsOn(gain.Owner))
        {
            pieces.Add(new Piece(source, gain.Owner, gain.Part, gain.Rate));
        }
        else
        {
            return false;
        }

        return true;
    }

    // The second term of β*S*I*(1 - c*I) lessens the flow of the first, and is no flow back.
    private static bool Corrects(Expr part, Expr forwardPart, bool canDrain) =>
        part != forwardPart && (canDrain || forwardPart is not Symbol) && forwardPart.Compartments().All(part.DependsOn);

    private bool IsShed(Symbol compartment) =>
        unmatched.Exists(gain => gain.IsGain && gain.Owner == compartment && gain.Part is Symbol parent && parent != compartment)
        && !unmatched.Exists(gain => gain.IsGain && gain.Owner == compartment && gain.Part == Expr.One);

    // Pieces with the same ends make one flow, except that inflows of different kinds stay apart.
    private List<Flow> Assemble()
    {
        var field = new FunctionField(new WorkBudget(SimplificationBudget), values.ValueOf);
        var groups = pieces.GroupBy(piece => piece with { Part = piece.Source is null ? piece.Part : Expr.One, Rate = Expr.One });
        return
        [
            .. groups
                .Select(group => new Flow(
                    group.Key.Source,
                    group.Key.Target,
                    Tidy(Expr.Add(group.Select(piece => piece.Rate)), field),
                    null,
                    FlowRole.Inferred,
                    equations[group.Key.Target ?? group.Key.Source!].Span
                ))
                .Where(flow => !flow.Rate.IsZero)
                .OrderBy(flow =>
                    flow.Source is null ? -1
                    : flow.Target is null ? int.MaxValue
                    : flow.Source.Rank
                ),
        ];
    }

    private static Expr Tidy(Expr rate, FunctionField field)
    {
        var terms = Expr.Add(Expansion.Split(rate, Ranks.FirstCompartment).Select(term => term.Value)).Terms;
        var common = CommonFactors.Of([.. terms]);
        return common * field.Simplify(CommonFactors.Nest(Expr.Add(terms.Select(term => term / common))));
    }

    private sealed record Piece(Symbol? Source, Symbol? Target, Expr Part, Expr Rate);
}
