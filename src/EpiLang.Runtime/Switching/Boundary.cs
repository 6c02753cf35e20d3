namespace EpiLang.Runtime;

/// <summary>A surface in the state space at which switches change together, as <c>I &gt; 100</c> and <c>I &lt; 100</c> do.</summary>
/// <param name="Switch">The position, among the switches on the state, of the one whose value measures the distance from it.</param>
/// <param name="Alike">Those that are on where that value is positive, itself included.</param>
/// <param name="Opposite">Those that are off there.</param>
internal sealed record Boundary(int Switch, int[] Alike, int[] Opposite)
{
    public IEnumerable<int> Switches => Alike.Concat(Opposite);

    /// <summary>Finds the switches whose values are multiples of one's, from their values at two states near its boundary.</summary>
    public static Boundary Of(int leader, IEnumerable<int> candidates, double[] here, double[] there)
    {
        double RatioAt(double[] values, int i) => values[i] / values[leader];
        bool IsMultiple(int i) => Math.Abs(RatioAt(here, i) - RatioAt(there, i)) < 1e-6 * Math.Abs(RatioAt(here, i));

        var isAlike = candidates.Where(i => i != leader && IsMultiple(i)).ToLookup(i => RatioAt(here, i) > 0);
        return new Boundary(leader, [leader, .. isAlike[true]], [.. isAlike[false]]);
    }

    /// <summary>Sets the modes for one side.</summary>
    public void Choose(bool isAbove, Span<double> modes)
    {
        foreach (var i in Switches)
        {
            modes[i] = Alike.Contains(i) == isAbove ? 1 : 0;
        }
    }
}
