namespace EpiLang.Analysis;

/// <summary>A square system of expressions and its exact Jacobian, ready to evaluate many times.</summary>
internal sealed class NumericSystem
{
    private readonly Evaluator values;
    private readonly Evaluator derivatives;

    /// <param name="unknowns">The variables.</param>
    /// <param name="expressions">One expression for each, with no other symbol.</param>
    public NumericSystem(IReadOnlyList<Symbol> unknowns, IReadOnlyList<Expr> expressions)
    {
        Size = unknowns.Count;
        var differentiators = unknowns.Select(unknown => new Differentiator(unknown)).ToList();
        values = new Evaluator(unknowns, expressions);
        derivatives = new Evaluator(unknowns, [.. expressions.SelectMany(row => differentiators.Select(column => column.Differentiate(row)))]);
    }

    public int Size { get; }

    public double[] ValuesAt(double[] x) => values.Evaluate(x);

    public double[,] JacobianAt(double[] x)
    {
        var entries = derivatives.Evaluate(x);
        return Spectrum.Square(Size, (i, j) => entries[i * Size + j]);
    }
}
