namespace EpiLang.Language;

/// <summary>
/// Warns of a loop around an event whose rounds happen at one instant, where a later round reads what an earlier one has changed.
/// </summary>
internal static class Cascades
{
    public static List<Diagnostic> Warnings(Model model, IEnumerable<EventSyntax> events)
    {
        var rules = model.Structure.Events.ToLookup(rule => rule.Span);
        return [.. events.Select(syntax => Examine(model, syntax, rules[syntax.Span])).OfType<Diagnostic>()];
    }

    private static Diagnostic? Examine(Model model, EventSyntax syntax, IEnumerable<EventRule> rules)
    {
        var inTiming = syntax.Timing.SelectMany(each => each.Descendants).OfType<ReferenceSyntax>().ToList();
        var loops = syntax.Loops.Where(loop => !inTiming.Exists(name => name.Plain == loop.Variable.Text)).ToList();
        try
        {
            var instants = loops.Count == 0 ? [] : rules.GroupBy(rule => (rule.Trigger, rule.Repeats)).ToList();
            return instants.Select(rounds => PassedOn(model, rounds)).OfType<Symbol>().FirstOrDefault() is { } cell
                ? EventErrors.Cascade(syntax.Span, cell, AsOneEvent(syntax, loops))
                : null;
        }
        catch (Exception exception) when (exception is ModelException or BudgetExceededException)
        {
            // A model that is too large to write out still runs.
            return null;
        }
    }

    /// <summary>A cell that a round reads after an earlier one has changed it.</summary>
    private static Symbol? PassedOn(Model model, IEnumerable<EventRule> rounds)
    {
        var changed = new HashSet<Symbol>();
        foreach (var round in rounds)
        {
            var assignments = round.Assignments.SelectMany(model.Flat.CellsOf).ToList();
            var flows = round.Moves.SelectMany(move => model.Flat.FlowsOf(move.Flow)).ToList();
            List<Symbol> assigned = [.. assignments.Select(each => each.Target)];
            List<Symbol> sources = [.. flows.Select(flow => flow.Source).OfType<Symbol>()];
            var values = assignments.Select(each => each.Value).Concat(flows.Select(flow => flow.Rate));

            // A running total, which each round assigns to, is meant to be passed on.
            var read = values.SelectMany(value => model.Expand(value).Symbols).Concat(sources).Except(assigned);
            if (read.FirstOrDefault(changed.Contains) is { } cell)
            {
                return cell;
            }

            changed.UnionWith([.. assigned, .. sources, .. flows.Select(flow => flow.Target).OfType<Symbol>()]);
        }

        return null;
    }

    private static string AsOneEvent(EventSyntax syntax, List<LoopSyntax> loops)
    {
        var isFlat = syntax.Entries.All(entry => entry.Loops.IsEmpty);
        var body = isFlat ? string.Join(", ", syntax.Entries.Select(entry => entry.Span.Text)) : "…";
        var text = $"{syntax.Span.Text} for {string.Join(", ", loops.Select(loop => loop.Span.Text))} {{ {body} }} }}";
        return text.Contains('\n') ? string.Join(' ', text.Split('\n').Select(line => line.Split('#')[0].Trim())) : text;
    }
}
