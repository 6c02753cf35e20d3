namespace EpiLang.Analysis;

/// <summary>Expressions and their exact Jacobian, ready to evaluate many times.</summary>
internal sealed class NumericSystem
{
    private readonly int rows;
    private readonly int columns;
    private readonly Evaluator values;
    private readonly Evaluator derivatives;

    /// <param name="unknowns">The variables.</param>
    /// <param name="expressions">The rows, with no other symbol.</param>
    public NumericSystem(IReadOnlyList<Symbol> unknowns, IReadOnlyList<Expr> expressions)
    {
        (rows, columns) = (expressions.Count, unknowns.Count);
        var differentiators = unknowns.Select(unknown => new Differentiator(unknown)).ToList();
        values = new Evaluator(unknowns, expressions);
        derivatives = new Evaluator(unknowns, [.. expressions.SelectMany(row => differentiators.Select(column => column.Differentiate(row)))]);
    }

    public double[] ValuesAt(double[] x) => values.Evaluate(x);

    public double[,] JacobianAt(double[] x)
    {
        var jacobian = new double[rows, columns];
        Buffer.BlockCopy(derivatives.Evaluate(x), 0, jacobian, 0, rows * columns * sizeof(double));
        return jacobian;
    }
}
