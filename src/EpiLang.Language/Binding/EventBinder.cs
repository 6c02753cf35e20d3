namespace EpiLang.Language;

/// <summary>Binds <c>at</c>, <c>when</c> and <c>every</c>. An event inside a loop becomes one event for each round.</summary>
/// <param name="declarations">The model's names.</param>
/// <param name="flows">Binds the flows inside events, whose names are distinct from those of all others.</param>
/// <param name="start">The start of the span.</param>
/// <param name="diagnostics">Where messages go.</param>
internal sealed class EventBinder(DeclarationBinder declarations, FlowBinder flows, Expr start, List<Diagnostic> diagnostics)
{
    private double count;

    private SubscriptBinder Subscripts => declarations.Expressions.Subscripts;

    public List<EventRule> Bind(EventSyntax syntax) => Subscripts.Within(syntax.Loops, () =>
        {
            diagnostics.AddRange(
                syntax
                    .Entries.OfType<ExpectationSyntax>()
                    .Select(line => BindingErrors.Misplaced(line.Span, "an expectation", "move it out of the event"))
            );
            var assignments = syntax.Entries.OfType<AssignmentSyntax>().Select(Bind).OfType<CellRule>().ToImmutableArray();
            var moves = syntax.Entries.OfType<FlowSyntax>().SelectMany(flows.BindMove).ToImmutableArray();
            var rules = BindHeader(syntax).ConvertAll(rule => rule with { Assignments = assignments, Moves = moves });
            if (!IsWithinLimit(rules.Count, syntax.Span))
            {
                return null;
            }

            rules = [.. rules.SelectMany(rule => Round.AllOf(Subscripts.Counters).Select(round => round.Of(rule)))];
            rules.Take(1).ToList().ForEach(CheckTargets);
            diagnostics.AddRange(rules.Select(AssignedAndMoved).OfType<Diagnostic>().Take(1));
            return rules;
        }) ?? [];

    private bool IsWithinLimit(int perRound, TextSpan span)
    {
        const string Fix = "write `every` for what repeats, or give what changes often as an `input`";
        var wasWithin = count <= Limits.Events;
        count += Subscripts.Counters.Aggregate((double)perRound, (product, counter) => product * counter.Count);
        if (wasWithin && count > Limits.Events)
        {
            diagnostics.Add(StrataErrors.PastLimit(span, "events", Limits.Events, Fix));
        }

        return count <= Limits.Events;
    }

    /// <summary>An event that does nothing for each time or condition that has no errors.</summary>
    private List<EventRule> BindHeader(EventSyntax syntax)
    {
        var values = syntax.Timing.Select(each => BindTrigger(syntax, each)).ToList();
        if (!syntax.Repeats)
        {
            return [.. values.OfType<Expr>().Select(trigger => new EventRule(syntax.IsTimed, trigger, [], syntax.Span))];
        }

        if (values.Contains(null))
        {
            return [];
        }

        var origin = syntax.From is null ? declarations.Names.Scope.CellsToElements().Rewrite(start) : values[1]!;
        var times = new Repetition(values[0]!, origin, First: syntax.From is null ? 1 : 0, syntax.To is null ? null : values[^1]);
        return [new EventRule(IsTimed: true, origin + times.First * times.Period, [], syntax.Span) { Repeats = times }];
    }

    private Expr? BindTrigger(EventSyntax syntax, ExpressionSyntax trigger)
    {
        var value = declarations.Expressions.Bind(trigger);
        if (value is null || declarations.Lets.IsBroken(value))
        {
            return null;
        }

        if (
            syntax.IsTimed
            && declarations.Expressions.FindName(trigger, symbol => declarations.Lets.Reach(symbol) > Ranks.Parameter)
                is { } varying
        )
        {
            var form = syntax.Repeats ? "`every` takes fixed times, as in `every 7 from 10`" : "`at` takes a time, as in `at 30`";
            diagnostics.Add(
                BindingErrors.Misplaced(
                    varying.Span,
                    $"`{varying.Text}`, which changes with time,",
                    $"{form}; for a condition, write `when`"
                )
            );
        }
        else if (
            !syntax.IsTimed
            && declarations.Values.ExpandFirst(Subscripts.Counters, value) is var condition
            && !IsCondition(condition)
        )
        {
            diagnostics.Add(
                BindingErrors.Misplaced(
                    trigger.Span,
                    "what is not a condition, or can hold only for an instant,",
                    "compare with `>`, `>=`, `<` or `<=`; for a time, write `at`"
                )
            );
        }

        return value;
    }

    private static bool IsCondition(Expr condition) =>
        condition switch
        {
            Call { Function: Function.Equal } => condition.Operands.All(side =>
                side.Rank == Ranks.Parameter || side is Call { Function: Function.Floor or Function.Ceil }
            ),
            Call call => call.Function.IsCondition() || call.Function == Function.If,
            _ => condition is Constant && (condition.IsZero || condition == Expr.One),
        };

    private CellRule? Bind(AssignmentSyntax syntax)
    {
        var family = declarations.Names.ResolveSettable(syntax.Target.Name);
        var rule = declarations.Values.Assignment(syntax, family, allowsLiterals: false);
        var dependant =
            family?.Kind == DeclarationKind.Parameter
                ? declarations.Parameters.FirstOrDefault(parameter =>
                    parameter.Value is { Symbols.IsEmpty: false } value && value.Symbols.Any(family.Cells.Contains)
                )
                : null;
        diagnostics.AddRange(dependant is null ? [] : [Warnings.DoesNotFollow(syntax.Target.Name.Span, dependant.Name)]);
        return rule is null || declarations.Lets.IsBroken(rule.Value) ? null : rule;
    }

    // The assignments are simultaneous, so two to one cell would have no order.
    private void CheckTargets(EventRule rule)
    {
        var first = new Dictionary<Symbol, TextSpan>();
        foreach (var assignment in rule.Assignments)
        {
            if (
                declarations
                    .Values.SettingsOf(assignment with { Value = Expr.Zero })
                    .Find(cell => !first.TryAdd(cell.Target, assignment.Span)) is
                { Target: var again }
            )
            {
                diagnostics.Add(BindingErrors.Duplicate(assignment.Span, $"the new value of `{again}`", first[again]));
            }
        }
    }

    // Nor would an assignment and a flow.
    private Diagnostic? AssignedAndMoved(EventRule rule)
    {
        if (rule.Moves.IsEmpty || rule.Assignments.IsEmpty)
        {
            return null;
        }

        List<Setting> Cells(ImmutableArray<Counter> counters, Expr? cell, TextSpan span) =>
            cell is null
                ? []
                : declarations.Values.SettingsOf(new CellRule([.. counters.Intersect(Counter.FreeIn(cell))], cell, 0, span));

        var moved = rule
            .Moves.Select(move => move.Flow)
            .SelectMany(flow => new[] { flow.Source, flow.Target }.SelectMany(end => Cells(flow.Counters, end, flow.Span)))
            .ToLookup(cell => cell.Target, cell => cell.Span!);
        return rule
            .Assignments.SelectMany(each => Cells(each.Counters, each.Cell, each.Span))
            .Where(cell => moved.Contains(cell.Target))
            .Select(cell => EventErrors.AssignedAndMoved(cell.Span!, cell.Target, moved[cell.Target].First()))
            .FirstOrDefault();
    }
}
