namespace EpiLang.Analysis;

/// <summary>The sign of an expression, and what its proof assumes beyond positive parameters.</summary>
/// <param name="Sign">1 or -1; 0 if nothing is proved.</param>
/// <param name="Assumptions">Conditions that the model's values meet.</param>
internal sealed record SignProof(int Sign, IReadOnlyList<Expr> Assumptions)
{
    public static SignProof None { get; } = new(0, []);
}

/// <summary>
/// Proves signs over a <see cref="ParameterDomain"/>. The one method is to factor, and to see that every factor's coefficients
/// have one sign; changes of variable extend it to shares and to either side of R0 = 1. What it cannot prove, it leaves open.
/// </summary>
/// <param name="domain">The values that the proofs range over.</param>
/// <param name="numbers">The reproduction numbers that results may be written in.</param>
/// <param name="field">Does the algebra.</param>
internal sealed class Prover(ParameterDomain domain, List<NamedNumber> numbers, FunctionField field)
{
    private const long Allowance = 12_000;

    private static readonly Symbol Excess = Symbol.Named("<excess>");

    private bool? switchesOnState;

    public ParameterDomain Domain => domain;

    public List<NamedNumber> Numbers => numbers;

    /// <summary>Equations between the parameters that the expressions to be judged already rest on.</summary>
    public IReadOnlyList<Expr> Given { get; init; } = [];

    public bool SwitchesOnState => switchesOnState ??= domain.SwitchesOnState;

    /// <summary>The sign of an expression that is proved never to be zero.</summary>
    public SignProof SignOf(Expr expression) => Prove(expression, isStrict: true);

    /// <summary>The sign of an expression that may be zero on the edge of the domain, as <c>1 - p</c> is.</summary>
    public SignProof WeakSignOf(Expr expression) => Prove(expression, isStrict: false);

    /// <summary>
    /// Conditions under which an expression is positive, or not negative: the assumptions of a proof, and each factor whose sign
    /// no proof gives. They may involve the state, and the model's values need not meet them.
    /// </summary>
    public List<Expr> ConditionsFor(Expr expression, bool isStrict)
    {
        var conditions = Prove(expression, isStrict) is { Sign: > 0 } proof ? proof.Assumptions : ByFactors(expression, isStrict);
        return [.. conditions.Where(condition => condition != Expr.One)];
    }

    /// <summary>The strongest statement that can be proved about <c>expression &gt; 0</c>.</summary>
    public Condition Judge(Expr expression, double? value)
    {
        var open = new Condition(expression, Grounds.AtValues, null, value);
        if (SwitchesOnState)
        {
            return open;
        }

        return SignOf(expression) is { Sign: not 0 } proof
            ? open with
            {
                Grounds = proof.Sign > 0 ? Grounds.Always : Grounds.Never,
                Assumptions = proof.Assumptions,
            }
            : Numbers.Select(number => Relate(open, number)).FirstOrDefault(related => related is not null) ?? open;
    }

    /// <summary>The formula with each factor that vanishes at R0 = 1 written as a multiple of R0 - 1.</summary>
    public Expr WithThresholdFactors(Expr formula) =>
        Numbers.Aggregate(
            formula,
            (written, number) =>
            {
                var excess = number.Symbol.Pow(number.Period) - 1;
                var product = Expr.Multiply(
                    [
                        Expr.Number(written.Coefficient),
                        .. written.Factors.Select(factor =>
                            factor is Sum
                            && factor.Rank == Ranks.Parameter
                            && field.Simplify(factor / (number.Radicand - 1)) is var rest
                            && Signs.Of(rest) != 0
                                ? rest * excess
                                : factor
                        ),
                    ]
                );
                return product.Coefficient.Sign < 0 && product.Factors.Contains(excess)
                    ? product / -excess * (1 - number.Symbol.Pow(number.Period))
                    : product;
            }
        );

    /// <summary>The formula in terms of the reproduction numbers, where that is shorter.</summary>
    public Expr InTermsOfR0(Expr formula) =>
        Numbers.Aggregate(
            WithThresholdFactors(formula),
            (written, number) =>
            {
                var name = number.Symbol.Pow(number.Period);
                var one = name / number.Radicand;
                return CommonFactors.Shortest(
                    written,
                    written * one,
                    written / one,
                    field.Simplify(written / one),
                    field.Simplify(number.With(written, name))
                );
            }
        );

    private Condition? Relate(Condition condition, NamedNumber number)
    {
        Condition With(Grounds grounds, SignProof proof) =>
            condition with
            {
                Grounds = grounds,
                Number = number.Symbol,
                Assumptions = proof.Assumptions,
            };

        var expression = condition.Positive;
        if (SignOf(expression / (number.Radicand - 1)) is { Sign: not 0 } multiple)
        {
            return With(multiple.Sign > 0 ? Grounds.ExactlyAboveOne : Grounds.ExactlyBelowOne, multiple);
        }

        // Solving for the proportional parameter leaves out the values at which the radicand is 0.
        if (
            number.Proportional is null
            || !expression.DependsOn(number.Proportional)
            || SignOf(number.Radicand) is not { Sign: > 0 } size
        )
        {
            return null;
        }

        SignProof At(Expr radicand)
        {
            var proof = SignOf(number.With(expression, radicand));
            return new SignProof(proof.Sign, Assumptions.Merge([.. proof.Assumptions, .. size.Assumptions]));
        }

        // Only the side of the threshold that the model is on is of use.
        var side = domain.SignAtValues(number.Radicand - 1);
        if (side <= 0 && At(1 / (1 + Excess)) is { Sign: > 0 } below)
        {
            return With(Grounds.WheneverBelowOne, below);
        }

        return side >= 0 && At(1 + Excess) is { Sign: > 0 } above ? With(Grounds.WheneverAboveOne, above) : null;
    }

    // Each factor of unknown sign is assumed to keep the sign that it has now. Without values, their product is assumed.
    private List<Expr> ByFactors(Expr expression, bool isStrict)
    {
        var factored =
            field.Budget.Attempt(Allowance, () => Factored(expression) is { } function ? field.ToExpr(function) : null)
            ?? expression;
        var (conditions, sign, open) = (new List<Expr>(), factored.Coefficient.Sign, new List<Expr>());
        foreach (var factor in factored.Factors)
        {
            var (body, power) = factor.Exponent is Constant { Value.IsInteger: true } whole
                ? (factor.Base, whole.Value)
                : (factor, Rational.One);
            var mustNotVanish = isStrict || power.Sign < 0;
            var proof = Prove(body, mustNotVanish);
            var known = proof.Sign != 0 ? proof.Sign : domain.SignAtValues(body);
            conditions.AddRange(
                proof.Sign != 0 ? proof.Assumptions
                : known != 0 ? [Assumptions.Positive(known * body, mustNotVanish)]
                : []
            );
            sign *= known == 0 || power.Numerator.IsEven ? 1 : known;
            open.AddRange(known == 0 ? [factor] : []);
        }

        return open.Count == 0 && sign < 0
            ? [Assumptions.Positive(factored, isStrict)]
            : [.. conditions, Assumptions.Positive(sign * Expr.Multiply(open), isStrict)];
    }

    // The weakest assumptions are tried first.
    private SignProof Prove(Expr expression, bool isStrict)
    {
        ShareBound[] bounds = domain.Shares.Overlaps(expression.Symbols)
            ? [ShareBound.None, ShareBound.Closed, ShareBound.Open]
            : [ShareBound.None];
        foreach (var chart in bounds.Select(bound => domain.Chart(expression.Symbols, bound)).OfType<Coordinates>())
        {
            var edge = isStrict ? new Vanishing(chart.MayVanish.Contains) : null;
            if (SignIn(expression.Substitute(chart.Substitutions), edge) is not 0 and var sign)
            {
                return new SignProof(sign, Assumptions.Merge([.. Given, .. chart.Assumptions]));
            }
        }

        return SignProof.None;
    }

    // A sum of terms of one sign is nowhere zero if it is not zero where every variable that may vanish does.
    private int SignIn(Expr expression, Vanishing? edge)
    {
        bool IsNeverZero(Expr part) => edge?.Apply(part) is not { } least || Signs.Of(least) != 0;
        bool IsPositive(Polynomial polynomial) =>
            polynomial.CommonSign > 0
            && polynomial.Variables.All(variable => Signs.Of(field.AtomOf(variable)) > 0)
            && IsNeverZero(field.ToFlatExpr(polynomial));

        if (Signs.Of(expression) is not 0 and var evident && IsNeverZero(expression))
        {
            return evident;
        }

        var function = field.Budget.Attempt(Allowance, () => Factored(expression));
        return function is not null && function.Factors.All(factor => IsPositive(factor.Polynomial))
            ? function.Coefficient.Sign
            : 0;
    }

    private RationalFunction? Factored(Expr expression)
    {
        try
        {
            return field.From(expression);
        }
        catch (DivideByZeroException)
        {
            return null;
        }
    }
}
