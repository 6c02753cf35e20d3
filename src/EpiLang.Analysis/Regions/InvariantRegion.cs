namespace EpiLang.Analysis;

/// <summary>The reason why a total stays within its bound.</summary>
internal enum BoundKind
{
    /// <summary>It never changes.</summary>
    Conserved,

    /// <summary>It never rises, so its initial value bounds it.</summary>
    NeverRises,

    /// <summary>Its rate of change is at most a function of itself that is negative above the bound.</summary>
    Comparison,

    /// <summary>Every inflow stops when it reaches the bound.</summary>
    Saturation,

    /// <summary>No bound was found.</summary>
    Unknown,
}

/// <summary>
/// A bound on the total of compartments between which individuals move.
/// </summary>
/// <param name="Name">What the total is called: the model's own <c>let</c> if it has one.</param>
/// <param name="Total">The sum of the compartments.</param>
/// <param name="Change">Its rate of change, over <paramref name="Name"/> where that is shorter.</param>
/// <param name="Kind">The reason.</param>
/// <param name="Majorant">For a comparison, the function that the rate of change is at most.</param>
/// <param name="Bound">The bound: a total that starts at or below it stays there.</param>
internal sealed record PopulationBound(Expr Name, Expr Total, Expr Change, BoundKind Kind, Expr? Majorant, Result? Bound)
{
    /// <summary>What its proof assumes beyond positive parameters.</summary>
    public ImmutableArray<Expr> Assumptions { get; init; } = [];

    public PopulationBound Unproved() => new(Name, Total, Change, BoundKind.Unknown, null, null);
}

/// <summary>Finds a bound for each population, by the comparison argument that papers use.</summary>
internal sealed class InvariantRegion(Model model, FunctionField field, Prover prover)
{
    private readonly Dictionary<Symbol, Expr> knownBounds = [];

    // What the proofs so far have assumed. A later bound may rest on an earlier one.
    private readonly List<Expr> assumed = [];

    public List<PopulationBound> Find()
    {
        var moves = model.Flows.Where(flow => flow.Source is not null).ToLookup(flow => flow.Source!, flow => flow.Target);
        var inUse = model.Derivatives.Select(model.Expand).SelectMany(Ranks.Compartments).ToHashSet();
        var populations = new CompartmentGraph(model.State, compartment => moves[compartment])
            .ConnectedComponents()
            .FindAll(members => members.Exists(inUse.Contains));

        // A reservoir's bound rests on its hosts', so what fails at first is tried again.
        var bounds = populations.Select((members, i) => Of(members, i, populations.Count, inUse)).ToList();
        return
        [
            .. bounds.Select(
                (bound, i) => bound.Kind == BoundKind.Unknown ? Of(populations[i], i, populations.Count, inUse) : bound
            ),
        ];
    }

    private PopulationBound Of(List<Symbol> members, int index, int count, HashSet<Symbol> inUse)
    {
        var bound = Examine(members, NameFor(members, index, count));

        // The dead pile up for ever, but the living may be bounded.
        var living = members.FindAll(inUse.Contains);
        bound =
            bound.Kind == BoundKind.Unknown && living.Count < members.Count
                ? Examine(living, NameFor(living, index, count))
                : bound;

        // Every argument for a bound takes the compartments to be non-negative.
        if (bound.Kind != BoundKind.Conserved && model.Signed.Exists(model.Expand(bound.Change).DependsOn))
        {
            return bound.Unproved();
        }

        foreach (var member in bound.Bound?.Formula is null ? [] : bound.Total.Symbols)
        {
            knownBounds[member] = bound.Bound!.Formula!;
        }

        return bound;
    }

    private Symbol NameFor(List<Symbol> members, int index, int count)
    {
        var named = model.Lets.FirstOrDefault(let => model.Expand(let.Symbol) == Expr.Add(members))?.Symbol;
        string[] spare = count == 1 ? ["N", "N_total"] : [$"N{index + 1}", $"N_total{index + 1}"];
        return members is [var only]
            ? only
            : named ?? Symbol.Named(model.Structure.Scope.DeclaresExactly(spare[0]) ? spare[1] : spare[0], Ranks.Let);
    }

    private PopulationBound Examine(List<Symbol> members, Symbol name)
    {
        var (total, earlier) = (Expr.Add(members), assumed.Count);
        var change = Expansion.Gather(
            Expr.Add(members.Select(member => Quotients.Cancel(model.Expand(model.Derivatives[member.Index()]))))
        );
        var initial = Expr.Add(members.Select(member => model.Compartments[member.Index()].Initial));
        if (IsNonNegative(-change))
        {
            return Bounded(CommonFactors.Nest(change), change.IsZero ? BoundKind.Conserved : BoundKind.NeverRises, null, initial);
        }

        var shown = CommonFactors.Nest(change);
        if (Capacity(members, total) is { } capacity)
        {
            return Bounded(shown, BoundKind.Saturation, null, capacity);
        }

        foreach (var majorant in Majorants(change, members, name))
        {
            if (RootAbove(majorant, name) is { } root)
            {
                var written = CommonFactors.Shortest(
                    shown,
                    majorant + CommonFactors.Nest(field.Simplify(change - majorant.Substitute(name, total)))
                );
                return Bounded(written, BoundKind.Comparison, majorant, root);
            }
        }

        assumed.RemoveRange(earlier, assumed.Count - earlier);
        return new PopulationBound(name, total, shown, BoundKind.Unknown, null, null);

        PopulationBound Bounded(Expr rate, BoundKind kind, Expr? majorant, Expr bound) =>
            new(name, total, rate, kind, majorant, new Result(bound, model.ValueOf(bound)))
            {
                Assumptions = kind == BoundKind.Conserved ? [] : Assumptions.Merge(assumed),
            };
    }

    private bool IsNonNegative(Expr expression) => expression.IsZero || Uses(prover.WeakSignOf(expression));

    private bool IsPositive(Expr expression) => Uses(prover.SignOf(expression));

    private bool Uses(SignProof proof)
    {
        assumed.AddRange(proof.Sign > 0 ? proof.Assumptions : []);
        return proof.Sign > 0;
    }

    // A carrying capacity such as (b - d)/c is positive only for some parameters, which is then assumed.
    private bool CanBePositive(Expr expression)
    {
        var conditions = prover.ConditionsFor(expression, isStrict: true);
        var isPossible = conditions.TrueForAll(condition => condition.Rank == Ranks.Parameter && prover.Domain.Allows(condition));
        assumed.AddRange(isPossible ? conditions : []);
        return isPossible;
    }

    /// <summary>Functions of the total alone that its rate of change is proved not to exceed.</summary>
    private IEnumerable<Expr> Majorants(Expr change, List<Symbol> members, Symbol name)
    {
        // Gains from other populations are at their largest when those are at their bounds; losses by contact are dropped.
        var raised = Expr.Add(
            change.Terms.Select(term =>
                term.Compartments().All(members.Contains) ? term
                : IsNonNegative(-term) ? Expr.Zero
                : term.Factors.All(factor => factor is Symbol || !factor.HasCompartment()) && IsNonNegative(term)
                    ? term.Substitute(Outside(members))
                : term
            )
        );
        var allInOne = members.ConvertAll(member =>
            new Vanishing(other => other != member && members.Contains(other)).Apply(raised).Substitute(member, name)
        );
        if (allInOne.Exists(candidate => candidate.Symbols.Any(symbol => symbol.Rank > Ranks.Parameter && symbol != name)))
        {
            yield break;
        }

        // Where everyone dies at a different rate, the slowest counts.
        var inflow = allInOne[0].Substitute(name, Expr.Zero);
        var deaths = allInOne.ConvertAll(candidate => field.Simplify((inflow - candidate) / name));
        foreach (var candidate in allInOne.Distinct().OrderBy(candidate => candidate.Size))
        {
            if (IsNonNegative(field.Simplify(candidate.Substitute(name, Expr.Add(members)) - raised)))
            {
                yield return candidate;
            }
        }

        var linearPart = inflow - Expr.Add(members.Select((member, i) => deaths[i] * member));
        if (
            deaths.TrueForAll(death => death.Rank == Ranks.Parameter && IsPositive(death))
            && IsNonNegative(field.Simplify(linearPart - raised))
        )
        {
            var slowest = deaths
                .Distinct()
                .Where(death => !deaths.Exists(other => death != other && IsNonNegative(death - other)));
            yield return inflow - Expr.Apply(Function.Min, [.. slowest]) * name;
        }
    }

    private Dictionary<Symbol, Expr> Outside(List<Symbol> members) =>
        knownBounds.Where(pair => !members.Contains(pair.Key)).ToDictionary();

    // The root of a line or a parabola, past which it is negative.
    private Expr? RootAbove(Expr majorant, Symbol name)
    {
        var coefficients = Expansion
            .Split(majorant, Ranks.Let)
            .GroupBy(term => term.Part)
            .ToDictionary(group => group.Key, group => group.Total());
        var (c, b, a) = (Take(Expr.One), Take(name), Take(name.Pow(2)));
        if (coefficients.Count > 0 || !IsNonNegative(c) || !(a.IsZero ? IsPositive(-b) : CanBePositive(-a)))
        {
            return null;
        }

        var root =
            a.IsZero ? field.Simplify(-c / b)
            : c.IsZero ? field.Simplify(-b / a)
            : (b + (b.Pow(2) - 4 * a * c).Root(2)) / (-2 * a);
        return root.IsZero || (c.IsZero && !CanBePositive(root)) ? null : root;

        Expr Take(Expr part) => coefficients.Remove(part, out var coefficient) ? coefficient : Expr.Zero;
    }

    // Implicit susceptibles: every inflow has the factor c - total.
    private Expr? Capacity(List<Symbol> members, Expr total)
    {
        var inflows = model
            .Flows.Where(flow => flow.Source is null && members.Contains(flow.Target!))
            .Select(flow => model.Expand(flow.Rate))
            .ToList();
        var sums = Expr.Subexpressions(inflows)
            .OfType<Sum>()
            .Where(sum => sum.DependsOn(members[0]) && !sum.Derivative(members[0]).IsZero);
        var capacities = sums.Select(sum => field.Simplify(total - sum / sum.Derivative(members[0])))
            .Where(capacity => capacity.Rank == Ranks.Parameter);
        var outflows = model
            .Flows.Where(flow => flow.Target is null && members.Contains(flow.Source!))
            .Select(flow => model.Expand(flow.Rate));
        return capacities.FirstOrDefault(capacity =>
            IsPositive(capacity)
            && outflows.All(IsNonNegative)
            && inflows.TrueForAll(inflow => field.Simplify(inflow.Substitute(members[0], capacity - (total - members[0]))).IsZero)
        );
    }
}
