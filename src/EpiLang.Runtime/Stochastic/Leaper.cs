namespace EpiLang.Runtime;

/// <summary>
/// Tau-leaping with the rates of the expected midpoint (Gillespie, 2001; Anderson, Ganguly and Kurtz, 2011). In one leap, what is
/// expected to enter or leave any compartment is a small share of it. Bounding these gross flows, and not the net change, keeps
/// the variance right at an equilibrium, and makes leaps very short while any active compartment is small.
/// </summary>
internal sealed class Leaper(Channels channels, Regime regime, RandomStream random)
{
    private const double Share = 0.02;

    private readonly double[] gains = new double[channels.Counts.Length];
    private readonly double[] losses = new double[channels.Counts.Length];
    private readonly double[] expected = new double[channels.Counts.Length];
    private readonly double[] ratesAtStart = new double[channels.Rates.Length];

    /// <summary>The longest safe leap, up to a limit; 0 if it would hold too few events to be worth taking.</summary>
    public double Plan(double t, double longest, double fewestEvents)
    {
        var total = channels.Evaluate(t, channels.Counts);
        if (total * longest < fewestEvents)
        {
            return 0;
        }

        for (var leap = Math.Min(longest, TurnoverBound()); total * leap >= fewestEvents && t + leap > t; leap /= 2)
        {
            // A switch is approached in ever shorter leaps, and crossed by single events.
            if (regime.HoldsAt(t + leap, Expect(leap)) && AreRatesSteady(t, leap))
            {
                return leap;
            }
        }

        return 0;
    }

    /// <summary>Takes the leap that was planned last. No flow takes more than its source holds.</summary>
    public void Take(double leap)
    {
        for (var flow = 0; flow < channels.Rates.Length; flow++)
        {
            if (channels.Rates[flow] > 0)
            {
                channels.Move(
                    flow,
                    Math.Min(random.Poisson(channels.Rates[flow] * leap), channels.Counts[channels.Sources[flow]])
                );
            }
        }
    }

    private double TurnoverBound()
    {
        Array.Clear(gains);
        Array.Clear(losses);
        channels.Rates.CopyTo(ratesAtStart, 0);
        for (var flow = 0; flow < ratesAtStart.Length; flow++)
        {
            losses[channels.Sources[flow]] += ratesAtStart[flow];
            gains[channels.Targets[flow]] += ratesAtStart[flow];
        }

        var bound = double.PositiveInfinity;
        for (var i = 0; i < channels.State.Length; i++)
        {
            bound = Math.Min(bound, Share * Math.Max(channels.Counts[i], 1) / Math.Max(gains[i], losses[i]));
        }

        return bound;
    }

    private double[] Expect(double after)
    {
        for (var i = 0; i < expected.Length; i++)
        {
            expected[i] = channels.Counts[i] + after * (gains[i] - losses[i]);
        }

        return expected;
    }

    // This leaves the rates of the midpoint in the channels. A steep or fast-changing rate shortens the leap.
    private bool AreRatesSteady(double t, double leap)
    {
        channels.Evaluate(t + leap / 2, Expect(leap / 2));
        for (var flow = 0; flow < ratesAtStart.Length; flow++)
        {
            if (Math.Abs(channels.Rates[flow] - ratesAtStart[flow]) > 2 * Share * (ratesAtStart[flow] + 1 / leap))
            {
                return false;
            }
        }

        return true;
    }
}
