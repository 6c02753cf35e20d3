using System.Numerics;

namespace EpiLang.Algebra;

/// <summary>Arithmetic modulo the Mersenne prime 2^61 - 1, where a polynomial can be probed at a point without growth.</summary>
internal static class PrimeField
{
    private const ulong Prime = (1UL << 61) - 1;

    public static ulong From(BigInteger value) => (ulong)((value % Prime + Prime) % Prime);

    public static ulong Add(ulong a, ulong b) => (a + b) % Prime;

    public static ulong Subtract(ulong a, ulong b) => (a + Prime - b) % Prime;

    public static ulong Multiply(ulong a, ulong b)
    {
        var high = Math.BigMul(a, b, out var low);
        return ((high << 3 | low >> 61) + (low & Prime)) % Prime;
    }

    public static ulong Pow(ulong value, ulong exponent)
    {
        var result = 1UL;
        for (; exponent > 0; exponent >>= 1, value = Multiply(value, value))
        {
            result = (exponent & 1) == 0 ? result : Multiply(result, value);
        }

        return result;
    }

    public static ulong Inverse(ulong value) => Pow(value, Prime - 2);

    /// <summary>The value of a term at one fixed, arbitrary point.</summary>
    public static ulong AtProbe(Term term)
    {
        var value = From(term.Coefficient);
        for (var i = 0; i < term.Monomial.Count; i++)
        {
            value = Multiply(value, Pow(Probe(term.Monomial.VariableAt(i)), (ulong)term.Monomial.ExponentAt(i)));
        }

        return value;
    }

    public static ulong AtProbe(Polynomial polynomial)
    {
        var value = 0UL;
        foreach (var term in polynomial.Terms)
        {
            value = Add(value, AtProbe(term));
        }

        return value;
    }

    /// <summary>The degree of the GCD of two polynomials given by ascending coefficients, by Euclid. Overwrites both.</summary>
    public static int DegreeOfGcd(Span<ulong> a, Span<ulong> b)
    {
        while (b.Length > 0)
        {
            // Scaling by the leading coefficient of b does the work of a division.
            while (a.Length >= b.Length)
            {
                var (leading, shift) = (a[^1], a.Length - b.Length);
                for (var i = 0; i < a.Length; i++)
                {
                    a[i] = Subtract(Multiply(a[i], b[^1]), i < shift ? 0 : Multiply(b[i - shift], leading));
                }

                while (a.Length > 0 && a[^1] == 0)
                {
                    a = a[..^1];
                }
            }

            var remainder = a;
            a = b;
            b = remainder;
        }

        return a.Length - 1;
    }

    // The output function of SplitMix64 (Steele, Lea and Flood, 2014).
    private static ulong Probe(int variable)
    {
        var z = unchecked((ulong)(variable + 1) * 0x9E3779B97F4A7C15);
        z = unchecked((z ^ (z >> 30)) * 0xBF58476D1CE4E5B9);
        z = unchecked((z ^ (z >> 27)) * 0x94D049BB133111EB);
        return (z ^ (z >> 31)) % (Prime - 1) + 1;
    }
}
