namespace EpiLang.CodeGen;

/// <summary>
/// A model together with its forward sensitivity equations, as one more model to compile. For each direction in the space of the
/// parameters, each name that can change gets a twin that holds its derivative, and each rule a twin that is its derivative. Loops
/// stay loops. The directions themselves are the values of the parameters' twins, and so are set at run time.
/// </summary>
internal sealed class TangentModel
{
    private readonly Model original;
    private readonly List<Dictionary<Family, Family>> twins = [];
    private readonly List<Differentiator> differentiators = [];

    /// <param name="model">The model.</param>
    /// <param name="directions">For each direction, the names of the parameters that change along it.</param>
    public TangentModel(Model model, IReadOnlyList<IReadOnlySet<Family>> directions)
    {
        original = model;
        var structure = model.Structure;
        foreach (var (j, moving) in directions.Index())
        {
            var changing = structure.Scope.All.Where(family =>
                family.Kind is DeclarationKind.Compartment or DeclarationKind.Let
                || moving.Contains(family)
                || structure.EventTargets.Contains(family)
            );
            twins.Add(changing.ToDictionary(family => family, family => Twin(family, j)));
            differentiators.Add(new Differentiator(node => !node.Symbols.IsEmpty, node => TwinOf(node, j) ?? Expr.Zero));
        }

        var added = twins.SelectMany(direction => direction.Values).ToLookup(family => family.Kind);
        var values = new Valuation(
            [
                .. model.Parameters,
                .. added[DeclarationKind.Parameter]
                    .SelectMany(family => family.Cells.Select(cell => new Parameter(cell, Expr.Zero, null, null, family.Span))),
            ],
            [
                .. model.Compartments,
                .. added[DeclarationKind.Compartment]
                    .SelectMany(family => family.Cells.Select(cell => new Compartment(cell, Expr.Zero, null, family.Span))),
            ]
        );
        Model = new Model(Extended(structure), values);
    }

    /// <summary>Its parameters and compartments are the original ones, and then the twins of each direction in turn.</summary>
    public Model Model { get; }

    /// <summary>
    /// Whether the equations jump at a moment that changes with these parameters. The twins would miss the effect of that change.
    /// </summary>
    public static bool HasMovingJump(Model model, IReadOnlySet<Family> moving)
    {
        var structure = model.Structure;
        var used = structure.Uses(structure.Dynamics);
        var bodies = structure.Lets.Where(let => used.Contains(let.Family.Symbol)).Select(let => let.Body);
        var jumps = Expr.Subexpressions(structure.Dynamics.Concat(bodies))
            .Where(node =>
                node is Call { Function: var function }
                && (function.IsComparison() || function is Function.Floor or Function.Ceil or Function.Mod)
            )
            .Concat(structure.Events.SelectMany(rule => rule.Timing));
        return structure
            .Uses(jumps)
            .Select(structure.Scope.FamilyOf)
            .Any(family =>
                family is not null
                && (
                    family.Kind == DeclarationKind.Compartment
                    || moving.Contains(family)
                    || structure.EventTargets.Contains(family)
                )
            );
    }

    /// <summary>What holds the derivative of a name, a cell or an element along a direction; null if it does not change.</summary>
    public Expr? TwinOf(Expr variable, int direction)
    {
        var symbol = (variable as Element)?.Table ?? (Symbol)variable;
        if (original.Structure.Scope.FamilyOf(symbol) is not { } family || !twins[direction].TryGetValue(family, out var twin))
        {
            return null;
        }

        return variable is Element element ? Element.Of(twin.Symbol, element.Subscripts) : twin.Cells[family.OffsetOf(symbol)];
    }

    // No model can declare a name with this sign.
    private Family Twin(Family family, int direction)
    {
        var rank =
            family.Symbol.Rank + (family.Kind == DeclarationKind.Compartment ? (direction + 1) * original.State.Length : 0);
        return new Family(family.Kind, Symbol.Named($"d{direction + 1}°{family.Name}", rank), family.Dimensions, family.Span);
    }

    private ModelStructure Extended(ModelStructure structure)
    {
        IEnumerable<T> WithTwins<T>(ImmutableArray<T> rules, Func<T, int, T> twin) =>
            rules.Concat(Enumerable.Range(0, twins.Count).SelectMany(j => rules.Select(rule => twin(rule, j))));

        Expr? End(Expr? cell, int j) => cell is null ? null : TwinOf(cell, j);
        CellRule OfCell(CellRule rule, int j) =>
            rule with
            {
                Cell = TwinOf(rule.Cell, j)!,
                Value = differentiators[j].Differentiate(rule.Value),
            };

        // The flows of an event go on moving the originals, and the twins are assigned the derivative of what they do.
        EventRule OfEvent(EventRule rule)
        {
            var changes = twins.Count == 0 ? [] : MoveFormulas.Assignments(rule);
            return rule with { Assignments = [.. rule.Assignments, .. WithTwins(changes, OfCell).Skip(changes.Length)] };
        }

        return structure with
        {
            Scope = structure.Scope.With(twins.SelectMany(direction => direction.Values)),
            Lets =
            [
                .. WithTwins(structure.Lets, (let, j) =>
                    let with { Family = twins[j][let.Family], Body = differentiators[j].Differentiate(let.Body) }
                ),
            ],
            Flows =
            [
                .. WithTwins(
                        structure.Flows,
                        (flow, j) =>
                            flow with
                            {
                                Source = End(flow.Source, j),
                                Target = End(flow.Target, j),
                                Rate = differentiators[j].Differentiate(flow.Rate),
                                Label = null,
                            }
                    )
                    .Where(flow => !flow.Rate.IsZero),
            ],
            Equations = [.. WithTwins(structure.Equations, OfCell)],
            Events = [.. structure.Events.Select(OfEvent)],
        };
    }
}
