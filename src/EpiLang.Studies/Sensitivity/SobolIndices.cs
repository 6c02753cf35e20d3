using MathNet.Numerics.Statistics;

namespace EpiLang.Studies;

/// <summary>
/// First-order indices by the estimator of Saltelli and others (2010), total ones by Jansen's (1999), and percentile intervals by
/// the bootstrap. That treats the samples as independent, so for a Sobol sequence the intervals err on the wide side.
/// </summary>
internal static class SobolIndices
{
    private const int Resamples = 400;

    public static Estimate Unknown { get; } = new(double.NaN, double.NaN, double.NaN);

    /// <summary>Whether numbers differ by more than the solver's own error could explain.</summary>
    public static bool Varies(double[] values) => values.Length > 1 && values.Max() - values.Min() > 1e-10 * Math.Abs(values[0]);

    /// <summary>The first-order and the total index, for one parameter after another.</summary>
    /// <param name="samples">For each sample, the output at A, at B, and at A with each coordinate from B.</param>
    /// <param name="count">How many parameters there are.</param>
    /// <param name="seed">The seed of the bootstrap.</param>
    public static List<Estimate> Of(List<double[]> samples, int count, int seed)
    {
        double[] independent = [.. samples.SelectMany(sample => sample[..2])];
        if (!Varies(independent))
        {
            return [.. Enumerable.Repeat(Unknown, 2 * count)];
        }

        // Taking out the mean changes no index, and lessens the estimators' variance.
        var mean = independent.Mean();
        var centred = samples.ConvertAll(sample => Array.ConvertAll(sample, value => value - mean));
        var draws = new Sampling(centred.Count, SamplingMethod.Random, seed);
        var replicates = Enumerable
            .Range(0, Resamples)
            .Select(round => Indices(centred, i => (int)(draws.At(i, round) * centred.Count)))
            .ToList();
        return
        [
            .. Indices(centred, i => i)
                .Select(
                    (value, i) =>
                    {
                        var spread = replicates.ConvertAll(replicate => replicate[i]);
                        return new Estimate(value, spread.Quantile(0.025), spread.Quantile(0.975));
                    }
                ),
        ];
    }

    private static double[] Indices(List<double[]> samples, Func<int, int> choose)
    {
        var sums = new double[2 * (samples[0].Length - 2)];
        double total = 0,
            squares = 0;
        for (var i = 0; i < samples.Count; i++)
        {
            var sample = samples[choose(i)];
            var (a, b) = (sample[0], sample[1]);
            (total, squares) = (total + (a + b) / 2, squares + (a * a + b * b) / 2);
            for (var j = 0; j < sums.Length; j += 2)
            {
                var change = sample[2 + j / 2] - a;
                sums[j] += b * change;
                sums[j + 1] += change * change / 2;
            }
        }

        var variation = squares - total * total / samples.Count;
        return Array.ConvertAll(sums, sum => sum / variation + 0.0);
    }
}
