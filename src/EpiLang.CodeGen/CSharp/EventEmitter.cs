namespace EpiLang.CodeGen;

/// <summary>Writes a <see cref="ModelEvent"/> as C#.</summary>
internal static class EventEmitter
{
    public static string Write(ModelEvent each)
    {
        var targets = KernelEmitter.ArrayOf("int", each.Targets.Select(slot => slot < 0 ? $"~{~slot}" : $"{slot}"));
        var moves = each.Moves.Select(group =>
            $"new(areShares: {(group.AreShares ? "true" : "false")}, {Numbers(group.Sources)}, {Numbers(group.Targets)})"
        );
        var tallies = each.Tallies.Select(tally => $"new({tally.Counter}, {Numbers(tally.Moves)})");
        string?[] properties =
        [
            each.Repeats ? "Repeats = true" : null,
            each.Moves.Count > 0 ? $"Moves = {KernelEmitter.ArrayOf(nameof(MoveGroup), moves, perLine: 1)}" : null,
            each.Tallies.Count > 0 ? $"Tallies = {KernelEmitter.ArrayOf(nameof(MoveTally), tallies, perLine: 1)}" : null,
        ];
        var given = string.Join(", ", properties.OfType<string>());
        return $"new({each.Switch}, {each.Clock}, {targets})" + (given.Length == 0 ? "" : $" {{ {given} }}");
    }

    private static string Numbers(int[] numbers) => KernelEmitter.ArrayOf("int", numbers.Select(number => $"{number}"));
}
