namespace EpiLang.Algebra;

/// <summary>
/// Converts between expressions and rational functions. Whatever is not rational, such as <c>exp(-a*x)</c> or a square
/// root, becomes a variable of its own: an atom. One field serves one computation on one thread.
/// </summary>
/// <param name="budget">Pays for all arithmetic on the field's functions.</param>
/// <param name="typicalValue">Decides between <c>b - d</c> and <c>-(d - b)</c> in results; it may answer NaN.</param>
internal sealed class FunctionField(WorkBudget budget, Func<Expr, double>? typicalValue = null)
{
    private const int LargestExpandedPower = 64;
    private const long SimplificationAllowance = 20_000;

    private readonly List<Expr> atoms = [];
    private readonly Dictionary<Expr, int> variableOf = [];
    private readonly Dictionary<Expr, RationalFunction> converted = [];
    private readonly Dictionary<Polynomial, Expr> written = [];

    public WorkBudget Budget => budget;

    /// <exception cref="DivideByZeroException">The expression divides by something that is identically zero.</exception>
    public RationalFunction From(Expr expression)
    {
        if (!converted.TryGetValue(expression, out var function))
        {
            budget.Spend(1 + expression.Operands.Length);
            function = Convert(expression);
            converted[expression] = function;
        }

        return function;
    }

    /// <summary>The expression as one opaque variable, whatever its form.</summary>
    public RationalFunction Atom(Expr expression) =>
        RationalFunction.Of(new Factor(Polynomial.Variable(budget, VariableOf(expression)), 1, IsIrreducible: true));

    /// <summary>From now on, treats each of these as one opaque variable.</summary>
    public void KeepWhole(IEnumerable<Expr> expressions)
    {
        foreach (var expression in expressions)
        {
            converted[expression] = Atom(expression);
        }
    }

    public int VariableOf(Expr atom)
    {
        if (variableOf.TryAdd(atom, atoms.Count))
        {
            atoms.Add(atom);
        }

        return variableOf[atom];
    }

    public Expr AtomOf(int variable) => atoms[variable];

    /// <summary>The function as a product of factors, each written as a person would.</summary>
    public Expr ToExpr(RationalFunction function) => FactoredForm.Write(function, ToExpr, typicalValue);

    /// <summary>The polynomial with shared factors pulled out of its terms, where that is shorter.</summary>
    public Expr ToExpr(Polynomial polynomial) => ToExpr(polynomial, Rational.One);

    /// <summary>The polynomial as a plain sum of terms.</summary>
    public Expr ToFlatExpr(Polynomial polynomial) => Expr.Add(polynomial.Terms.Select(term => ToExpr(term, Rational.One)));

    /// <summary>The factored form of the expression if that is no longer and can be found cheaply; else the expression.</summary>
    public Expr Simplify(Expr expression)
    {
        try
        {
            return CommonFactors.Shortest(budget.Attempt(SimplificationAllowance, () => ToExpr(From(expression))), expression);
        }
        catch (DivideByZeroException)
        {
            return Expr.Undefined;
        }
    }

    private Expr ToExpr(Polynomial polynomial, Rational scale)
    {
        if (scale.IsOne && written.TryGetValue(polynomial, out var known))
        {
            return known;
        }

        // Nesting looks at each term once per variable, at each level.
        budget.Spend((long)polynomial.Terms.Count * polynomial.Variables.Count());
        var expression = CommonFactors.Nest(Expr.Add(polynomial.Terms.Select(term => ToExpr(term, scale))));
        return scale.IsOne ? written[polynomial] = expression : expression;
    }

    private Expr ToExpr(Term term, Rational scale)
    {
        var monomial = term.Monomial;
        var powers = Enumerable.Range(0, monomial.Count).Select(i => atoms[monomial.VariableAt(i)].Pow(monomial.ExponentAt(i)));
        return Expr.Multiply(powers.Append(Expr.Number(scale * term.Coefficient)));
    }

    private RationalFunction Convert(Expr expression) =>
        expression switch
        {
            _ when expression == Expr.Undefined => throw new DivideByZeroException(),
            Sum => RationalFunction.Sum(expression.Terms.Select(From)),
            Constant or Product => expression
                .Factors.Select(From)
                .Aggregate(RationalFunction.Of(expression.Coefficient), (a, b) => a * b),
            Power { Exponent: Constant { Value: var exponent } } when exponent.Abs().Numerator <= LargestExpandedPower => (
                exponent.IsInteger ? From(expression.Base) : Atom(Radical(expression.Base, exponent))
            ).Pow((int)exponent.Numerator),
            _ => Atom(expression),
        };

    private static Expr Radical(Expr @base, Rational exponent) => @base.Pow(Expr.Number(Rational.Of(1, exponent.Denominator)));
}
