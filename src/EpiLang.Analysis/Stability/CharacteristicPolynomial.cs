using System.Numerics;

namespace EpiLang.Analysis;

/// <summary>A factor λ^n + a1·λ^(n-1) + … + an of a characteristic polynomial.</summary>
/// <param name="Coefficients">a1 to an. A formula may hold placeholders such as <c>S°</c>.</param>
/// <param name="Multiplicity">How often the factor occurs.</param>
/// <param name="Conditions">
/// That all its roots have a negative real part: over the names a1 to an, or a1 itself if n is 1.
/// </param>
internal sealed record CharacteristicFactor(List<Result> Coefficients, int Multiplicity, List<Condition> Conditions);

/// <summary>The characteristic polynomial of the Jacobian at an equilibrium, factored as far as the budget allows.</summary>
internal sealed class CharacteristicPolynomial
{
    private const long Allowance = 60_000;
    private const int LargestSymbolicBlock = 8;

    private static readonly Symbol Lambda = Symbol.Named("<λ>");

    private readonly FunctionField field;
    private readonly Prover prover;
    private readonly Func<Expr, double> valueOf;

    /// <param name="system">The equations.</param>
    /// <param name="point">The equilibrium.</param>
    /// <param name="formulas">Its closed form, if it has one.</param>
    /// <param name="field">Does the algebra.</param>
    /// <param name="prover">Judges the conditions.</param>
    public CharacteristicPolynomial(
        EquilibriumEquations system,
        EquilibriumPoint point,
        IReadOnlyDictionary<Symbol, Expr>? formulas,
        FunctionField field,
        Prover prover
    )
    {
        (this.field, this.prover) = (field, prover);
        var values = system.Variables.ToDictionary(Linearisation.Placeholder, variable => point.State[variable.Index()]);
        valueOf = formula => system.Frozen.Numeric(formula).Evaluate(values);

        var named = system.Variables.ToDictionary(
            variable => variable,
            variable =>
                formulas?.GetValueOrDefault(variable) is { IsZero: true }
                || (formulas?.ContainsKey(variable) != true && point.State[variable.Index()] == 0)
                    ? Expr.Zero
                    : Linearisation.Placeholder(variable)
        );
        var rational = (formulas ?? new Dictionary<Symbol, Expr>())
            .Where(pair => !Expr.Subexpressions([pair.Value]).Exists(Linearisation.IsIrrational))
            .ToDictionary(pair => Linearisation.Placeholder(pair.Key), pair => pair.Value);
        var rates = Linearised.SmoothRates(system, point.State);
        var size = system.Variables.Count;
        Jacobian = new Matrix<Expr>(size, size, (i, j) => rates[i].Derivative(system.Variables[j]).Substitute(named));
        var explicitJacobian = Jacobian.Map(entry => field.Simplify(entry.Substitute(rational)));
        foreach (var block in Digraph.FromEdges(size, (from, to) => !explicitJacobian[to, from].IsZero).StrongComponents())
        {
            Factors.AddRange(
                Factor(explicitJacobian.Principal(block))
                    ?? Factor(Jacobian.Principal(block))
                    ?? [InNumbers(Jacobian.Principal(block), system)]
            );
        }

        Jacobian =
            explicitJacobian.Entries.Sum(entry => entry.Size) <= 2 * Jacobian.Entries.Sum(entry => entry.Size)
                ? explicitJacobian
                : Jacobian;
    }

    /// <summary>Over the parameters, and placeholders such as <c>S°</c> where the closed form would be long.</summary>
    public Matrix<Expr> Jacobian { get; }

    public List<CharacteristicFactor> Factors { get; } = [];

    /// <summary>A coefficient with each factor that vanishes at R0 = 1 written as a multiple of R0 - 1.</summary>
    public Expr WithThresholdFactors(Expr coefficient) => prover.WithThresholdFactors(coefficient);

    private List<CharacteristicFactor>? Factor(Matrix<Expr> block)
    {
        var size = block.RowCount;
        var factors = size > LargestSymbolicBlock ? null : field.Budget.Attempt(Allowance, () =>
                {
                    var determinant = LinearAlgebra.UnsignedDeterminant(
                        new(size, size, (i, j) => field.From((i == j ? Lambda : Expr.Zero) - block[i, j]))
                    );
                    return determinant
                        .Factors.Where(factor => factor.Polynomial.DegreeIn(field.VariableOf(Lambda)) > 0)
                        .Select(Monic)
                        .ToList();
                });
        return factors?.ConvertAll(factor => factor with { Conditions = RouthHurwitz.Conditions(factor.Coefficients, prover) });
    }

    private CharacteristicFactor Monic(Factor factor)
    {
        var x = field.VariableOf(Lambda);
        var degree = factor.Polynomial.DegreeIn(x);
        RationalFunction Coefficient(int power) => RationalFunction.Of(factor.Polynomial.CoefficientOf(x, power));

        var formulas = Enumerable.Range(1, degree).Select(i => field.ToExpr(Coefficient(degree - i) / Coefficient(degree)));
        return new CharacteristicFactor(
            [.. formulas.Select(formula => new Result(formula, valueOf(formula)))],
            factor.Exponent,
            []
        );
    }

    private CharacteristicFactor InNumbers(Matrix<Expr> block, EquilibriumEquations system)
    {
        List<Complex> coefficients = [1];
        var (_, roots) = Linearised.Eigenvalues(
            Spectrum.Square(block.RowCount, (i, j) => valueOf(block[i, j])),
            system.Totals.Count
        );
        foreach (var root in roots)
        {
            coefficients.Add(0);
            for (var i = coefficients.Count - 1; i > 0; i--)
            {
                coefficients[i] -= root * coefficients[i - 1];
            }
        }

        var results = coefficients[1..].ConvertAll(coefficient => new Result(null, coefficient.Real));
        return new CharacteristicFactor(results, 1, RouthHurwitz.Conditions(results, prover));
    }
}
