namespace EpiLang.Analysis;

/// <summary>
/// Finds the closed form of one solution that is already known in numbers. The numbers say which factor of each equation
/// vanishes and which root of a quadratic is meant, so there is no search over cases.
/// </summary>
/// <param name="field">Does the algebra.</param>
/// <param name="valueOf">The value of an expression at the known solution.</param>
internal sealed class GuidedElimination(FunctionField field, Func<Expr, double> valueOf)
{
    private const double Vanishes = 1e-6;

    /// <summary>A formula for each unknown, or null if the equations do not yield to these means.</summary>
    public Dictionary<Symbol, Expr>? Solve(IReadOnlyList<Symbol> unknowns, List<Expr> equations)
    {
        if (unknowns.Count == 0)
        {
            return [];
        }

        var factors = equations.Select(VanishingFactor).OfType<Polynomial>().OrderBy(factor => factor.Terms.Count).ToList();
        if ((Isolate(factors, unknowns, Linear) ?? Isolate(factors, unknowns, Quadratic)) is not var (unknown, value, _))
        {
            return null;
        }

        var rest = factors.ConvertAll(factor => field.ToExpr(factor).Substitute(unknown, value));
        if (Solve([.. unknowns.Where(other => other != unknown)], rest) is not { } solution)
        {
            return null;
        }

        solution[unknown] = field.Simplify(value.Substitute(solution));
        return solution;
    }

    private static Setting? Isolate(List<Polynomial> factors, IReadOnlyList<Symbol> unknowns, Func<Polynomial, Symbol, Expr?> solve) => factors
        .SelectMany(factor => unknowns.Select(unknown => solve(factor, unknown) is { } value ? new Setting(unknown, value, null) : null))
        .FirstOrDefault(setting => setting is not null);

    private Polynomial? VanishingFactor(Expr equation)
    {
        var candidates = field.From(equation).Factors.Where(factor => factor.Exponent > 0 && StateAtoms(factor.Polynomial).Any());
        var factor = candidates.Select(candidate => candidate.Polynomial).MinBy(Residual);
        if (factor is null || !(Residual(factor) < Vanishes))
        {
            return null;
        }

        return StateAtoms(factor).ToList() is [Call or Power] and [var atom] && Inverted(factor, atom) is { } inner ? VanishingFactor(inner) : factor;
    }

    // exp(u) = c becomes u = log(c), and likewise for a logarithm or a power: Ricker, Gompertz and θ-logistic growth.
    private Expr? Inverted(Polynomial factor, Expr atom) => (atom, RootOfLinear(factor, atom)) switch
    {
        (Call { Function: Function.Exp }, { } value) => atom.Operands[0] - Expr.Apply(Function.Log, value),
        (Call { Function: Function.Log }, { } value) => atom.Operands[0] - Expr.Apply(Function.Exp, value),
        (Power, { } value) when !atom.Exponent.HasCompartment() => atom.Base - value.Pow(1 / atom.Exponent),
        _ => null,
    };

    private double Residual(Polynomial factor)
    {
        var sizes = factor.Terms.Select(term => valueOf(field.ToExpr(Polynomial.Of(field.Budget, [term])))).ToList();
        return sizes.Sum(Math.Abs) is > 0 and var scale ? Math.Abs(sizes.Sum()) / scale : 0;
    }

    private IEnumerable<Expr> StateAtoms(Polynomial factor) => factor.Variables.Select(field.AtomOf).Where(Ranks.HasCompartment);

    private Expr? Linear(Polynomial factor, Symbol unknown) =>
        StateAtoms(factor).Any(atom => atom != unknown && atom.DependsOn(unknown)) ? null : RootOfLinear(factor, unknown);

    private Expr? RootOfLinear(Polynomial factor, Expr atom)
    {
        var x = field.VariableOf(atom);
        if (factor.DegreeIn(x) != 1 || Residual(factor.CoefficientOf(x, 1)) < Vanishes)
        {
            return null;
        }

        return field.ToExpr(-RationalFunction.Of(factor.CoefficientOf(x, 0)) / RationalFunction.Of(factor.CoefficientOf(x, 1)));
    }

    private Expr? Quadratic(Polynomial factor, Symbol unknown)
    {
        var x = field.VariableOf(unknown);
        return factor.DegreeIn(x) == 2 && StateAtoms(factor).All(atom => atom == unknown)
            ? QuadraticFormula.Roots(factor, x, field).MinBy(root => Math.Abs(valueOf(root) - valueOf(unknown)) is >= 0 and var miss ? miss : double.MaxValue)
            : null;
    }
}
