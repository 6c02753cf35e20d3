using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.Statistics;

namespace EpiLang.Studies;

/// <summary>
/// Partial rank correlation coefficients (Marino, Hogue, Ray and Kirschner, 2008), with intervals by Fisher's transformation.
/// </summary>
internal static class RankCorrelation
{
    private const double NormalQuantile = 1.959963984540054;

    public static List<Estimate> Partial(List<double[]> inputs, double[] output)
    {
        var freedom = output.Length - inputs.Count - 2;
        if (freedom < 1 || !SobolIndices.Varies(output))
        {
            return inputs.ConvertAll(_ => SobolIndices.Unknown);
        }

        // Regressing the output's ranks on the inputs' gives every partial correlation at once, even where the fit is perfect.
        var (ranks, target) = (inputs.ConvertAll(input => input.Ranks()), output.Ranks());
        var precision = Correlation.PearsonMatrix(ranks).Inverse();
        var simple = DenseVector.OfEnumerable(ranks.Select(input => Correlation.Pearson(input, target)));
        var slopes = precision * simple;
        var unexplained = Math.Max(1 - simple * slopes, 1e-14);
        return
        [
            .. slopes.Select(
                (slope, i) =>
                {
                    var value = slope / Math.Sqrt(slope * slope + unexplained * precision[i, i]);
                    var (centre, reach) = (Math.Atanh(value), NormalQuantile / Math.Sqrt(freedom));
                    return new Estimate(value, Math.Tanh(centre - reach), Math.Tanh(centre + reach));
                }
            ),
        ];
    }
}
