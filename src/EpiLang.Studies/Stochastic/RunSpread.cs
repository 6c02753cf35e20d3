using MathNet.Numerics.Statistics;

namespace EpiLang.Studies;

/// <summary>The value of each output in each run at each time. Runs in which it has none are left out of its statistics.</summary>
public sealed class RunSpread
{
    private readonly double[][] values;

    internal RunSpread(ImmutableArray<string> outputs, TimeGrid times, int runs)
    {
        (Outputs, Times, Runs) = (outputs, times, runs);
        values = [.. Enumerable.Range(0, (int)times.Count * outputs.Length).Select(_ => new double[runs])];
    }

    /// <summary>The heading of each output.</summary>
    public ImmutableArray<string> Outputs { get; }

    /// <summary>The times.</summary>
    public TimeGrid Times { get; }

    /// <summary>How many runs there are.</summary>
    public int Runs { get; }

    /// <summary>One output at one time, in each run.</summary>
    public IReadOnlyList<double> Values(int output, int row) => values[row * Outputs.Length + output];

    /// <summary>Its mean over the runs.</summary>
    public double Mean(int output, int row) => Defined(output, row) is [_, ..] known ? known.Sum() / known.Length : double.NaN;

    /// <summary>Its standard deviation, with the divisor n − 1.</summary>
    public double StandardDeviation(int output, int row) => ArrayStatistics.StandardDeviation(Defined(output, row));

    /// <summary>Its quantiles, interpolated as R and NumPy do by default.</summary>
    public double[] Quantiles(int output, int row, params double[] levels)
    {
        var sorted = Defined(output, row);
        Array.Sort(sorted);
        return Array.ConvertAll(levels, level => SortedArrayStatistics.QuantileCustom(sorted, level, QuantileDefinition.R7));
    }

    /// <summary>Takes in the rows of whole runs.</summary>
    internal void Keep(double[] rows)
    {
        var width = Outputs.Length + 2;
        for (var i = 0; i < rows.Length / width; i++)
        {
            for (var output = 0; output < Outputs.Length; output++)
            {
                values[i % Times.Count * Outputs.Length + output][(int)rows[i * width] - 1] = rows[i * width + 2 + output];
            }
        }
    }

    private double[] Defined(int output, int row) => Array.FindAll(values[row * Outputs.Length + output], double.IsFinite);
}
