namespace EpiLang.Language;

/// <summary>Binds <c>at</c> and <c>when</c>. An event inside a loop becomes one event for each round.</summary>
internal sealed class EventBinder(DeclarationBinder declarations, List<Diagnostic> diagnostics)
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
            var rules = syntax
                .Triggers.Select(trigger => BindTrigger(syntax, trigger))
                .OfType<Expr>()
                .Select(trigger => new EventRule(syntax.IsTimed, trigger, assignments, syntax.Span))
                .ToList();
            var wasWithin = count <= Limits.Events;
            count += Subscripts.Counters.Aggregate((double)rules.Count, (product, counter) => product * counter.Count);
            if (count > Limits.Events)
            {
                diagnostics.AddRange(
                    wasWithin
                        ? [StrataErrors.PastLimit(syntax.Span, "events", Limits.Events, "give what changes often as an `input`")]
                        : []
                );
                return null;
            }

            rules = Subscripts.Counters.Aggregate(rules, (all, counter) =>
                [
                    .. all.SelectMany(rule =>
                        Enumerable.Range(counter.First, counter.Count).Select(value => At(rule, counter, value))
                    ),
                ]
            );
            rules.Take(1).ToList().ForEach(CheckTargets);
            return rules;
        }) ?? [];

    private static EventRule At(EventRule rule, Counter counter, int value)
    {
        var fix = new Rewriter((node, _) =>
            node == counter ? value
            : node.IsIndexed ? null
            : node
        );
        var assignments = rule.Assignments.Select(each =>
            each with
            {
                Cell = fix.Rewrite(each.Cell),
                Value = fix.Rewrite(each.Value),
            }
        );
        return rule with { Trigger = fix.Rewrite(rule.Trigger), Assignments = [.. assignments] };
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
            diagnostics.Add(
                BindingErrors.Misplaced(
                    varying.Span,
                    $"`{varying.Text}`, which changes with time,",
                    "`at` takes a time, as in `at 30`; for a condition, write `when`"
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
}
