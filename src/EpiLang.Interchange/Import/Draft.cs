namespace EpiLang.Interchange;

/// <summary>The part of the file that a declaration goes in.</summary>
internal enum Part
{
    Compartments,
    Parameters,
    Lets,

    /// <summary>Constants that nothing uses. As parameters they would each draw a warning.</summary>
    Spare,
}

internal sealed record DraftDeclaration(Part Part, Variable Variable, Expr? Value, bool IsSigned = false);

/// <summary>The statements of the model that an SBML file becomes.</summary>
internal sealed class Draft
{
    private readonly Roles roles;
    private readonly StartValues starts;
    private readonly HashSet<Symbol> used = [];

    public Draft(ReactionSystem system, SbmlDocument document, NamePool names, bool withOutputs)
    {
        (System, roles) = (system, new Roles(system, document));
        starts = new StartValues(system, roles, names);
        Flows = [.. system.Reactions.SelectMany(new FlowMaker(system).FlowsOf)];
        Events = new EventMaker(system, roles, document).Make();
        Equations =
        [
            .. system.Variables.Where(each => each.Rate is not null).Select(each => new Change(each.Symbol, each.Rate!)),
        ];

        Declarations = Declare(withOutputs);

        // A model needs a compartment, and SBML does not.
        if (!Declarations.Exists(each => each.Part == Part.Compartments))
        {
            var clock = new Variable(Symbol.Named(names.Fresh("elapsed")), document.Model)
            {
                Description = "the time that has passed",
            };
            Declarations.Add(new DraftDeclaration(Part.Compartments, clock, Expr.Zero));
            Equations.Add(new Change(clock.Symbol, Expr.One));
        }
    }

    public ReactionSystem System { get; }

    public List<DraftDeclaration> Declarations { get; }

    public List<DraftFlow> Flows { get; }

    public List<Change> Equations { get; }

    public List<DraftEvent> Events { get; }

    public IEnumerable<KeptFunction> Functions => System.Functions.Kept.Where(function => used.Contains(function.Symbol));

    /// <summary>The parameters with a rate rule that depends on no other state, and that scale the rate of some flow.</summary>
    public IEnumerable<Symbol> Drivers()
    {
        var scaling = Flows
            .Select(flow => flow.Rate)
            .Concat(Equations.Select(equation => equation.Value))
            .SelectMany(rate => Expr.Subexpressions([System.Rules.WriteOut(rate)]))
            .Where(node => node is Product && node.Symbols.Count(roles.IsState) > 1)
            .SelectMany(product => product.Symbols);
        var onTheirOwn = System
            .Variables.Where(each => each is { Rate: not null, Origin.Name.LocalName: "parameter" })
            .Where(each => !System.Rules.WriteOut(each.Rate!).Symbols.Except([each.Symbol]).Any(roles.IsState));
        return onTheirOwn.Select(each => each.Symbol).Intersect(scaling);
    }

    public Expr WithoutAliases(Expr expression) => starts.WithoutAliases(expression);

    private List<DraftDeclaration> Declare(bool withOutputs)
    {
        var variables = System
            .Variables.SelectMany(each => new[] { starts.ParameterFor(each.Symbol), each })
            .OfType<Variable>()
            .Where(each => each.Need != Need.Alias)
            .ToList();
        var asked = variables.FindAll(each => each.Need == Need.Always || (withOutputs && each.Need == Need.IfUsedOrAsked));
        MarkUsed(variables, asked);

        var signed = new SignedStates(System, roles).Find();
        var declared = variables.Intersect(asked.Concat(variables.Where(each => used.Contains(each.Symbol))));
        return
        [
            .. declared.Select(each => new DraftDeclaration(
                PartOf(each),
                each,
                DeclaredValue(each),
                signed.Contains(each.Symbol)
            )),
        ];
    }

    private Expr? ValueOf(Variable variable) =>
        variable.Rule is { } rule && roles.Varies(rule) ? WithoutAliases(rule) : starts.Of(variable.Symbol);

    private Expr? DeclaredValue(Variable variable) =>
        variable.Rule is null && starts.ParameterFor(variable.Symbol) is { } start && used.Contains(start.Symbol)
            ? start.Symbol
            : ValueOf(variable);

    private Part PartOf(Variable variable) =>
        variable.Symbol switch
        {
            var symbol when roles.IsState(symbol) => Part.Compartments,
            var symbol when roles.Varies(symbol) => variable.Rule is null ? Part.Parameters : Part.Lets,
            var symbol when !used.Contains(symbol) && ValueOf(variable) is not null => Part.Spare,
            var symbol => roles.IsUnbounded(symbol) ? Part.Lets : Part.Parameters,
        };

    private void MarkUsed(List<Variable> variables, List<Variable> asked)
    {
        var values = variables.ToDictionary(each => each.Symbol, ValueOf);
        foreach (var function in System.Functions.Kept)
        {
            values[function.Symbol] = Expr.Add(function.Body.Symbols.Except(function.Variables));
        }

        // A compartment without an initial value needs a parameter to stand for it, or it would start at 0.
        var unset = variables.Where(each => roles.IsState(each.Symbol) && values[each.Symbol] is null);
        var pending = new Stack<Expr?>([
            .. asked.Select(ValueOf),
            .. unset.Select(each => starts.ParameterFor(each.Symbol)!.Symbol),
            .. Flows.Select(flow => flow.Rate),
            .. Events.SelectMany(each => each.Repeats?.Expressions ?? [each.Trigger]),
            .. Events
                .SelectMany(each => each.Assignments)
                .Concat([.. Equations, .. System.Outputs, .. System.StatedDfe])
                .Select(change => change.Value),
        ]);
        while (pending.TryPop(out var value))
        {
            foreach (var symbol in WithoutAliases(value ?? Expr.Zero).Symbols.Where(used.Add))
            {
                pending.Push(values.GetValueOrDefault(symbol));
            }
        }
    }
}
