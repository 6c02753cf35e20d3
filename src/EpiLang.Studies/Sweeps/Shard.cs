namespace EpiLang.Studies;

/// <summary>One of several runs of consecutive rows, which together are the whole sweep.</summary>
/// <param name="Number">Which one, from 1.</param>
/// <param name="Count">How many there are.</param>
public sealed record Shard(int Number, int Count)
{
    /// <summary>Its first row, and the one after its last, among so many.</summary>
    public (long First, long End) RowsOf(long total) => (total * (Number - 1) / Count, total * Number / Count);
}
