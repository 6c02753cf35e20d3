namespace EpiLang.Analysis;

/// <summary>Draws values for a model's parameters that meet the assumptions of a proof, near its own and far from them.</summary>
internal sealed class ParameterSampler(Model model, ImmutableArray<Expr> assumptions)
{
    private const int MostAttempts = 600;

    private readonly Random random = new(1);
    private readonly List<Symbol> symbols = [.. model.Parameters.Select(parameter => parameter.Symbol)];
    private readonly ILookup<bool, Expr> areEquations = assumptions.ToLookup(each => each is Call { Function: Function.Equal });

    /// <summary>Up to this many sets of values, in the order of the model's parameters.</summary>
    public IEnumerable<double[]> Draw(int count) =>
        Enumerable
            .Range(0, MostAttempts)
            .Select(attempt => Admissible(Candidate(spread: attempt % 2 == 0 ? 2 : 20)))
            .OfType<double[]>()
            .Take(count);

    /// <summary>Prepares formulas over the parameters for evaluation at such values.</summary>
    public Evaluator EvaluatorOf(IEnumerable<Expr> formulas) => new(symbols, [.. formulas]);

    /// <summary>The values with their names, for a note.</summary>
    public List<Relation> Describe(double[] values) =>
        Relation.Values(symbols, symbol => values[symbols.IndexOf(symbol)], digits: 4);

    /// <summary>The values, with each equation among the assumptions made to hold; null if they then break another.</summary>
    public double[]? Admissible(double[] candidate)
    {
        double[] values = [.. candidate];
        foreach (var (equation, value) in areEquations[true].Zip(RightSides.Evaluate(values)))
        {
            values[symbols.IndexOf((Symbol)equation.Operands[0])] = value;
        }

        // A parameter that an equation fixes must still be positive, unless it is not at the model's values.
        var arePositive = values.Select((value, i) => value > 0 || !(model.Values.Numbers[i] > 0)).All(isSigned => isSigned);
        return arePositive && Array.TrueForAll(Inequalities.Evaluate(values), holds => holds == 1) ? values : null;
    }

    private Evaluator RightSides => field ??= EvaluatorOf(areEquations[true].Select(equation => equation.Operands[1]));

    private Evaluator Inequalities => field ??= EvaluatorOf(areEquations[false]);

    // Some parameters keep their values, so that the edges that the model is on, such as a share of 1, are tried too.
    private double[] Candidate(double spread) =>
        Array.ConvertAll(model.Values.Numbers, value =>
            random.NextDouble() < 0.2
                ? value
                : (value is < 0 or > 0 ? value : 0.1) * Math.Pow(spread, 2 * random.NextDouble() - 1)
        );
}
