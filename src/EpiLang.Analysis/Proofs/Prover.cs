namespace EpiLang.Analysis;

/// <summary>
/// Proves signs for all positive parameters. The one method is to factor, and to see that every factor's coefficients have
/// one sign; changes of variable extend it to shares between 0 and 1 and to either side of R0 = 1. What it cannot prove, it
/// leaves open.
/// </summary>
internal sealed class Prover
{
    private const long Allowance = 12_000;

    private static readonly Symbol Excess = Symbol.Named("<excess>");

    private readonly FunctionField field;
    private readonly Dictionary<Symbol, Expr> shares = [];

    // Formulas then hold only for values that put the equilibrium on the same side of each switch.
    private readonly bool switchesOnState;

    public Prover(Model model, List<NamedNumber> numbers, FunctionField field)
    {
        (Numbers, this.field) = (numbers, field);
        switchesOnState = model.Derivatives.Select(model.Expand).Any(Branches.SwitchesOnState);

        // Where a rate has the factor 1 - p - q, p and q are shares. p/(1 + p + q) takes exactly those values.
        var complements = Expr.Subexpressions(model.Flows.Select(flow => model.Expand(flow.Rate)))
            .OfType<Sum>()
            .Where(sum => sum.Rank == Ranks.Parameter && sum == 1 - Expr.Add(sum.Symbols));
        foreach (
            var group in complements
                .Select(sum => sum.Symbols)
                .OrderByDescending(group => group.Length)
                .Where(group => !group.Any(shares.ContainsKey))
        )
        {
            foreach (var share in group)
            {
                shares[share] = share / (1 + Expr.Add(group));
            }
        }
    }

    public List<NamedNumber> Numbers { get; }

    /// <summary>The parameters that proofs take to lie between 0 and 1.</summary>
    public IReadOnlyCollection<Symbol> Shares => shares.Keys;

    public static IReadOnlyCollection<Symbol> SharesOf(Model model) =>
        new Prover(model, [], new FunctionField(new WorkBudget(0))).Shares;

    /// <summary>1 or -1 if the expression is proved to have that sign; else 0.</summary>
    public int SignOf(Expr expression) =>
        Signs.Of(expression) is not 0 and var evident ? evident
        : field.Budget.Attempt(Allowance, () => Factored(expression.Substitute(shares))) is { } function ? SignOf(function)
        : 0;

    /// <summary>The strongest statement that can be proved about <c>expression &gt; 0</c>.</summary>
    public Condition Judge(Expr expression, double? value)
    {
        if (switchesOnState)
        {
            return new Condition(expression, Grounds.AtValues, null, value);
        }

        if (SignOf(expression) is not 0 and var sign)
        {
            return new Condition(expression, sign > 0 ? Grounds.Always : Grounds.Never, null, value);
        }

        var judgements = Numbers.Select(number => new Condition(expression, Relate(expression, number), number.Symbol, value));
        return judgements.FirstOrDefault(condition => condition.Grounds != Grounds.AtValues)
            ?? new Condition(expression, Grounds.AtValues, null, value);
    }

    /// <summary>The formula with each factor that vanishes at R0 = 1 written as a multiple of R0 - 1.</summary>
    public Expr WithThresholdFactors(Expr formula) => Numbers.Aggregate(formula, (written, number) =>
        {
            var excess = number.Symbol.Pow(number.Period) - 1;
            var product = Expr.Multiply([
                Expr.Number(written.Coefficient),
                .. written.Factors.Select(factor =>
                    factor is Sum
                    && factor.Rank == Ranks.Parameter
                    && field.Simplify(factor / (number.Radicand - 1)) is var rest
                    && Signs.Of(rest) != 0
                        ? rest * excess
                        : factor
                ),
            ]);
            return product.Coefficient.Sign < 0 && product.Factors.Contains(excess)
                ? product / -excess * (1 - number.Symbol.Pow(number.Period))
                : product;
        });

    /// <summary>The formula in terms of the reproduction numbers, where that is shorter.</summary>
    public Expr InTermsOfR0(Expr formula) => Numbers.Aggregate(WithThresholdFactors(formula), (written, number) =>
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
        });

    private Grounds Relate(Expr expression, NamedNumber number) =>
        SignOf(expression / (number.Radicand - 1)) switch
        {
            > 0 => Grounds.ExactlyAboveOne,
            < 0 => Grounds.ExactlyBelowOne,
            _ when number.Proportional is null || !expression.DependsOn(number.Proportional) => Grounds.AtValues,
            _ when SignOf(number.With(expression, 1 / (1 + Excess))) > 0 => Grounds.WheneverBelowOne,
            _ when SignOf(number.With(expression, 1 + Excess)) > 0 => Grounds.WheneverAboveOne,
            _ => Grounds.AtValues,
        };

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

    private int SignOf(RationalFunction function) =>
        function.Factors.All(factor => IsPositive(factor.Polynomial)) ? function.Coefficient.Sign : 0;

    private bool IsPositive(Polynomial polynomial) =>
        polynomial.CommonSign > 0 && polynomial.Variables.All(variable => Signs.Of(field.AtomOf(variable)) > 0);
}
