using System.Globalization;

namespace EpiLang.Tests.Support;

/// <summary>
/// A random SIR or SEIR whose prevalence sinks to between 1e-5 and 1e-200 and rebounds, with the time and the size of the rebound.
/// Those come from the classical Runge–Kutta method on the logarithms of the infected, which owes nothing to the compiler.
/// </summary>
internal sealed class RandomTrough
{
    private const double Step = 0.02;
    private const double Seed = 1e-4;

    private readonly double beta;
    private readonly double gamma;
    private readonly double sigma;
    private readonly double births;
    private readonly double amplitude;
    private readonly double period = 365;
    private readonly double lift;
    private readonly double susceptible = 1 - Seed;

    public RandomTrough(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => Math.Round(low + (high - low) * random.NextDouble(), 4);
        (gamma, sigma) = (Between(0.2, 0.5), seed % 2 == 0 ? 0 : Between(0.3, 1));
        beta = gamma * Between(2, 5);
        var depth = Math.Log(10) * Between(8, 190);
        var decay = sigma == 0 ? gamma : Math.Min(gamma, sigma);
        switch (seed % 3)
        {
            case 0:
                // A lockdown.
                lift = Math.Round(2 + depth / decay);
                End = lift + 4 * depth / decay + 200;
                break;
            case 1:
                // A long season with next to no transmission.
                (amplitude, period) = (1, Math.Round(depth / decay * 6));
                (beta, End) = (1.5 * gamma, 2.5 * period);
                break;
            default:
                // Births that slowly refill the susceptible.
                (births, susceptible) = (Math.Round(decay * gamma / beta / depth / 2, 9), 0);
                End = Math.Round(6 * gamma / beta / births);
                break;
        }

        Follow();
    }

    public double End { get; private set; }

    public double Lowest { get; private set; } = 1;

    public double PeakTime { get; private set; }

    public double Peak { get; private set; }

    public string Text =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"""
            compartment S = {susceptible}, I = {Seed}, R{(sigma > 0 ? ", E" : "")}
            param β = {beta}, γ = {gamma}, μ = {births}
            let contact = β*(1 - {amplitude}*cos(2*pi*t/{period}))*(if t > 2 and t < {lift} then 0.01 else 1)
            S -> {(sigma > 0 ? "E" : "I")} @ contact*S*I
            {(sigma > 0 ? $"E -> I @ {sigma} per capita" : "")}
            I -> R @ γ per capita
            R -> 0 @ μ per capita
            0 -> S @ μ*(1 - S)
            time 0..{End}
            """
        );

    // The state is S, log I and the ratio of E to I.
    private double[] Slopes(double t, double[] y, bool isLocked)
    {
        var contact = beta * (1 - amplitude * Math.Cos(2 * Math.PI * t / period)) * (isLocked ? 0.01 : 1);
        var growth = (sigma == 0 ? contact * y[0] : sigma * y[2]) - gamma;
        return
        [
            births * (1 - y[0]) - contact * y[0] * Math.Exp(y[1]),
            growth,
            sigma == 0 ? 0 : contact * y[0] - (sigma + growth) * y[2],
        ];
    }

    private double[] Advance(double t, double[] y, double h, bool isLocked)
    {
        double[] At(double share, double[] slope) =>
            Slopes(t + share * h, [.. y.Select((x, i) => x + share * h * slope[i])], isLocked);
        var k1 = At(0, y);
        var k2 = At(0.5, k1);
        var k3 = At(0.5, k2);
        var k4 = At(1, k3);
        return [.. y.Select((x, i) => x + h * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]) / 6)];
    }

    // The span is cut to end soon after the first peak that is higher than all before the trough.
    private void Follow()
    {
        var (y, early) = (new[] { susceptible, Math.Log(Seed), 0 }, Seed);
        for (var n = 0; n * Step < End; n++)
        {
            var (t, isLocked) = (n * Step, (n + 0.5) * Step > 2 && (n + 0.5) * Step < lift);
            var next = Advance(t, y, Step, isLocked);
            var (before, after) = (Slopes(t, y, isLocked)[1], Slopes(t + Step, next, isLocked)[1]);
            Lowest = Math.Min(Lowest, Math.Exp(next[1]));
            early = Lowest > 1e-5 ? Math.Max(early, Math.Exp(next[1])) : early;
            if (before > 0 && after <= 0 && Math.Exp(y[1]) > 1.1 * early)
            {
                var part = Step * before / (before - after);
                (PeakTime, Peak) = (t + part, Math.Exp(Advance(t, y, part, isLocked)[1]));
                End = Math.Ceiling(PeakTime + 5);
            }

            y = next;
        }
    }
}
