using System.Numerics;

namespace EpiLang.Algebra;

internal sealed record Term(BigInteger Coefficient, Monomial Monomial)
{
    public static Term operator *(Term a, Term b) => new(a.Coefficient * b.Coefficient, a.Monomial * b.Monomial);
}

/// <summary>
/// A sparse polynomial in numbered variables, with integer coefficients. Its arithmetic is charged to a budget.
/// </summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    private int[]? degrees;
    private int hash;

    private Polynomial(WorkBudget budget, List<Term> descendingTerms)
    {
        Budget = budget;
        Terms = descendingTerms;
    }

    public WorkBudget Budget { get; }

    /// <summary>The non-zero terms, the leading one first.</summary>
    public IReadOnlyList<Term> Terms { get; }

    public bool IsZero => Terms.Count == 0;

    public bool IsConstant => IsZero || Terms[0].Monomial.Count == 0;

    /// <summary>
    /// 1 or -1 if all coefficients have that sign, so that it has no zero where the variables are positive; else 0.
    /// </summary>
    public int CommonSign =>
        !IsZero && Terms.All(term => term.Coefficient.Sign == Terms[0].Coefficient.Sign) ? Terms[0].Coefficient.Sign : 0;

    /// <summary>The variables that occur, in ascending order.</summary>
    public IEnumerable<int> Variables => Enumerable.Range(0, Degrees.Length).Where(variable => Degrees[variable] > 0);

    /// <summary>The greatest common divisor of the coefficients, with the sign of the leading one.</summary>
    public BigInteger IntegerContent
    {
        get
        {
            var content = BigInteger.Zero;
            for (var i = 0; i < Terms.Count && !content.IsOne; i++)
            {
                content = BigInteger.GreatestCommonDivisor(content, Terms[i].Coefficient);
            }

            return IsZero ? content : content * Terms[0].Coefficient.Sign;
        }
    }

    /// <summary>The largest monomial that divides every term.</summary>
    public Monomial MonomialContent =>
        Terms
            .Select(term => term.Monomial)
            .Aggregate((common, next) => common.Count == 0 ? common : common.Map((v, e) => Math.Min(e, next.ExponentOf(v))));

    private int[] Degrees => degrees ??= FindDegrees();

    public static Polynomial operator -(Polynomial a) => a * new Term(-1, Monomial.One);

    public static Polynomial operator +(Polynomial a, Polynomial b) => Of(a.Budget, a.Terms.Concat(b.Terms));

    public static Polynomial operator -(Polynomial a, Polynomial b) => a + -b;

    // Multiplying by one term keeps the order of the terms.
    public static Polynomial operator *(Polynomial a, Term b)
    {
        a.Budget.Spend(a.Terms.Count * Cost(a.Terms.Count > 0 ? a.Terms[0] : b, b));
        return new Polynomial(a.Budget, b.Coefficient.IsZero ? [] : [.. a.Terms.Select(term => term * b)]);
    }

    public static Polynomial operator *(Polynomial a, Polynomial b)
    {
        if (a.Terms.Count == 1 || b.Terms.Count == 1)
        {
            return a.Terms.Count == 1 ? b * a.Terms[0] : a * b.Terms[0];
        }

        a.Budget.Spend(a.IsZero || b.IsZero ? 0 : a.Terms.Count * Cost(a.Terms[0], b.Terms[0]) * b.Terms.Count);
        return Of(a.Budget, a.Terms.SelectMany(left => b.Terms.Select(right => left * right)));
    }

    /// <summary>The quotient of a division known to be exact.</summary>
    public static Polynomial operator /(Polynomial a, Polynomial b) =>
        a.DivideBy(b) ?? throw new InvalidOperationException("The division of polynomials is not exact.");

    public static Polynomial Constant(WorkBudget budget, BigInteger value) => Of(budget, [new Term(value, Monomial.One)]);

    public static Polynomial Variable(WorkBudget budget, int variable) => new(budget, [new Term(1, Monomial.Of(variable, 1))]);

    /// <summary>The sum of terms in any order.</summary>
    public static Polynomial Of(WorkBudget budget, IEnumerable<Term> terms)
    {
        var gathered = new Dictionary<Monomial, Term>();
        foreach (var term in terms)
        {
            Accumulate(gathered, term);
        }

        budget.Spend(gathered.Count);
        var sorted = gathered.Values.Where(term => !term.Coefficient.IsZero).ToList();
        sorted.Sort((a, b) => Monomial.Compare(b.Monomial, a.Monomial));
        return new Polynomial(budget, sorted);
    }

    public int DegreeIn(int variable) => variable < Degrees.Length ? Degrees[variable] : 0;

    public Polynomial Pow(int exponent)
    {
        var result = exponent == 0 ? Constant(Budget, 1) : this;
        for (var i = 1; i < exponent; i++)
        {
            result *= this;
        }

        return result;
    }

    /// <summary>The polynomial divided by its <see cref="IntegerContent"/>: one representative of all its multiples.</summary>
    public Polynomial Normalized() =>
        IntegerContent is { IsOne: false, IsZero: false } content
            ? new Polynomial(Budget, [.. Terms.Select(term => term with { Coefficient = term.Coefficient / content })])
            : this;

    public Polynomial Derivative(int variable) =>
        Of(
            Budget,
            Terms.Select(term => new Term(
                term.Coefficient * term.Monomial.ExponentOf(variable),
                term.Monomial.Map((v, exponent) => v == variable ? exponent - 1 : exponent)
            ))
        );

    /// <summary>The coefficient of one power of a variable, as a polynomial in the others.</summary>
    public Polynomial CoefficientOf(int variable, int exponent)
    {
        Budget.Spend(Terms.Count);
        var power = Monomial.Of(variable, exponent);
        var matching = Terms.Where(term => term.Monomial.ExponentOf(variable) == exponent);
        return new Polynomial(Budget, [.. matching.Select(term => term with { Monomial = term.Monomial.DivideBy(power)! })]);
    }

    /// <summary>The non-zero coefficients of the polynomial, seen as one in the chosen variables.</summary>
    public List<Polynomial> CoefficientsIn(Func<int, bool> isChosen)
    {
        Budget.Spend(Terms.Count);
        var groups = Terms.GroupBy(term => term.Monomial.Map((variable, exponent) => isChosen(variable) ? exponent : 0));
        return [.. groups.Select(Coefficient)];

        Polynomial Coefficient(IGrouping<Monomial, Term> group) =>
            new(Budget, [.. group.Select(term => term with { Monomial = term.Monomial.DivideBy(group.Key)! })]);
    }

    /// <summary>The quotient, or null if the division is not exact.</summary>
    public Polynomial? DivideBy(Polynomial divisor)
    {
        if (!IsZero && divisor.Variables.Any(variable => divisor.DegreeIn(variable) > DegreeIn(variable)))
        {
            return null;
        }

        Budget.Spend(Terms.Count);
        var remainder = Terms.ToDictionary(term => term.Monomial);
        var pending = new SortedSet<Monomial>(remainder.Keys, Monomial.Descending);
        var quotient = new List<Term>();
        while (pending.Min is { } monomial)
        {
            pending.Remove(monomial);
            if (remainder[monomial].Coefficient.IsZero)
            {
                continue;
            }

            if (Divide(remainder[monomial], divisor.Terms[0]) is not { } next)
            {
                return null;
            }

            quotient.Add(next);
            foreach (var term in (divisor * (next with { Coefficient = -next.Coefficient })).Terms.Skip(1))
            {
                Accumulate(remainder, term);
                pending.Add(term.Monomial);
            }
        }

        return new Polynomial(Budget, quotient);
    }

    /// <summary>The square root with a positive leading coefficient, found term by term; null if there is none.</summary>
    public Polynomial? SquareRoot()
    {
        if (IsZero || ((Rational)Terms[0].Coefficient).Root(2) is not { } coefficient)
        {
            return IsZero ? this : null;
        }

        var leading = new Term(coefficient.Numerator, Terms[0].Monomial.Map((_, exponent) => exponent / 2));
        var twiceLeading = leading with { Coefficient = 2 * leading.Coefficient };
        var root = new Polynomial(Budget, [leading]);
        for (var remainder = this - root * root; !remainder.IsZero;)
        {
            var next = Divide(remainder.Terms[0], twiceLeading);
            if (next is null || Monomial.Compare(next.Monomial, root.Terms[^1].Monomial) >= 0 || IsTooHighForRoot(next.Monomial))
            {
                return null;
            }

            var extended = root + new Polynomial(Budget, [next]);
            remainder -= (root + extended) * next;
            root = extended;
        }

        return root;
    }

    public bool Equals(Polynomial? other) =>
        other is not null
        && GetHashCode() == other.GetHashCode()
        && Terms.Count == other.Terms.Count
        && Terms.Zip(other.Terms, AreEqual).All(equal => equal);

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode()
    {
        if (hash == 0)
        {
            foreach (var term in Terms)
            {
                hash = unchecked(hash * 31 + term.Monomial.GetHashCode() + term.Coefficient.GetHashCode());
            }
        }

        return hash;
    }

    // Long coefficients cost more than short ones.
    private static long Cost(Term a, Term b) => 1 + a.Coefficient.GetBitLength() * b.Coefficient.GetBitLength() / (1 << 18);

    private static bool AreEqual(Term a, Term b) => a.Coefficient == b.Coefficient && a.Monomial.Equals(b.Monomial);

    private static void Accumulate(Dictionary<Monomial, Term> sum, Term term) =>
        sum[term.Monomial] = sum.TryGetValue(term.Monomial, out var earlier)
            ? term with
            {
                Coefficient = earlier.Coefficient + term.Coefficient,
            }
            : term;

    private static Term? Divide(Term dividend, Term divisor)
    {
        var coefficient = BigInteger.DivRem(dividend.Coefficient, divisor.Coefficient, out var remainder);
        return remainder.IsZero && dividend.Monomial.DivideBy(divisor.Monomial) is { } monomial
            ? new(coefficient, monomial)
            : null;
    }

    private bool IsTooHighForRoot(Monomial monomial) =>
        Enumerable.Range(0, monomial.Count).Any(i => 2 * monomial.ExponentAt(i) > DegreeIn(monomial.VariableAt(i)));

    private int[] FindDegrees()
    {
        var found = Array.Empty<int>();
        foreach (var monomial in Terms.Select(term => term.Monomial).Where(monomial => monomial.Count > 0))
        {
            Array.Resize(ref found, Math.Max(found.Length, monomial.VariableAt(monomial.Count - 1) + 1));
            for (var i = 0; i < monomial.Count; i++)
            {
                found[monomial.VariableAt(i)] = Math.Max(found[monomial.VariableAt(i)], monomial.ExponentAt(i));
            }
        }

        return found;
    }
}
