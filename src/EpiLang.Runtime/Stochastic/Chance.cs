namespace EpiLang.Runtime;

/// <summary>
/// Makes what events do in a stochastic run come out in whole individuals, and keeps count of those that they move.
/// </summary>
/// <param name="random">The run's random numbers.</param>
/// <param name="totals">How many each flow of each event has moved.</param>
internal sealed class Chance(RandomStream random, Memory<double> totals)
{
    /// <summary>How many of some individuals move, if each does so with a probability.</summary>
    public double Choose(double count, double probability) => random.Binomial(count, probability);

    /// <summary>
    /// Rounds systematically, which keeps the mean of each count, and a total that is whole. False if there was no fraction.
    /// </summary>
    public bool Round(Span<double> counts)
    {
        var carried = double.NaN;
        for (var i = 0; i < counts.Length; i++)
        {
            var fraction = counts[i] - Math.Floor(counts[i]);
            if (fraction is > 1e-9 and < 1 - 1e-9)
            {
                carried = (double.IsNaN(carried) ? random.Uniform() : carried) + fraction;
                counts[i] = Math.Floor(counts[i]) + Math.Floor(carried);
                carried -= Math.Floor(carried);
            }

            counts[i] = Math.Round(counts[i]);
        }

        return !double.IsNaN(carried);
    }

    public void Record(int firstMove, ReadOnlySpan<double> moved)
    {
        for (var i = 0; i < moved.Length; i++)
        {
            totals.Span[firstMove + i] += moved[i];
        }
    }
}
