namespace EpiLang.Language;

/// <summary>
/// Finds the periods, shares and amounts that no event can have: beforehand where the values tell, or after a failed run.
/// </summary>
internal static class EventChecks
{
    // As much as the runtime allows for rounding.
    private const double Slack = 1e-9;

    /// <summary>The errors that the model's present values make certain.</summary>
    public static List<Diagnostic> Errors(Model model)
    {
        var rules = model.Structure.Events.Where(rule => rule.Repeats is not null || !rule.Moves.IsEmpty).ToList();
        if (rules.Count == 0)
        {
            return [];
        }

        var changing = model.Structure.EventTargets;
        bool IsFixed(Expr value) =>
            model.Structure.Uses([value]).Select(model.Structure.Scope.FamilyOf).All(family =>
                family is { Kind: DeclarationKind.Parameter or DeclarationKind.Let } && !changing.Contains(family)
            );

        var found = rules.Select(rule =>
            ChangedTimetable(model.Structure, rule, changing)
            ?? (rule.Repeats is { } times ? Fixed(model, rule, times) : null)
            ?? Impossible(Fixed(model, rule.Moves.Where(move => IsFixed(move.Flow.Rate))), time: null)
        );
        return [.. found.OfType<Diagnostic>().DistinctBy(diagnostic => diagnostic.Span)];
    }

    /// <summary>The model itself.</summary>
    /// <exception cref="ModelException">It has such errors.</exception>
    public static Model Passed(Model model) => Errors(model) is [_, ..] errors ? throw new ModelException([.. errors]) : model;

    /// <summary>Why an event failed at a moment of a run.</summary>
    public static Diagnostic Explain(Model model, int position, double t, double[] state, double[] parameters)
    {
        double[] Evaluate(IEnumerable<Expr> values) =>
            new ModelEvaluator(model, [.. values.Select(model.Expand)], []).Evaluate(t, state, parameters);

        var rule = model.Structure.Events[position];
        var timing = Evaluate(rule.Repeats?.Expressions ?? []);
        if (timing.Length > 0 && Timetable(rule, timing) is { } broken)
        {
            return broken;
        }

        var flows = rule
            .Moves.SelectMany(move => model.Flat.FlowsOf(move.Flow).Select(flow => (Flow: flow, move.IsShare)))
            .Where(each => each.Flow.Source is not { } source || !(state[source.Index()] <= 0))
            .ToList();
        var values = Evaluate(flows.Select(each => each.Flow.Rate));
        var moves = flows.Zip(values, (each, value) => new Move(each.Flow, each.IsShare, value));
        return Impossible(moves, t) ?? EventErrors.ImpossibleMove(rule.Span, "a flow of this event has no possible value", t);
    }

    /// <summary>Warns of each <c>every</c> that ends before its first time.</summary>
    public static IEnumerable<Diagnostic> NeverDue(Model model) =>
        model
            .Structure.Events.Where(rule => rule.Repeats is { } times && model.ValueOf(times.Last) < times.First)
            .DistinctBy(rule => rule.Span)
            .Select(rule =>
                EventErrors.NeverDue(rule.Span, model.ValueOf(rule.Trigger) ?? 0, model.ValueOf(rule.Repeats!.To!) ?? 0)
            );

    private static Diagnostic? ChangedTimetable(ModelStructure structure, EventRule rule, HashSet<Family> changing) =>
        rule.Repeats is not null && structure.Uses(rule.Timing) is var used
        && changing.FirstOrDefault(family => used.Contains(family.Symbol)) is { } changed
            ? EventErrors.ChangedTimetable(rule.Span, changed.Name)
            : null;

    private static Diagnostic? Fixed(Model model, EventRule rule, Repetition times) =>
        model.MissingIn(times.Expressions).IsEmpty
            ? Timetable(rule, [.. times.Expressions.Select(each => model.ValueOf(each) ?? double.NaN)])
            : null;

    // A value that is missing is reported elsewhere, and one that is 0/0 does no harm in an empty group.
    private static IEnumerable<Move> Fixed(Model model, IEnumerable<MoveRule> rules) =>
        rules
            .SelectMany(rule =>
                model.Flat.FlowsOf(rule.Flow).Select(flow => new Move(flow, rule.IsShare, model.ValueOf(flow.Rate) ?? double.NaN))
            )
            .Where(move => !double.IsNaN(move.Value));

    private static Diagnostic? Timetable(EventRule rule, double[] values) =>
        !Array.TrueForAll(values, double.IsFinite) ? BindingErrors.NoFiniteValue(rule.Span, "a time of this `every`")
        : values[0] <= 0 ? EventErrors.PeriodNotPositive(rule.Span, values[0])
        : null;

    private static Diagnostic? Impossible(IEnumerable<Move> moves, double? time)
    {
        var claimed = new Dictionary<Symbol, double>();
        foreach (var (flow, isShare, value) in moves)
        {
            var total = isShare ? claimed[flow.Source!] = claimed.GetValueOrDefault(flow.Source!) + Math.Max(value, 0) : 0;
            var subject = $"the {(isShare ? "share" : "amount")} that `{flow.Arrow}` moves";
            var problem =
                !double.IsFinite(value) ? $"{subject} has no finite value"
                : value < -Slack || (isShare && value > 1 + Slack) ? $"{subject} is {Prose.Number(value)}"
                : total > 1 + Slack ? $"the shares that leave `{flow.Source}` add up to {Prose.Number(total)}"
                : null;
            if (problem is not null)
            {
                return EventErrors.ImpossibleMove(flow.Span, problem, time);
            }
        }

        return null;
    }

    private sealed record Move(Flow Flow, bool IsShare, double Value);
}
