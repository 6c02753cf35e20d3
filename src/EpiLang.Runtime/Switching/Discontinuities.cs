namespace EpiLang.Runtime;

/// <summary>How a switch's mode follows from its value: 1 or 0 by comparison with zero, or by rounding.</summary>
public enum SwitchKind
{
    /// <summary>1 if the value is above 0.</summary>
    Above,

    /// <summary>1 if it is 0 or above.</summary>
    AtLeast,

    /// <summary>1 if it is not 0.</summary>
    NonZero,

    /// <summary>The value rounded down.</summary>
    Floor,
}

/// <summary>Consecutive switches of one kind.</summary>
/// <param name="Kind">The kind.</param>
/// <param name="Count">How many.</param>
public sealed record SwitchGroup(SwitchKind Kind, int Count);

/// <summary>An event, which happens when the mode of its switch turns from 0 to 1.</summary>
/// <param name="Switch">The position of the switch.</param>
/// <param name="Clock">For <c>at</c>, the switch whose value is the time since the event is due; otherwise -1.</param>
/// <param name="Targets">What it assigns to: the position of a compartment, or the complement of a parameter's.</param>
public sealed record ModelEvent(int Switch, int Clock, IReadOnlyList<int> Targets)
{
    /// <summary>Its flows. The share or amount of each follows those of its targets in <see cref="ModelKernel.EventValues"/>.</summary>
    public IReadOnlyList<MoveGroup> Moves { get; init; } = [];

    /// <summary>The compartments that count what its flows move.</summary>
    public IReadOnlyList<MoveTally> Tallies { get; init; } = [];

    /// <summary>
    /// Whether it follows a timetable, and not its switch. Its values then end with an origin, a period, and the fewest and the
    /// most periods after the origin at which it happens.
    /// </summary>
    public bool Repeats { get; init; }
}

/// <summary>
/// Where a model's equations jump. Each comparison and rounding in them is replaced by a mode, which is held still during a
/// step, so that the equations are smooth between stops. After the model's own parameters come a value, a slope and an
/// origin for each input, then the modes of the switches on time, then those of the switches on the state.
/// </summary>
/// <param name="InputCount">The number of inputs.</param>
/// <param name="TimeSwitches">The switches whose values depend on time alone, and so can be foreseen.</param>
/// <param name="StateSwitches">The others.</param>
/// <param name="Events">The events, in the order in which those of one instant happen.</param>
public sealed record Discontinuities(
    int InputCount,
    IReadOnlyList<SwitchGroup> TimeSwitches,
    IReadOnlyList<SwitchGroup> StateSwitches,
    IReadOnlyList<ModelEvent> Events
)
{
    /// <summary>For a smooth model.</summary>
    public static Discontinuities None { get; } = new(0, [], [], []);
}
