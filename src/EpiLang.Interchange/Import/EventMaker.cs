namespace EpiLang.Interchange;

/// <summary>An <c>at</c> with its time, or a <c>when</c> with its condition.</summary>
internal sealed record DraftEvent(bool IsTimed, Expr Trigger, ImmutableArray<Change> Assignments, string? Remark)
{
    /// <summary>For an <c>every</c>, all its times.</summary>
    public Repetition? Repeats { get; init; }
}

/// <summary>Turns SBML's events into <c>at</c> and <c>when</c>, and refuses those that would then act differently.</summary>
internal sealed class EventMaker(ReactionSystem system, Roles roles, SbmlDocument document)
{
    public List<DraftEvent> Make()
    {
        foreach (var late in system.Events.Where(each => roles.Varies(each.Delay) || roles.ValueOf(each.Delay) != 0))
        {
            throw document.Unsupported(late.Origin.Child("delay")!, "an event with a delay", "make the later time its trigger");
        }

        var events = new Simultaneity(system, roles, document).InOrder(FiresAtStart);
        return [.. events.SelectMany(Translate)];
    }

    private bool FiresAtStart(SbmlEvent each) => each.CanFireAtStart && roles.ValueOf(each.Trigger) != 0;

    private IEnumerable<DraftEvent> Translate(SbmlEvent each)
    {
        if (each.Repeats?.Times is { } times)
        {
            var first = times.Origin + times.First * times.Period;
            return [new DraftEvent(IsTimed: true, first, each.Assignments, each.Name) { Repeats = times }];
        }

        var isInstant = each.Trigger is Call { Function: Function.Equal };
        if (TimeOf(each.Trigger) is { } time)
        {
            var ahead = roles.ValueOf(time) - system.StartTime.ToDouble();
            if (ahead > 0 || (ahead == 0 && each.CanFireAtStart))
            {
                return [new DraftEvent(IsTimed: true, time, each.Assignments, each.Name)];
            }

            if (isInstant)
            {
                return [];
            }
        }

        var condition = MathOperators.IsCondition(system.Rules.WriteOut(each.Trigger))
            ? each.Trigger
            : MathOperators.Truth(each.Trigger);
        if (Expr.Subexpressions([system.Rules.WriteOut(condition)]).Exists(HoldsForAnInstant))
        {
            throw document.Unsupported(each.Origin, "a trigger that holds only for an instant", "compare with `geq` or `leq`");
        }

        var atStart = new DraftEvent(
            IsTimed: true,
            system.StartTime,
            each.Assignments,
            $"{each.Name}, as it is due at the start".TrimStart(',', ' ')
        );
        var later = new DraftEvent(IsTimed: false, condition, each.Assignments, each.Name);
        return
        [
            .. FiresAtStart(each) ? [atStart] : Array.Empty<DraftEvent>(),
            .. roles.Varies(condition) ? [later] : Array.Empty<DraftEvent>(),
        ];
    }

    /// <summary>The fixed time at which a trigger such as <c>t >= 30</c> or <c>t == 30</c> turns true.</summary>
    private Expr? TimeOf(Expr trigger)
    {
        IEnumerable<Expr> passed = trigger is not Call { Operands: [var left, var right] } call
            ? []
            : call.Function switch
            {
                Function.GreaterOrEqual => [left - right],
                Function.LessOrEqual => [right - left],
                Function.Equal => [left - right, right - left],
                _ => [],
            };
        return passed.Select(span => Model.Time - span).FirstOrDefault(time => !roles.Varies(time));
    }

    private bool HoldsForAnInstant(Expr node) =>
        node is Call { Function: Function.Equal or Function.NotEqual } && node.Operands.Any(MovesSmoothly);

    private bool MovesSmoothly(Expr node) =>
        node switch
        {
            Symbol => roles.IsContinuous(node),
            Call { Function: Function.Floor or Function.Ceil } => false,
            Call { Function: Function.If } => node.Operands.Skip(1).Any(MovesSmoothly),
            _ => !MathOperators.IsCondition(node) && node.Operands.Any(MovesSmoothly),
        };
}
