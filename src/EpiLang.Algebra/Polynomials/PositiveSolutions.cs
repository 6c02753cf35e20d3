namespace EpiLang.Algebra;

/// <summary>A solution of polynomial equations, by variable.</summary>
/// <param name="Values">Each variable, to <see cref="RealRoots.Precision"/> bits.</param>
/// <param name="Freedom">The dimension of the family of solutions that this one stands for; 0 if it is isolated.</param>
internal sealed record Solution(Dictionary<int, Rational> Values, int Freedom);

/// <summary>
/// Finds all solutions of polynomial equations in which every variable is positive. Variables are eliminated exactly, one
/// at a time, down to one whose roots are isolated; each root is then carried back up. Elimination may add false solutions
/// but loses none, and the false ones fail on the way back.
/// </summary>
/// <param name="budget">Pays for the work.</param>
/// <param name="isLate">Marks the variables to eliminate last, such as a force of infection.</param>
/// <param name="samples">Values to try for a variable that no equation fixes.</param>
internal sealed class PositiveSolutions(WorkBudget budget, Func<int, bool> isLate, IReadOnlyList<Rational> samples)
{
    private static readonly Rational Negligible = ((Rational)2).Pow(-RealRoots.Precision / 2);

    /// <summary>Whether a family of solutions failed at every sample, so that true ones may have been overlooked.</summary>
    public bool MayHaveMissedSome { get; private set; }

    public List<Solution> Solve(List<Polynomial> equations, List<int> variables) =>
        Branch(
            [.. equations.Where(equation => !equation.IsZero).Select(UsefulFactors).OrderBy(factors => factors.Count)],
            [],
            variables
        );

    // A factor whose coefficients have one sign cannot vanish.
    private static List<Polynomial> UsefulFactors(Polynomial equation) =>
        equation.CommonSign != 0
            ? []
            :
            [
                .. Factorizer
                    .Split(equation)
                    .Select(factor => factor.Polynomial)
                    .Where(factor => factor.CommonSign == 0)
                    .Distinct(),
            ];

    private List<Solution> Branch(List<List<Polynomial>> open, List<Polynomial> chosen, List<int> variables)
    {
        budget.Spend(1 + open.Count);
        return open switch
        {
            [] => Eliminate(chosen, variables),
            [var factors, .. var rest] when factors.Exists(chosen.Contains) => Branch(rest, chosen, variables),
            [var factors, .. var rest] => [.. factors.SelectMany(factor => Branch(rest, [.. chosen, factor], variables))],
        };
    }

    private List<Solution> Eliminate(List<Polynomial> equations, List<int> variables)
    {
        if (equations.Count == 0)
        {
            var points = variables.Count == 0 ? [Rational.One] : samples;
            return
            [
                .. points.Select(sample => new Solution(
                    variables.ToDictionary(variable => variable, _ => sample),
                    variables.Count
                )),
            ];
        }

        var (pivot, x) = CheapestPivot(equations);
        var others = equations.FindAll(equation => equation != pivot);
        if (SharedFactor(pivot, others) is { } shared)
        {
            return [.. Solve([shared, .. others], variables), .. Solve([pivot / shared, .. others], variables)];
        }

        var reduced = others.ConvertAll(equation =>
            equation.DegreeIn(x) == 0 ? equation : PolynomialGcd.Eliminant(equation, pivot, x)
        );
        var involved = equations
            .Where(equation => equation.DegreeIn(x) > 0)
            .OrderBy(equation => equation == pivot ? 0 : 1)
            .ToList();
        var partial = Solve(reduced, variables.FindAll(variable => variable != x));
        var lifted = partial.SelectMany(solution => Lift(solution, involved, x)).ToList();

        // The family may be false, or be positive only between the samples.
        MayHaveMissedSome |= partial.Exists(solution => solution.Freedom > 0) && !lifted.Exists(solution => solution.Freedom > 0);
        return lifted;
    }

    // Factorisation is not complete, and two equations with a common factor would give the eliminant 0.
    private static Polynomial? SharedFactor(Polynomial pivot, List<Polynomial> others) =>
        pivot.Variables.Any(variable => pivot.DegreeIn(variable) == 1)
            ? null
            : others.Select(other => PolynomialGcd.Of(pivot, other)).FirstOrDefault(gcd => !gcd.IsConstant && !gcd.Equals(pivot));

    // Best is a linear equation whose coefficient cannot vanish: solving it adds no false solution.
    private Pivot CheapestPivot(List<Polynomial> equations)
    {
        var (best, bestCost) = ((Pivot?)null, double.PositiveInfinity);
        foreach (var equation in equations)
        {
            foreach (var x in equation.Variables)
            {
                var degree = equation.DegreeIn(x);
                var leading = equation.CoefficientOf(x, degree);
                var isSolved = equation.Variables.Count() == 1 && degree == 1;
                var rank = isSolved
                    ? 0
                    : (
                        degree > 1 ? 4 * degree
                        : leading.CommonSign == 0 ? 3
                        : 1
                    ) + (isLate(x) ? 1 : 0);
                var growth = equations
                    .Where(other => other != equation)
                    .Sum(other => other.DegreeIn(x) * (double)other.Terms.Count);
                var cost = rank * 1e12 + growth * equation.Terms.Count * (leading.IsConstant ? 1 : 4);
                (best, bestCost) = cost < bestCost ? (new Pivot(equation, x), cost) : (best, bestCost);
            }
        }

        return best!;
    }

    private IEnumerable<Solution> Lift(Solution solution, List<Polynomial> equations, int x)
    {
        var inX = equations.ConvertAll(equation =>
            Enumerable
                .Range(0, equation.DegreeIn(x) + 1)
                .Select(power => ValueOrZero(equation.CoefficientOf(x, power), solution.Values))
                .ToList()
        );
        var defining = inX.Find(coefficients => coefficients.Exists(coefficient => !coefficient.IsZero));
        var candidates = defining is null ? samples : RealRoots.Positive(defining, budget);
        return candidates
            .Select(value => new Solution(new(solution.Values) { [x] = value }, solution.Freedom + (defining is null ? 1 : 0)))
            .Where(lifted => equations.Skip(1).All(equation => ValueOrZero(equation, lifted.Values).IsZero));
    }

    /// <summary>The value, or exactly 0 if the terms cancel as far as the precision of the variables can show.</summary>
    private Rational ValueOrZero(Polynomial polynomial, Dictionary<int, Rational> values)
    {
        budget.Spend(4 * polynomial.Terms.Count);
        var (sum, size) = (Rational.Zero, Rational.Zero);
        foreach (var term in polynomial.Terms)
        {
            var value = Enumerable
                .Range(0, term.Monomial.Count)
                .Aggregate((Rational)term.Coefficient, (product, i) =>
                    product * values[term.Monomial.VariableAt(i)].Pow(term.Monomial.ExponentAt(i))
                )
                .Truncated(2 * RealRoots.Precision);
            (sum, size) = (sum + value, size.Abs() > value.Abs() ? size : value);
        }

        return sum.Abs() <= Negligible * size.Abs() ? Rational.Zero : sum.Truncated(2 * RealRoots.Precision);
    }

    private sealed record Pivot(Polynomial Equation, int Variable);
}
