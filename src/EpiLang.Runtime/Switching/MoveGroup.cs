namespace EpiLang.Runtime;

/// <summary>The flows of one line of an event, cell by cell.</summary>
/// <param name="areShares">Whether each moves a share of its source, and not an amount.</param>
/// <param name="sources">The compartment that each leaves; -1 for the outside.</param>
/// <param name="targets">The compartment that each enters; -1 for the outside.</param>
public sealed class MoveGroup(bool areShares, int[] sources, int[] targets)
{
    internal bool AreShares => areShares;

    internal int[] Sources => sources;

    internal int[] Targets => targets;
}

/// <summary>A compartment that adds up what some flows of an event move.</summary>
/// <param name="counter">The compartment.</param>
/// <param name="moves">The positions of the flows among all those of the event.</param>
public sealed class MoveTally(int counter, int[] moves)
{
    internal int Counter => counter;

    internal int[] Moves => moves;
}
