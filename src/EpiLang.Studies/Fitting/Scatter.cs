using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace EpiLang.Studies;

/// <summary>How the observations of one series scatter about their means (McCullagh and Nelder, Generalized Linear Models).</summary>
/// <param name="Loss">The family.</param>
/// <param name="Size">The k of a negative binomial.</param>
internal sealed record Scatter(Loss Loss, double Size = 10)
{
    /// <summary>At this size, a negative binomial is a Poisson for all purposes.</summary>
    public const double LargestSize = 1e7;

    // A model that expects nothing is then very wrong about a case, but not infinitely so.
    private const double SmallestMean = 1e-9;

    /// <summary>The variance, up to a common factor under least squares.</summary>
    public double Variance(double mean) =>
        Loss switch
        {
            Loss.Squares => 1,
            Loss.Poisson => Positive(mean),
            _ => Positive(mean) * (1 + Positive(mean) / Size),
        };

    /// <summary>The deviance residual. Its square is twice what the log-likelihood would gain if the mean were the value.</summary>
    public double Residual(double value, double mean) =>
        Loss switch
        {
            Loss.Squares => value - mean,
            Loss.Poisson => Signed(Excess(value, Positive(mean)), value, mean),
            _ => Signed(Excess(value, Positive(mean)) - Excess(value + Size, Positive(mean) + Size), value, mean),
        };

    /// <summary>The derivative of the residual by the mean.</summary>
    public double Slope(double value, double mean) =>
        Loss == Loss.Squares || Residual(value, mean) is var residual && Math.Abs(residual) < 1e-5
            ? -1 / Math.Sqrt(Variance(mean))
            : (Positive(mean) - value) / (Variance(mean) * Residual(value, mean));

    /// <summary>What a search makes small: the squared residual, or for counts minus twice the log-likelihood.</summary>
    public double Misfit(double value, double mean) => Math.Pow(Residual(value, mean), 2) - 2 * Saturated(value);

    /// <summary>The same family, with the size that suits these values and means best.</summary>
    public Scatter Refitted(IReadOnlyList<(double Value, double Mean)> pairs)
    {
        if (Loss != Loss.NegativeBinomial)
        {
            return this;
        }

        double Total(double logSize) => pairs.Sum(pair => (this with { Size = Math.Exp(logSize) }).Misfit(pair.Value, pair.Mean));

        // Scaled so that it does not fade as the size grows. Poisson data have their best size at the end of the range.
        double Slope(double logSize) => (Total(logSize + 1e-3) - Total(logSize - 1e-3)) * 1e3 * (1 + Math.Exp(logSize));

        var (low, high) = (Math.Log(1e-3), Math.Log(LargestSize));
        var best =
            Slope(high) <= 0 ? high
            : Slope(low) >= 0 ? low
            : Root(Slope, low, high);
        return this with { Size = Math.Exp(best) };
    }

    // Rounding can keep the slope from ever getting small, and the last iterate is then as good as any.
    private static double Root(Func<double, double> slope, double low, double high)
    {
        _ = Brent.TryFindRoot(slope, low, high, accuracy: 1e-5, maxIterations: 40, out var root);
        return root;
    }

    private static double Positive(double mean) => Math.Max(mean, 0) + SmallestMean;

    private static double Signed(double halfDeviance, double value, double mean) =>
        Math.CopySign(Math.Sqrt(2 * Math.Max(halfDeviance, 0)), value - Positive(mean));

    // y·log(y/μ) − (y − μ), by its series where the terms would cancel.
    private static double Excess(double value, double mean) =>
        value == 0 ? mean
        : (value - mean) / mean is var d && Math.Abs(d) < 1e-3 ? mean * d * d * (0.5 - d * (1.0 / 6 - d * (1.0 / 12 - d / 20)))
        : value * Math.Log(value / mean) - (value - mean);

    // The log-likelihood of a value that is its own mean.
    private double Saturated(double value) =>
        Loss == Loss.Squares || value == 0 ? 0
        : Loss == Loss.Poisson ? -Remainder(value) - Math.Log(value)
        : Remainder(value + Size) - Remainder(Size) - Remainder(value) - Math.Log(value);

    // log Γ(x) − (x·log x − x).
    private static double Remainder(double x) =>
        x < 30
            ? SpecialFunctions.GammaLn(x) - x * Math.Log(x) + x
            : Math.Log(2 * Math.PI / x) / 2 + (1 - 1 / (30 * x * x)) / (12 * x);
}
