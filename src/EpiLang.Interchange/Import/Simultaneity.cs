namespace EpiLang.Interchange;

/// <summary>
/// Deals with events of the same instant. A model runs them one after another, each from what the last has left, while SBML
/// by default takes all their values first. The two agree unless one event changes what another reads.
/// </summary>
internal sealed class Simultaneity(ReactionSystem system, Roles roles, SbmlDocument document)
{
    /// <summary>The events in the order to run them, with those that share a trigger and their moment's values made one.</summary>
    /// <exception cref="ModelException">No order gives what the file says.</exception>
    public List<SbmlEvent> InOrder(Func<SbmlEvent, bool> firesAtStart)
    {
        var events = ByPriority()
            .GroupBy(each =>
                each is { IsPersistent: true, UsesTriggerValues: true }
                    ? (each.Trigger, each.CanFireAtStart)
                    : (object)each.Origin
            )
            .Select(Merge)
            .ToList();
        var traits = events.ConvertAll(each => new Traits(
            each,
            [.. each.Assignments.Select(change => change.Target)],
            [.. system.Rules.WriteOut(each.Trigger).Symbols],
            [.. Moments(each.Trigger), .. firesAtStart(each) ? [Expr.Undefined] : Array.Empty<Expr>()]
        ));
        for (var i = 0; i < traits.Count; i++)
        {
            if (
                traits.Skip(i + 1).FirstOrDefault(later => Disturbs(traits[i], later) && CanCoincide(traits[i], later, traits)) is
                { } other
            )
            {
                const string What = "an event that can fire together with another, and needs the values from before that one,";
                throw document.Unsupported(other.Event.Origin, What, "make the two one event, or give them the same trigger");
            }
        }

        return events;
    }

    // Fixed priorities are just an order, if each event looks at its trigger and its values only when its turn comes.
    private IEnumerable<SbmlEvent> ByPriority()
    {
        if (system.Events.FirstOrDefault(each => each.Priority is not null) is not { } ranked)
        {
            return system.Events;
        }

        var isAnOrder =
            system.Events.All(each => each is { Priority: Constant, IsPersistent: false, UsesTriggerValues: false })
            && system.Events.DistinctBy(each => each.Priority).Count() == system.Events.Length;
        return isAnOrder
            ? system.Events.OrderByDescending(each => each.Priority!.ToDouble())
            : throw document.Unsupported(ranked.Origin.Child("priority")!, "an event's priority", "make competing events one");
    }

    private static SbmlEvent Merge(IEnumerable<SbmlEvent> same) =>
        same.First() with
        {
            Assignments =
            [
                .. same.SelectMany(each => each.Assignments).GroupBy(change => change.Target).Select(all => all.Last()),
            ],
            Name = EpiNames.OneLine(string.Join(", ", same.Select(each => each.Name).OfType<string>())),
        };

    /// <summary>What is zero at the moments when a trigger can turn, with numbers for the constants.</summary>
    private IEnumerable<Expr> Moments(Expr trigger)
    {
        var withNumbers = new Rewriter((node, _) =>
            !roles.Varies(node) && roles.ValueOf(node) is var value && double.IsFinite(value)
                ? Expr.Number(Rational.FromDouble(value))
                : null
        );
        return Expr.Subexpressions([system.Rules.WriteOut(trigger)])
            .Where(node => node is Call call && call.Function.IsComparison() && roles.IsContinuous(node))
            .Cast<Call>()
            .SelectMany(call =>
            {
                var gap = withNumbers.Rewrite(call.Operands[0] - call.Operands[1]);
                return call.Function is Function.Less or Function.LessOrEqual ? [-gap] : new[] { gap };
            })
            .Select(gap => Expr.Add(gap.Terms.SelectMany(term => Expansion.Split(term, 0)).Select(term => term.Value)));
    }

    private bool Disturbs(Traits first, Traits second) =>
        (second.Event.IsPersistent && first.Writes.Overlaps(second.Watches))
        || (
            second.Event.UsesTriggerValues
            && second.Event.Assignments.Any(change => first.Writes.Overlaps(system.Rules.WriteOut(change.Value).Symbols))
        );

    private static bool CanCoincide(Traits a, Traits b, List<Traits> all) =>
        a.Moments.Overlaps(b.Moments)
        || all.Exists(cause => cause != a && cause != b && Accompanies(cause, a) && Accompanies(cause, b));

    private static bool Accompanies(Traits cause, Traits other) =>
        cause.Writes.Overlaps(other.Watches) || cause.Moments.Overlaps(other.Moments);

    private sealed record Traits(SbmlEvent Event, HashSet<Symbol> Writes, HashSet<Symbol> Watches, HashSet<Expr> Moments);
}
