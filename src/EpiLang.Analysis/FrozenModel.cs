namespace EpiLang.Analysis;

/// <summary>
/// A model as it stands at the start of its span, with its <c>let</c>s written out and a value for every parameter.
/// </summary>
internal sealed class FrozenModel
{
    private const int LongestKeptCondition = 30;

    private readonly FlatModel flat;
    private readonly Dictionary<Symbol, Expr> replacements;
    private readonly Rewriter freezer;

    /// <param name="model">The model, in which no parameter may lack a value.</param>
    /// <param name="substitutions">What to write for some parameters in every formula, such as 1 for a share that is 1.</param>
    /// <param name="keepsTime">Whether to leave the time, the inputs and what events change as they are written.</param>
    public FrozenModel(Model model, IReadOnlyList<Substitution> substitutions, bool keepsTime = false)
    {
        (Model, Substitutions, State) = (model, substitutions, model.State);
        flat = model.Lean;
        replacements = substitutions.ToDictionary(each => each.Parameter, each => each.Value);
        Initial = [.. model.Compartments.Select(compartment => compartment.Initial.Substitute(replacements))];
        if (!keepsTime)
        {
            FixTheTime();
        }

        freezer = new Rewriter(
            (node, self) =>
                node switch
                {
                    Symbol symbol => replacements.GetValueOrDefault(symbol),
                    Call { Function: Function.If } when !keepsTime && node.Operands[0].Rank == Ranks.Time => Scheduled(
                        node,
                        self
                    ),
                    _ => null,
                }
        );
    }

    public Model Model { get; }

    public IReadOnlyList<Substitution> Substitutions { get; }

    /// <summary>The substitutions as conditions on the parameters.</summary>
    public List<Expr> Given => [.. Substitutions.Select(each => each.Equation)];

    /// <summary>Whether the values chose the branch of a switch on time.</summary>
    public bool HasChosenBranch { get; private set; }

    /// <summary>
    /// That no further event is due at the start. Formulas need this too, though it fails only at single values.
    /// </summary>
    public List<Expr> Provisos { get; } = [];

    public ImmutableArray<Symbol> State { get; }

    public ImmutableArray<Expr> Initial { get; private set; }

    /// <summary>The rates of change, grouped as the model has them.</summary>
    public ImmutableArray<Expr> WrittenDerivatives => field.IsDefault ? field = [.. flat.Derivatives.Select(Freeze)] : field;

    /// <summary>The rates of change, off any common denominator, so that conserved totals show term by term.</summary>
    public ImmutableArray<Expr> Derivatives => field.IsDefault ? field = [.. WrittenDerivatives.Select(Quotients.Cancel)] : field;

    /// <summary>The flows that can run, with their rates as they stand.</summary>
    public FlowNetwork Network =>
        field ??= new FlowNetwork(State, [.. flat.Flows.SelectMany(Frozen).Where(flow => !flow.Rate.IsZero)]);

    public Expr Freeze(Expr expression)
    {
        var frozen = replacements.Count == 0 ? flat.Expand(expression) : freezer.Rewrite(flat.Expand(expression));
        return Substitutions.Count == 0 || Model.IsLarge ? frozen : WithoutCancellingTerms(frozen);
    }

    /// <summary>A formula that is frozen already, with the substitutions made in it.</summary>
    public Expr Specialise(Expr formula) =>
        formula.Substitute(Substitutions.ToDictionary(each => each.Parameter, each => each.Value));

    /// <summary>The expression with numbers in place of the parameters.</summary>
    public Expr Numeric(Expr expression) => Model.Values.Exact(expression);

    /// <summary>The value of an expression over the parameters.</summary>
    public double ValueOf(Expr expression) => Model.Values.ValueOf(expression);

    public double InitialSize(Symbol compartment) => ValueOf(Initial[compartment.Index()]);

    /// <summary>The value of an expression over the parameters and the compartments.</summary>
    public double ValueAt(Expr expression, ReadOnlySpan<double> state) => ValuesAt([expression], state)[0];

    public double[] ValuesAt(IEnumerable<Expr> expressions, ReadOnlySpan<double> state) =>
        new Evaluator(State, [.. expressions.Select(Numeric)]).Evaluate(state);

    /// <summary>Whether the terms of an expression cancel at a state, as far as the solvers' tolerances can show.</summary>
    public bool CancelsAt(Expr expression, ReadOnlySpan<double> state)
    {
        var terms = ValuesAt(Expansion.Split(expression, Ranks.FirstCompartment).Select(term => term.Value), state);
        return Math.Abs(terms.Sum()) <= 1e-8 * Vectors.Largest(terms);
    }

    // With 1 - p for q, the rate γ - p*γ - q*γ is zero only once it is multiplied out.
    private static Expr WithoutCancellingTerms(Expr rate) =>
        Expansion.Gather(rate) is var gathered && gathered.Symbols.Length < rate.Symbols.Length ? gathered : rate;

    // The net rate β*S*I - ρ*I of a reversible reaction is two flows, as it is when it stands in equations.
    private IEnumerable<FrozenFlow> Frozen(Flow flow)
    {
        var rate = Freeze(flow.Rate);
        var mayReverse = flow is { Source: not null, Target: not null } && rate.Factors.Any(IsDifference);
        var back = mayReverse ? -new Vanishing(symbol => symbol == flow.Source).Apply(rate) : Expr.Zero;
        return Signs.Of(back) > 0 && Vanishing.Vanishes(back, flow.Target!)
            ?
            [
                new FrozenFlow(flow, Expansion.Gather(rate + back)),
                new FrozenFlow(flow with { Source = flow.Target, Target = flow.Source, Role = FlowRole.Inferred }, back),
            ]
            : [new FrozenFlow(flow, rate)];

        static bool IsDifference(Expr factor) =>
            factor is Sum && factor.HasCompartment() && factor.Terms.Any(term => term.Coefficient.Sign < 0);
    }

    // A short condition stays, and keeps the formulas true for all values. A whole timetable would bury them.
    private Expr? Scheduled(Expr choice, Rewriter self)
    {
        var condition = self.Rewrite(choice.Operands[0]);
        if (condition.Size <= LongestKeptCondition || double.IsNaN(ValueOf(condition)))
        {
            return null;
        }

        HasChosenBranch = true;
        return self.Rewrite(choice.Operands[ValueOf(condition) != 0 ? 1 : 2]);
    }

    private void FixTheTime()
    {
        if (!Model.Structure.ChangesWithTime && Model.Structure.StatedDfe.IsEmpty)
        {
            return;
        }

        var start = ValueOf(Model.StartTime);
        replacements[Model.Time] = Model.StartTime;
        foreach (var input in Model.Inputs)
        {
            replacements[input.Symbol] = Expr.Number(Rational.FromDouble(input.Series.At(start)));
        }

        foreach (var rule in Model.Structure.Events.Where(rule => rule.IsTimed))
        {
            var time = flat.Expand(rule.Trigger);
            if (rule.IsDueAtStart(Model))
            {
                HasChosenBranch |= !(time - Model.StartTime).IsZero;
                Apply(rule);
            }
            else if (time - Model.StartTime is not Constant && rule.Repeats is not { First: > 0 })
            {
                Provisos.Add(Expr.Apply(Function.NotEqual, time, Model.StartTime));
            }
        }
    }

    // An event at the very start has happened before the first step of a run, so it has happened here too.
    private void Apply(EventRule rule)
    {
        var before = Rewriter.Substituting(replacements.Concat(State.Zip(Initial, KeyValuePair.Create)).ToDictionary());
        var initial = Initial.ToBuilder();
        foreach (var (target, value, _) in MoveFormulas.Assignments(rule).SelectMany(flat.CellsOf))
        {
            if (target.HasCompartment())
            {
                initial[target.Index()] = before.Rewrite(flat.Expand(value));
            }
            else
            {
                replacements[target] = before.Rewrite(flat.Expand(value));
            }
        }

        Initial = initial.ToImmutable();
    }
}
