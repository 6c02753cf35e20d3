namespace EpiLang.Language;

/// <summary>Derives the model that a solver is given: one with the same solution, which keeps its accuracy in a trough.</summary>
internal sealed class AccurateModel
{
    private readonly Model model;
    private readonly List<ImplicitCompartment> added;
    private readonly Dictionary<Expr, Symbol> symbols;
    private readonly Rewriter naming;
    private readonly Rewriter asElements;

    private AccurateModel(Model model, List<ImplicitCompartment> added)
    {
        (this.model, this.added, asElements) = (model, added, model.Structure.Scope.CellsToElements());
        symbols = added.Index().ToDictionary(each => each.Item.Difference, each => SymbolFor(each.Item.Difference, each.Index));
        naming = ImplicitCompartment.Naming(symbols);
    }

    /// <summary>
    /// The model with each <see cref="ImplicitCompartment"/> as a compartment after its own, and with relative accuracy for what some
    /// outputs divide by or take the logarithm of. It is the very same model if it needs neither.
    /// </summary>
    public static Model Of(Model model, IEnumerable<Expr> outputs)
    {
        var added = ImplicitCompartment.AllIn(model);
        var explicitOne = added.Count == 0 ? model : new AccurateModel(model, added).Build();
        var delicate = RenewableCompartments.DelicateIn(explicitOne.Structure, outputs).ToList();
        return delicate.Count == 0 || !delicate.Except(RenewableCompartments.Of(explicitOne.Structure)).Any()
            ? explicitOne
            : new Model(
                explicitOne.Structure with
                {
                    Delicate = [.. explicitOne.Structure.Delicate, .. delicate],
                },
                explicitOne.Values
            );
    }

    /// <summary>Writes a derived model's own compartments for the differences that they stand for.</summary>
    /// <param name="accurate">The derived model.</param>
    /// <param name="renamed">How the expressions have their compartments written.</param>
    public static Rewriter Naming(Model accurate, Func<Expr, Expr> renamed) =>
        ImplicitCompartment.Naming(
            accurate
                .Compartments.Where(each => each.Definition is not null)
                .ToDictionary(each => renamed(each.Definition!), each => (Symbol)renamed(each.Symbol))
        );

    // No model can declare a name in brackets. Square ones would make it a cell.
    private Symbol SymbolFor(Expr difference, int number) =>
        Symbol.Named($"({difference})".Replace('[', '(').Replace(']', ')'), Ranks.FirstCompartment + model.State.Length + number);

    private Model Build()
    {
        var (structure, span) = (model.Structure, model.Compartments[added[0].Difference.Compartments().First().Index()].Span);
        var initial = model.Compartments.ToDictionary(each => each.Symbol, each => each.Initial);
        var compartments = symbols.Select(pair => new Compartment(pair.Value, pair.Key.Substitute(initial), null, span)
        {
            Definition = pair.Key,
        });
        var flows = structure.Flows.SelectMany(model.Flat.FlowsOf).Select(AsRule);
        var final = added.ToDictionary(each => each.Placeholder, each => (Expr)symbols[each.Difference]);
        var inflows = added.Select(each => new FlowRule(
            [],
            null,
            final[each.Placeholder],
            asElements.Rewrite(each.Rate.Substitute(final)),
            null,
            FlowRole.Transition,
            span
        ));

        // An event may take a difference below zero, as by lowering a carrying capacity.
        var families = symbols
            .Values.Select(each => new Family(DeclarationKind.Compartment, each, [], span) { IsSigned = true })
            .ToList();
        var extended = structure with
        {
            Scope = structure.Scope.With(families),
            Delicate = [.. families],
            Flows = [.. flows, .. inflows],
            Equations = [.. structure.Equations.SelectMany(model.Flat.CellsOf).Select(AsRule)],
            Events = [.. structure.Events.Select(KeepingInStep)],
        };
        return new Model(extended, new Valuation(model.Parameters, [.. model.Compartments, .. compartments]));
    }

    private Expr Named(Expr expression) => asElements.Rewrite(naming.Rewrite(model.Expand(expression)));

    private Expr? End(Symbol? cell) => cell is null ? null : asElements.Rewrite(cell);

    private FlowRule AsRule(Flow flow) =>
        new([], End(flow.Source), End(flow.Target), Named(flow.Rate), null, flow.Role, flow.Span);

    private CellRule AsRule(Setting setting) => new([], End(setting.Target)!, Named(setting.Value), setting.Span!);

    // Only the change is added, so an event that leaves a difference as it is does not round it.
    private EventRule KeepingInStep(EventRule rule)
    {
        var after = MoveFormulas
            .Assignments(rule)
            .SelectMany(model.Flat.CellsOf)
            .ToDictionary(each => each.Target, each => model.Expand(each.Value));
        var changes = symbols
            .Select(pair => (Symbol: pair.Value, Change: Expansion.Gather(pair.Key.Substitute(after) - pair.Key)))
            .Where(each => !each.Change.IsZero)
            .Select(each => new CellRule([], each.Symbol, each.Symbol + Named(each.Change), rule.Span));
        return rule with
        {
            Trigger = rule.IsTimed ? rule.Trigger : Named(rule.Trigger),
            Assignments = [.. rule.Assignments, .. changes],
        };
    }
}
