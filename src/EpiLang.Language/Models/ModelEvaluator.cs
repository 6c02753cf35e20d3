namespace EpiLang.Language;

/// <summary>Evaluates expressions over a model's names at a moment of a run. An instance serves one thread at a time.</summary>
internal sealed class ModelEvaluator
{
    private readonly ImmutableArray<Input> inputs;
    private readonly int count;
    private readonly int[] usedParameters;
    private readonly double[] point;
    private readonly Evaluator evaluator;

    /// <param name="model">The model.</param>
    /// <param name="expressions">What to evaluate, with no loop and no <c>let</c>.</param>
    /// <param name="extras">Further symbols that they may use.</param>
    public ModelEvaluator(Model model, IReadOnlyList<Expr> expressions, IReadOnlyList<Symbol> extras)
    {
        var used = Expr.Subexpressions(expressions).OfType<Symbol>().ToHashSet();
        (inputs, count) = (model.Inputs, expressions.Count);
        usedParameters = [.. Enumerable.Range(0, model.Parameters.Length).Where(i => used.Contains(model.Parameters[i].Symbol))];
        List<Symbol> symbols =
        [
            .. extras,
            .. model.State,
            Model.Time,
            .. inputs.Select(input => input.Symbol),
            .. usedParameters.Select(i => model.Parameters[i].Symbol),
        ];
        point = new double[symbols.Count];
        evaluator = new Evaluator(symbols, expressions);
    }

    public double[] Evaluate(
        double t,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> parameters,
        ReadOnlySpan<double> extras = default
    )
    {
        var values = new double[count];
        Evaluate(t, state, parameters, extras, values);
        return values;
    }

    public void Evaluate(
        double t,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> parameters,
        ReadOnlySpan<double> extras,
        Span<double> values
    )
    {
        extras.CopyTo(point);
        state.CopyTo(point.AsSpan(extras.Length));
        var next = extras.Length + state.Length;
        point[next++] = t;
        foreach (var input in inputs)
        {
            point[next++] = input.Series.At(t);
        }

        foreach (var position in usedParameters)
        {
            point[next++] = parameters[position];
        }

        evaluator.Evaluate(point, values);
    }

    /// <summary>The derivatives at the moment that was evaluated last: by the extras, and then by the compartments.</summary>
    public LinearTape Linearise(IReadOnlySet<Expr>? varying = null) => evaluator.Linearise(varying);
}
