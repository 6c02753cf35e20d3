namespace EpiLang.CodeGen;

/// <summary>An event as the runtime reads it; see <see cref="ModelEvent"/>.</summary>
internal static class EventLayout
{
    /// <summary>What the kernel works out for it. Loops stay loops.</summary>
    public static IEnumerable<Tabulation> Values(EventRule rule)
    {
        Expr[] timetable = rule.Repeats is { } times ? [times.Origin, times.Period, times.First, times.Last] : [];
        return
        [
            .. rule.Assignments.Select(each => new Tabulation(each.Counters, each.Value)),
            .. rule.Moves.Select(move => new Tabulation(move.Flow.Counters, move.Flow.Rate)),
            .. timetable.Select(value => new Tabulation([], value)),
        ];
    }

    public static List<MoveGroup> Moves(EventRule rule, FlatModel flat) =>
        [.. rule.Moves.Select(move => GroupOf(move.IsShare, flat.EndsOf(move.Flow)))];

    private static MoveGroup GroupOf(bool areShares, List<Flow> flows) =>
        new(areShares, [.. flows.Select(flow => SlotOf(flow.Source))], [.. flows.Select(flow => SlotOf(flow.Target))]);

    private static int SlotOf(Symbol? end) => end?.Index() ?? -1;
}
