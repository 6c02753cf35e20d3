namespace EpiLang.Algebra;

/// <summary>
/// The Jacobian of an <see cref="Evaluator"/> at one point, as the chain of its steps' derivatives (Griewank and Walther,
/// Evaluating Derivatives, chapter 3). A product with it costs one evaluation, however dense the matrix would be.
/// </summary>
internal sealed class LinearTape(int inputCount, int registerCount, List<LinearTape.Row> rows, int[] outputs)
{
    private readonly double[] tangents = new double[registerCount];

    /// <summary>How fast the outputs change when the inputs change at the given rates. Later inputs are held still.</summary>
    public double[] Times(ReadOnlySpan<double> direction)
    {
        direction.CopyTo(tangents);
        foreach (var row in rows)
        {
            var sum = 0.0;
            for (var i = 0; i < row.Operands.Length; i++)
            {
                // What does not change contributes nothing, even through a derivative that is infinite.
                var tangent = tangents[row.Operands[i]];
                sum += tangent == 0 ? 0 : row.Partials[i] * tangent;
            }

            tangents[row.Target] = sum;
        }

        return Array.ConvertAll(outputs, output => tangents[output]);
    }

    /// <summary>For each output, its non-zero derivatives by the chosen inputs.</summary>
    public List<Dictionary<int, double>> SparseRows(Func<int, bool> isChosen)
    {
        var gradients = new Dictionary<int, double>?[registerCount];
        for (var input = 0; input < inputCount; input++)
        {
            gradients[input] = isChosen(input) ? new() { [input] = 1 } : null;
        }

        foreach (var row in rows)
        {
            for (var i = 0; i < row.Operands.Length; i++)
            {
                foreach (var (input, derivative) in row.Partials[i] == 0 ? [] : gradients[row.Operands[i]] ?? [])
                {
                    var gradient = gradients[row.Target] ??= [];
                    gradient[input] = gradient.GetValueOrDefault(input) + row.Partials[i] * derivative;
                }
            }
        }

        return [.. outputs.Select(output => gradients[output] ?? [])];
    }

    /// <summary>One step: its register, and its derivative by each operand.</summary>
    internal sealed record Row(int Target, int[] Operands, double[] Partials);
}
