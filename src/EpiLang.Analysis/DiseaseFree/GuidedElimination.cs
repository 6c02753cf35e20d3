namespace EpiLang.Analysis;

/// <summary>A system reduced to at most one unknown.</summary>
/// <param name="Formulas">Each unknown, over the parameters and <paramref name="Last"/>.</param>
/// <param name="Last">The unknown that is left, if one is.</param>
/// <param name="Equation">The polynomial that it is a root of.</param>
internal sealed record Elimination(Dictionary<Symbol, Expr> Formulas, Symbol? Last, Polynomial? Equation)
{
    /// <summary>The unknowns that are positive whenever the others are.</summary>
    public HashSet<Symbol> PlainlyPositive { get; } = [];
}

/// <summary>
/// Finds the closed form of one solution that is already known in numbers. The numbers say which factor of each equation
/// vanishes and which root of a quadratic is meant, so there is no search over cases.
/// </summary>
/// <param name="field">Does the algebra.</param>
/// <param name="valueOf">The value of an expression at the known solution.</param>
internal sealed class GuidedElimination(FunctionField field, Func<Expr, double> valueOf)
{
    private const double Vanishes = 1e-6;

    /// <summary>A formula for each unknown over the parameters alone, or null if the last equation is above quadratic.</summary>
    public Dictionary<Symbol, Expr>? Complete(Elimination? elimination) =>
        elimination switch
        {
            { Last: { } last, Equation: { } equation } when Linear(equation, last) is { } root =>
                elimination.Formulas.ToDictionary(pair => pair.Key, pair => field.Simplify(pair.Value.Substitute(last, root))),
            { Last: { } last, Equation: { } equation } when Quadratic(equation, last) is { } root =>
                elimination.Formulas.ToDictionary(pair => pair.Key, pair => pair.Value.Substitute(last, root)),
            _ => elimination is { Last: null } ? elimination.Formulas : null,
        };

    /// <summary>Eliminates unknowns, the earlier ones first, until one is left.</summary>
    public Elimination? Reduce(IReadOnlyList<Symbol> unknowns, List<Expr> equations)
    {
        var factors = equations.Select(VanishingFactor).OfType<Polynomial>().OrderBy(factor => factor.Terms.Count).ToList();
        if (unknowns.Count <= 1)
        {
            return unknowns is not [var last] ? new([], null, null)
                : factors is [var equation, ..] ? new(new() { [last] = last }, last, equation)
                : null;
        }

        var pivots = factors
            .SelectMany(factor => unknowns.Select(unknown => new Pivot(factor, unknown)))
            .Where(pivot => pivot.Factor.DegreeIn(field.VariableOf(pivot.Unknown)) == 1)
            .OrderBy(pivot => Awkwardness(pivot) + (pivot.Unknown == unknowns[^1] ? 4 : 0));
        if (pivots.FirstOrDefault(pivot => Linear(pivot.Factor, pivot.Unknown) is not null) is not var (chosen, solved))
        {
            return null;
        }

        var value = Linear(chosen, solved)!;
        var reduced = Reduce(
            [.. unknowns.Where(other => other != solved)],
            factors.ConvertAll(factor => field.ToFlatExpr(factor).Substitute(solved, value))
        );
        reduced?.Formulas.Add(solved, field.Simplify(value.Substitute(reduced.Formulas)));
        reduced?.PlainlyPositive.UnionWith(Signs.Of(value) > 0 ? [solved] : []);
        return reduced;
    }

    // Best is a solution that is plainly positive, over a coefficient free of the state, which keeps degrees low.
    private int Awkwardness(Pivot pivot)
    {
        var x = field.VariableOf(pivot.Unknown);
        var (coefficient, rest) = (pivot.Factor.CoefficientOf(x, 1), pivot.Factor.CoefficientOf(x, 0));
        return (coefficient.CommonSign * rest.CommonSign < 0 ? 0 : 2) + (StateAtoms(coefficient).Any() ? 1 : 0);
    }

    private Polynomial? VanishingFactor(Expr equation)
    {
        var candidates = field.From(equation).Factors.Where(factor => factor.Exponent > 0 && StateAtoms(factor.Polynomial).Any());
        var factor = candidates.Select(candidate => candidate.Polynomial).MinBy(Residual);
        if (factor is null || !(Residual(factor) < Vanishes))
        {
            return null;
        }

        return StateAtoms(factor).ToList() is [Call or Power] and [var atom] && Inverted(factor, atom) is { } inner
            ? VanishingFactor(inner)
            : factor;
    }

    // exp(u) = c becomes u = log(c), and likewise for a logarithm or a power: Ricker, Gompertz and θ-logistic growth.
    private Expr? Inverted(Polynomial factor, Expr atom) =>
        (atom, RootOfLinear(factor, atom)) switch
        {
            (Call { Function: Function.Exp, Operands: [{ Coefficient.Sign: < 0 } decay] }, { } value) => decay
                + Expr.Apply(Function.Log, 1 / value),
            (Call { Function: Function.Exp }, { } value) => atom.Operands[0] - Expr.Apply(Function.Log, value),
            (Call { Function: Function.Log }, { } value) => atom.Operands[0] - Expr.Apply(Function.Exp, value),
            (Power, { } value) when !atom.Exponent.HasCompartment() => atom.Base - value.Pow(1 / atom.Exponent),
            _ => null,
        };

    private double Residual(Polynomial factor)
    {
        var sizes = factor.Terms.Select(term => valueOf(field.ToFlatExpr(Polynomial.Of(field.Budget, [term])))).ToList();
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
            ? QuadraticFormula
                .Roots(factor, x, field)
                .FirstOrDefault(root => Vectors.AreClose(valueOf(root), valueOf(unknown), Vanishes))
            : null;
    }

    private sealed record Pivot(Polynomial Factor, Symbol Unknown);
}
