namespace EpiLang.Algebra;

/// <summary>
/// A quotient of polynomials, kept as a number times powers of pairwise coprime factors. It is therefore always in lowest
/// terms, products cost almost nothing, and a sum expands only what its terms do not share.
/// </summary>
internal sealed class RationalFunction
{
    private RationalFunction(Rational coefficient, IReadOnlyList<Factor> factors)
    {
        Coefficient = coefficient;
        Factors = factors;
    }

    public static RationalFunction Zero { get; } = Of(Rational.Zero);

    public static RationalFunction One { get; } = Of(Rational.One);

    public Rational Coefficient { get; }

    public IReadOnlyList<Factor> Factors { get; }

    public bool IsZero => Coefficient.IsZero;

    /// <summary>The number of terms in all factors: a measure of the cost of working with it.</summary>
    public int Weight => Factors.Sum(factor => factor.Polynomial.Terms.Count);

    public static RationalFunction operator -(RationalFunction a) => new(-a.Coefficient, a.Factors);

    public static RationalFunction operator +(RationalFunction a, RationalFunction b) => Sum([a, b]);

    public static RationalFunction operator -(RationalFunction a, RationalFunction b) => Sum([a, -b]);

    public static RationalFunction operator *(RationalFunction a, RationalFunction b) =>
        a.IsZero || b.IsZero ? Zero : new(a.Coefficient * b.Coefficient, Merge(a.Factors, b.Factors));

    public static RationalFunction operator /(RationalFunction a, RationalFunction b) => a * b.Pow(-1);

    public static RationalFunction Of(Rational number) => new(number, []);

    public static RationalFunction Of(Polynomial polynomial) =>
        polynomial.IsZero ? Zero : new(polynomial.IntegerContent, Merge([], Factorizer.Split(polynomial)));

    public static RationalFunction Of(Factor factor) => new(Rational.One, [factor]);

    public static RationalFunction Sum(IEnumerable<RationalFunction> addends)
    {
        var terms = addends.Where(term => !term.IsZero).ToList();
        var anyFactor = terms.SelectMany(term => term.Factors).FirstOrDefault();
        if (terms.Count == 1 || anyFactor is null)
        {
            return terms.Count == 1 ? terms[0] : Of(terms.Aggregate(Rational.Zero, (sum, term) => sum + term.Coefficient));
        }

        var shared = SharedPart(terms);
        var budget = anyFactor.Polynomial.Budget;
        var rest = Polynomial.Of(budget, terms.SelectMany(term => term.ExpandOver(shared, budget).Terms));
        return rest.IsZero
            ? Zero
            : Of(shared.Coefficient) * Of(rest) * new RationalFunction(Rational.One, Merge([], shared.Factors));
    }

    /// <exception cref="DivideByZeroException">A negative power of zero.</exception>
    public RationalFunction Pow(int exponent) =>
        exponent == 0
            ? One
            : new(
                Coefficient.Pow(exponent),
                [.. Factors.Select(factor => factor with { Exponent = factor.Exponent * exponent })]
            );

    /// <summary>A rational function whose square this is, or null if there is none.</summary>
    public RationalFunction? SquareRoot() =>
        Coefficient.Root(2) is { } root && Factors.All(factor => factor.Exponent % 2 == 0)
            ? new(root, [.. Factors.Select(factor => factor with { Exponent = factor.Exponent / 2 })])
            : null;

    /// <summary>The value at the probe point of <see cref="PrimeField"/>.</summary>
    public ulong AtProbe()
    {
        var (above, below) = (PrimeField.From(Coefficient.Numerator), PrimeField.From(Coefficient.Denominator));
        foreach (var factor in Factors)
        {
            ref var side = ref factor.Exponent > 0 ? ref above : ref below;
            side = PrimeField.Multiply(
                side,
                PrimeField.Pow(PrimeField.AtProbe(factor.Polynomial), (ulong)Math.Abs(factor.Exponent))
            );
        }

        return PrimeField.Multiply(above, PrimeField.Inverse(below));
    }

    // Each factor at its lowest power among the terms, over the common denominator of their coefficients.
    private static RationalFunction SharedPart(List<RationalFunction> terms)
    {
        var scale = terms.Aggregate(Rational.One, (product, term) => product * (term.Coefficient * product).Denominator);
        var factors = terms.SelectMany(term => term.Factors).GroupBy(factor => factor.Polynomial).Select(Lowest);
        return new RationalFunction(Rational.One / scale, [.. factors.Where(factor => factor.Exponent != 0)]);

        Factor Lowest(IGrouping<Polynomial, Factor> uses)
        {
            var lowest = uses.Min(factor => factor.Exponent);
            return uses.First() with { Exponent = uses.Count() == terms.Count ? lowest : Math.Min(lowest, 0) };
        }
    }

    private Polynomial ExpandOver(RationalFunction shared, WorkBudget budget)
    {
        var exponents = Factors.ToDictionary(factor => factor.Polynomial, factor => factor.Exponent);
        foreach (var factor in shared.Factors)
        {
            exponents[factor.Polynomial] = exponents.GetValueOrDefault(factor.Polynomial) - factor.Exponent;
        }

        var product = Polynomial.Constant(budget, (Coefficient / shared.Coefficient).Numerator);
        foreach (var polynomial in exponents.Keys.OrderBy(polynomial => polynomial.Terms.Count))
        {
            product = exponents[polynomial] == 0 ? product : product * polynomial.Pow(exponents[polynomial]);
        }

        return product;
    }

    private static List<Factor> Merge(IReadOnlyList<Factor> coprime, IEnumerable<Factor> others)
    {
        var merged = new List<Factor>(coprime);
        foreach (var factor in others)
        {
            Insert(merged, factor);
        }

        return merged;
    }

    // Factor refinement (Bach, Driscoll and Shallit, 1993): two factors with a common divisor give way to three.
    private static void Insert(List<Factor> coprime, Factor factor)
    {
        if (factor.Exponent == 0 || factor.Polynomial.IsConstant)
        {
            return;
        }

        for (var i = 0; i < coprime.Count; i++)
        {
            var known = coprime[i];
            if (CommonDivisor(known, factor) is not { } common)
            {
                continue;
            }

            coprime.RemoveAt(i);
            Insert(coprime, new Factor(common, known.Exponent + factor.Exponent, known.IsIrreducible || factor.IsIrreducible));
            foreach (var original in new[] { known, factor }.Where(original => !original.Polynomial.Equals(common)))
            {
                Factorizer
                    .Split(original.Polynomial / common)
                    .ForEach(part => Insert(coprime, part with { Exponent = part.Exponent * original.Exponent }));
            }

            return;
        }

        coprime.Add(factor);
    }

    private static Polynomial? CommonDivisor(Factor a, Factor b)
    {
        if (a.Polynomial.Equals(b.Polynomial))
        {
            return a.Polynomial;
        }

        var gcd = a.IsIrreducible && b.IsIrreducible ? null : PolynomialGcd.Of(a.Polynomial, b.Polynomial);
        return gcd is { IsConstant: false } ? gcd : null;
    }
}
