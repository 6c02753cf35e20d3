namespace EpiLang.Language;

/// <summary>The rate of change of one compartment, as its equation gives it.</summary>
internal sealed record Equation(Symbol Compartment, Expr Rate, TextSpan Span);

/// <summary>
/// A model's rules written out cell by cell. Each part is made when first asked for, as a large model needs few of them.
/// </summary>
internal sealed class FlatModel
{
    private readonly Lock gate = new();
    private readonly ModelStructure structure;
    private readonly Unroller unroller;
    private readonly Lazy<ImmutableArray<Flow>> written;
    private readonly Lazy<ImmutableArray<Flow>> flows;
    private readonly Lazy<ImmutableArray<Expr>> derivatives;
    private readonly Lazy<ImmutableArray<Let>> lets;

    /// <param name="structure">The rules.</param>
    /// <param name="values">The values by which shares are told from multiples when flows are recovered from equations.</param>
    /// <param name="isZero">Marks parameters whose terms to leave out.</param>
    public FlatModel(ModelStructure structure, Valuation values, Func<Symbol, bool>? isZero = null)
    {
        this.structure = structure;
        unroller = new Unroller(structure.Scope, structure.Lets.ToDictionary(let => let.Family.Symbol), isZero);
        written = new(() => [.. structure.Flows.SelectMany(FlowsOf)]);
        flows = new(() => structure.Equations.IsEmpty ? written.Value : written.Value.AddRange(Recover(values)));
        derivatives = new(() => Assemble(values));
        lets = new(() =>
            Locked(() =>
                structure
                    .Lets.SelectMany(rule =>
                        rule.Family.Cells.Select(cell => new Let(
                            cell,
                            unroller.BodyOf(cell)!,
                            rule.Description,
                            rule.Family.Span
                        ))
                    )
                    .ToImmutableArray()
            )
        );
    }

    public ImmutableArray<Flow> Flows => flows.Value;

    /// <summary>Those of the flows that come from equations.</summary>
    public ImmutableArray<Flow> Recovered => Flows[written.Value.Length..];

    public ImmutableArray<Expr> Derivatives => derivatives.Value;

    public ImmutableArray<Let> Lets => lets.Value;

    public Expr Expand(Expr expression) => expression is Constant ? expression : Locked(() => unroller.Expand(expression));

    /// <summary>The flows of one rule. Those from a cell to itself change nothing, and are left out.</summary>
    public List<Flow> FlowsOf(FlowRule rule) =>
        Each(rule.Counters, rule.Rate, () => FlowOf(rule, unroller.Unroll(rule.Rate)))
            .FindAll(flow => flow.Source != flow.Target && !(flow.Rate.IsZero && !rule.Counters.IsEmpty));

    /// <summary>A flow for every combination of a rule's counters, in row order, with the rate left as the rule has it.</summary>
    public List<Flow> EndsOf(FlowRule rule) => Each(rule.Counters, Expr.One, () => FlowOf(rule, rule.Rate));

    public List<Setting> CellsOf(CellRule rule) =>
        Each(rule.Counters, Expr.One, () =>
            new Setting((Symbol)unroller.Unroll(rule.Cell), unroller.Unroll(rule.Value), rule.Span)
        );

    private List<T> Each<T>(ImmutableArray<Counter> counters, Expr product, Func<T> make) =>
        Locked(() =>
        {
            var all = new List<T>();
            unroller.ForEach(counters, product, () => all.Add(make()));
            return all;
        });

    private Flow FlowOf(FlowRule rule, Expr rate) =>
        new((Symbol?)Optional(rule.Source), (Symbol?)Optional(rule.Target), rate, LabelOf(rule.Label), rule.Role, rule.Span);

    private Expr? Optional(Expr? end) => end is null ? null : unroller.Unroll(end);

    private string? LabelOf(FlowLabel? label) =>
        label is { Subscripts.IsEmpty: false }
            ? Family.CellName(
                label.Name,
                label.Subscripts.Select(loop => loop.Index.Labels[unroller.ValueOf(loop.Counter) - loop.Index.First])
            )
            : label?.Name;

    private List<Flow> Recover(Valuation values) =>
        FlowRecovery.Recover(
            [
                .. structure
                    .Equations.SelectMany(CellsOf)
                    .Select(cell => new Equation(cell.Target, Expand(cell.Value), cell.Span!)),
            ],
            values
        );

    private ImmutableArray<Expr> Assemble(Valuation values)
    {
        var terms = values.Compartments.Select(_ => new List<Expr>()).ToList();
        structure.Equations.SelectMany(CellsOf).ToList().ForEach(equation => terms[equation.Target.Index()].Add(equation.Value));
        foreach (var flow in written.Value)
        {
            (flow.Source is null ? null : terms[flow.Source.Index()])?.Add(-flow.Rate);
            (flow.Target is null ? null : terms[flow.Target.Index()])?.Add(flow.Rate);
        }

        return [.. terms.Select(Expr.Add)];
    }

    private T Locked<T>(Func<T> work)
    {
        lock (gate)
        {
            unroller.Unrolled = 0;
            return work();
        }
    }
}
