using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiLang.Runtime;

/// <summary>
/// The random numbers of one run, by xoshiro256++ (Blackman and Vigna, 2021). A stream depends only on its seed and its number, so
/// runs can be shared among threads in any way.
/// </summary>
internal sealed class RandomStream
{
    private const double Unit = 1.0 / (1UL << 53);

    // The ziggurat of Marsaglia and Tsang (2000) for the exponential: where its base ends, and the area of each layer.
    private const int Layers = 256;
    private const double TailStart = 7.69711747013104972;
    private const double LayerArea = 3.949659822581572e-3;

    private static readonly double[] Edges = FindEdges();

    private ulong s0;
    private ulong s1;
    private ulong s2;
    private ulong s3;

    /// <summary>The finaliser of SplitMix64 (Steele, Lea and Flood, 2014).</summary>
    public static ulong Mix(ulong x)
    {
        x += 0x9E3779B97F4A7C15;
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }

    public void Restart(int seed, long number)
    {
        s0 = Mix(Mix((ulong)seed) + (ulong)number);
        s1 = Mix(s0);
        s2 = Mix(s1);
        s3 = Mix(s2);
    }

    /// <summary>From 0 up to, but not including, 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => (long)(Next() >> 11) * Unit;

    /// <summary>With mean 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential()
    {
        var bits = Next();
        var layer = (int)(bits % Layers);
        var x = (long)(bits >> 11) * Unit * Edges[layer];
        return x < Edges[layer + 1] ? x : BeyondCore(layer, x);
    }

    /// <summary>Fills memory with an exponential and a uniform number in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<double> pairs)
    {
        for (var i = 0; i + 1 < pairs.Length; i += 2)
        {
            (pairs[i], pairs[i + 1]) = (Exponential(), Uniform());
        }
    }

    public double Poisson(double mean) => mean < 10 ? PoissonByInversion(mean) : PoissonByRejection(mean);

    /// <summary>How many of some trials succeed.</summary>
    public double Binomial(double trials, double probability) =>
        probability > 0.5 ? trials - Binomial(trials, 1 - probability)
        : trials * probability >= 10 ? BinomialByRejection(trials, probability)
        : BinomialByInversion(trials, probability);

    private static double[] FindEdges()
    {
        var edges = new double[Layers + 1];
        (edges[0], edges[1]) = (LayerArea * Math.Exp(TailStart), TailStart);
        for (var i = 2; i < Layers; i++)
        {
            edges[i] = -Math.Log(Math.Exp(-edges[i - 1]) + LayerArea / edges[i - 1]);
        }

        return edges;
    }

    // The logarithm of a Poisson probability by Stirling's series, arranged so that large terms cancel before they are rounded.
    private static double LogPoisson(double k, double mean)
    {
        if (k < 10)
        {
            return k * Math.Log(mean) - mean - Math.Log(Lanes.Factorial(k));
        }

        var correction = (1.0 / 12 - (1.0 / 360 - 1 / (1260 * k * k)) / (k * k)) / k;
        return k - mean - k * Math.Log(k / mean) - Math.Log(2 * Math.PI * k) / 2 - correction;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next()
    {
        var (result, shifted) = (BitOperations.RotateLeft(s0 + s3, 23) + s0, s1 << 17);
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    private double BeyondCore(int layer, double x)
    {
        if (layer == 0)
        {
            return TailStart + Exponential();
        }

        var (bottom, top) = (Math.Exp(-Edges[layer]), Math.Exp(-Edges[layer + 1]));
        return bottom + Uniform() * (top - bottom) < Math.Exp(-x) ? x : Exponential();
    }

    private double PoissonByInversion(double mean)
    {
        var (k, probability) = (0, Math.Exp(-mean));
        for (var left = Uniform() - probability; left >= 0 && probability > 0; left -= probability)
        {
            probability *= mean / ++k;
        }

        return k;
    }

    // Hörmann's transformed rejection with squeeze (Insurance: Mathematics and Economics 12, 1993).
    private double PoissonByRejection(double mean)
    {
        var b = 0.931 + 2.53 * Math.Sqrt(mean);
        var (a, scale, squeeze) = (-0.059 + 0.02483 * b, 1.1239 + 1.1328 / (b - 3.4), 0.9277 - 3.6224 / (b - 2));
        while (true)
        {
            var (u, v) = (Uniform() - 0.5, Uniform());
            var margin = 0.5 - Math.Abs(u);
            var k = Math.Floor((2 * a / margin + b) * u + mean + 0.43);
            var isPlain = margin >= 0.07 && v <= squeeze;
            var isHopeless = k < 0 || (margin < 0.013 && v > margin);
            if (isPlain || (!isHopeless && Math.Log(v * scale / (a / (margin * margin) + b)) <= LogPoisson(k, mean)))
            {
                return k;
            }
        }
    }

    private double BinomialByInversion(double n, double p)
    {
        // For a tiny p, 1 - p has lost its digits.
        var (k, probability) = (0, Math.Exp(n * (p < 1e-8 ? -p : Math.Log(1 - p))));
        for (var left = Uniform() - probability; left >= 0 && probability > 0 && k < n; left -= probability)
        {
            probability *= (n - k) / ++k * p / (1 - p);
        }

        return k;
    }

    // Hörmann's transformed rejection with squeeze (Journal of Statistical Computation and Simulation 46, 1993).
    private double BinomialByRejection(double n, double p)
    {
        // The probability of k is proportional to a Poisson one for the successes times another for the failures.
        double LogWeight(double k) => LogPoisson(k, n * p) + LogPoisson(n - k, n * (1 - p));

        var deviation = Math.Sqrt(n * p * (1 - p));
        var b = 1.15 + 2.53 * deviation;
        var (a, scale, squeeze) = (-0.0873 + 0.0248 * b + 0.01 * p, (2.83 + 5.1 / b) * deviation, 0.92 - 4.2 / b);
        var mode = Math.Floor((n + 1) * p);
        while (true)
        {
            var (u, v) = (Uniform() - 0.5, Uniform());
            var margin = 0.5 - Math.Abs(u);
            var k = Math.Floor((2 * a / margin + b) * u + n * p + 0.5);
            var isPlain = margin >= 0.07 && v <= squeeze;
            var height = v * scale / (a / (margin * margin) + b);
            if (k >= 0 && k <= n && (isPlain || Math.Log(height) <= LogWeight(k) - LogWeight(mode)))
            {
                return k;
            }
        }
    }
}
