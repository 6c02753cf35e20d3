namespace EpiLang.Analysis;

/// <summary>An equilibrium in numbers.</summary>
/// <param name="State">Every compartment; a counter is 0 here.</param>
/// <param name="Freedom">The dimension of the continuum of equilibria that it stands for; 0 if it is isolated.</param>
internal sealed record EquilibriumPoint(double[] State, int Freedom = 0)
{
    public bool IsNear(EquilibriumPoint other) =>
        Enumerable.Range(0, State.Length).All(i => Vectors.AreClose(State[i], other.State[i], 1e-6));
}

/// <summary>Finds every equilibrium on one face, where the rates are rational, by exact elimination.</summary>
internal sealed class ExactSearch
{
    private const long Allowance = 400_000;

    // A continuum is looked for at these shares of the initial population, from far below it to well above it.
    private static readonly Rational[] CoarseShares =
    [
        Rational.Of(3, 31),
        Rational.Of(1, 1009),
        Rational.Of(1, 100_000_007),
        Rational.Of(101, 7),
    ];

    private static readonly Rational[] FineShares =
    [
        .. Enumerable.Range(1, 12).Select(i => Rational.Of(i, 13)),
        .. Enumerable.Range(0, 12).Select(i => Rational.Of(37, 7 << i)),
    ];

    private readonly EquilibriumEquations system;
    private readonly List<Symbol> face;
    private readonly FunctionField field;
    private readonly Dictionary<Expr, Symbol> auxiliaries = [];

    private ExactSearch(EquilibriumEquations system, List<Symbol> face, WorkBudget budget)
    {
        (this.system, this.face) = (system, face);
        field = new FunctionField(budget);
    }

    /// <summary>The equilibria with exactly these compartments positive, or null if they cannot all be found this way.</summary>
    public static List<EquilibriumPoint>? On(EquilibriumEquations system, List<Symbol> face, WorkBudget budget)
    {
        try
        {
            // Which way is cheaper depends on the model, and the first usually fails fast if it fails.
            return budget.Attempt(Allowance / 8, () => new ExactSearch(system, face, budget).Solve(namesSums: false))
                ?? budget.Attempt(Allowance, () => new ExactSearch(system, face, budget).Solve(namesSums: true));
        }
        catch (DivideByZeroException)
        {
            // A rate divides by a population that is empty on this face.
            return [];
        }
    }

    private List<EquilibriumPoint>? Solve(bool namesSums)
    {
        var exact = new Rewriter((node, _) => node.HasCompartment() ? (namesSums ? Auxiliary(node) : null) : Number(node));
        var equations = system.EquationsOn(face).ConvertAll(exact.Rewrite);
        equations.AddRange(auxiliaries.Select(pair => pair.Key - pair.Value));
        var polynomials = equations.ConvertAll(Numerator);
        List<Symbol> unknowns = [.. face, .. auxiliaries.Values];
        if (polynomials.SelectMany(polynomial => polynomial.Variables).Any(variable => field.AtomOf(variable) is not Symbol))
        {
            return polynomials.Exists(IsNeverZero) ? [] : null;
        }

        return Solve(polynomials, unknowns, CoarseShares) ?? Solve(polynomials, unknowns, FineShares);
    }

    private List<EquilibriumPoint>? Solve(List<Polynomial> polynomials, List<Symbol> unknowns, IEnumerable<Rational> shares)
    {
        var total = Vectors.Largest([.. system.Frozen.State.Select(system.Frozen.InitialSize)]);
        var solver = new PositiveSolutions(
            field.Budget,
            variable => auxiliaries.ContainsValue((Symbol)field.AtomOf(variable)),
            [.. shares.Select(share => share * Rational.FromDouble(total > 0 ? total : 1))]
        );
        var solutions = solver.Solve(polynomials, unknowns.ConvertAll(field.VariableOf));
        var points = solutions.ConvertAll(solution => new EquilibriumPoint(
            system.StateOf(face, Vectors.Build(face.Count, i => solution.Values[field.VariableOf(face[i])].ToDouble())),
            solution.Freedom
        ));
        return solver.MayHaveMissedSome ? null : points;
    }

    private bool IsNeverZero(Polynomial polynomial) =>
        polynomial.CommonSign != 0 && polynomial.Variables.All(variable => Signs.Of(field.AtomOf(variable)) > 0);

    // A total such as N becomes an unknown of its own. Given the totals, most equations are linear in each compartment.
    private Symbol? Auxiliary(Expr node)
    {
        if (node is not Sum || !node.Terms.All(term => term is Symbol && term.HasCompartment()))
        {
            return null;
        }

        auxiliaries.TryAdd(node, Symbol.Named($"<{auxiliaries.Count}>", int.MaxValue));
        return auxiliaries[node];
    }

    private Expr Number(Expr overParameters) =>
        system.Frozen.Numeric(overParameters) switch
        {
            Constant constant => constant,
            var other => double.IsFinite(other.ToDouble()) ? Expr.Number(Rational.FromDouble(other.ToDouble())) : Expr.Undefined,
        };

    private Polynomial Numerator(Expr equation)
    {
        var function = field.From(equation);
        return function
            .Factors.Where(factor => factor.Exponent > 0)
            .Aggregate(Polynomial.Constant(field.Budget, function.Coefficient.Sign), (product, factor) =>
                product * factor.Polynomial
            );
    }
}
