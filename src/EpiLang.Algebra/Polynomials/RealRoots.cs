using System.Numerics;

namespace EpiLang.Algebra;

/// <summary>
/// Finds every positive root of a polynomial in one variable. Descartes' rule of signs isolates them exactly (Collins and
/// Akritas, 1976), so none is missed however close two are, and bisection then refines each.
/// </summary>
internal static class RealRoots
{
    /// <summary>
    /// The significant bits of each root: enough that substituting it into other equations loses nothing a double holds.
    /// </summary>
    public const int Precision = 192;

    /// <summary>The distinct positive roots, in ascending order.</summary>
    public static List<Rational> Positive(Polynomial polynomial, int variable)
    {
        var simple = polynomial / PolynomialGcd.Of(polynomial, polynomial.Derivative(variable));
        var coefficients = new BigInteger[simple.DegreeIn(variable) + 1];
        foreach (var term in simple.Terms)
        {
            coefficients[term.Monomial.ExponentOf(variable)] = term.Coefficient;
        }

        return Positive(coefficients, polynomial.Budget);
    }

    /// <summary>The same for ascending coefficients. A repeated root may be given more than once.</summary>
    public static List<Rational> Positive(IReadOnlyList<Rational> coefficients, WorkBudget budget)
    {
        var scale = coefficients.Aggregate(Rational.One, (product, next) => product * (next * product).Denominator);
        var whole = new BigInteger[coefficients.Count];
        for (var i = 0; i < whole.Length; i++)
        {
            whole[i] = (coefficients[i] * scale).Numerator;
        }

        return Positive(whole, budget);
    }

    private static List<Rational> Positive(BigInteger[] coefficients, WorkBudget budget)
    {
        var p = coefficients[
            Math.Max(0, Array.FindIndex(coefficients, c => !c.IsZero))..(Array.FindLastIndex(coefficients, c => !c.IsZero) + 1)
        ];
        if (p.Length <= 2)
        {
            return p.Length == 2 && p[0].Sign != p[1].Sign ? [Rational.Of(-p[0], p[1]).Truncated(4 * Precision)] : [];
        }

        // By Fujiwara's bound, every root is below 2^bits; the substitution x = 2^bits·y brings them into (0, 1).
        var bits = 0;
        for (var i = 0; i < p.Length - 1; i++)
        {
            bits = Math.Max(bits, 2 + (int)((p[i].GetBitLength() - p[^1].GetBitLength() + 1) / (p.Length - 1 - i)));
        }

        var roots = new List<Rational>();
        Isolate(Map(p, (c, i) => c << (bits * i)), Rational.Zero, BigInteger.One << bits, roots, budget);
        return roots;
    }

    /// <summary>Adds the roots in (start, start + width), an interval that the polynomial sees as (0, 1).</summary>
    private static void Isolate(BigInteger[] p, Rational start, Rational width, List<Rational> roots, WorkBudget budget)
    {
        budget.Spend(p.Length * p.Length);
        var changes = SignChanges(ShiftedByOne(Map(p, (_, i) => p[^(i + 1)])));
        if (changes == 0)
        {
            return;
        }

        if (changes == 1 || width.Denominator.GetBitLength() > 8 * Precision)
        {
            roots.Add((start + width * Refine(p, budget)).Truncated(Precision));
            return;
        }

        var half = width / 2;
        var left = Map(p, (c, i) => c << (p.Length - 1 - i));
        var right = ShiftedByOne(left);
        Isolate(left, start, half, roots, budget);
        roots.AddRange(right[0].IsZero ? [start + half] : []);
        Isolate(right[0].IsZero ? right[1..] : right, start + half, half, roots, budget);
    }

    // The one root in (0, 1), as low/2^bits, one bit at a time.
    private static Rational Refine(BigInteger[] p, WorkBudget budget)
    {
        var (low, bits) = (BigInteger.Zero, 0);
        while (low.GetBitLength() < Precision)
        {
            budget.Spend(1 + p.Length / 4);
            (low, bits) = (low << 1, bits + 1);
            var value = p[^1];
            for (var i = p.Length - 2; i >= 0; i--)
            {
                value = value * (low + 1) + (p[i] << (bits * (p.Length - 1 - i)));
            }

            if (value.IsZero)
            {
                return Rational.Of(low + 1, BigInteger.One << bits);
            }

            low += value.Sign == p[0].Sign ? 1 : 0;
        }

        return Rational.Of(low, BigInteger.One << bits);
    }

    private static int SignChanges(BigInteger[] p)
    {
        var (changes, last) = (0, 0);
        foreach (var coefficient in p)
        {
            changes += coefficient.Sign * last < 0 ? 1 : 0;
            last = coefficient.IsZero ? last : coefficient.Sign;
        }

        return changes;
    }

    // p(x + 1), by Horner's scheme.
    private static BigInteger[] ShiftedByOne(BigInteger[] p)
    {
        var shifted = (BigInteger[])p.Clone();
        for (var done = 0; done < p.Length - 1; done++)
        {
            for (var i = p.Length - 2; i >= done; i--)
            {
                shifted[i] += shifted[i + 1];
            }
        }

        return shifted;
    }

    private static BigInteger[] Map(BigInteger[] p, Func<BigInteger, int, BigInteger> map)
    {
        var mapped = new BigInteger[p.Length];
        for (var i = 0; i < p.Length; i++)
        {
            mapped[i] = map(p[i], i);
        }

        return mapped;
    }
}
