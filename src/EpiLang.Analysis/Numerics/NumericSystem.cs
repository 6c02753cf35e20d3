namespace EpiLang.Analysis;

/// <summary>Expressions and their exact Jacobian, ready to evaluate many times.</summary>
internal sealed class NumericSystem
{
    private readonly int rows;
    private readonly int columns;
    private readonly Evaluator values;
    private readonly Evaluator derivatives;
    private double[] held = [];

    /// <param name="unknowns">The variables.</param>
    /// <param name="expressions">The rows, with no other symbol.</param>
    public NumericSystem(IReadOnlyList<Symbol> unknowns, IReadOnlyList<Expr> expressions)
    {
        (rows, columns) = (expressions.Count, unknowns.Count);
        var differentiators = unknowns.Select(unknown => new Differentiator(unknown)).ToList();
        values = new Evaluator(unknowns, expressions);
        derivatives = new Evaluator(
            unknowns,
            [.. expressions.SelectMany(row => differentiators.Select(column => column.Differentiate(row)))]
        );
    }

    /// <summary>The same system with its last unknown held at a value.</summary>
    public NumericSystem WithLastAt(double value)
    {
        var copy = (NumericSystem)MemberwiseClone();
        copy.held = [value];
        return copy;
    }

    public double[] ValuesAt(double[] x) => values.Evaluate([.. x, .. held]);

    public double[,] JacobianAt(double[] x)
    {
        var (jacobian, entries) = (new double[rows, x.Length], derivatives.Evaluate([.. x, .. held]));
        for (var row = 0; row < rows; row++)
        {
            Buffer.BlockCopy(
                entries,
                row * columns * sizeof(double),
                jacobian,
                row * x.Length * sizeof(double),
                x.Length * sizeof(double)
            );
        }

        return jacobian;
    }
}
