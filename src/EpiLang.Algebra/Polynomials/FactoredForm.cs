namespace EpiLang.Algebra;

/// <summary>
/// Chooses the sign and scale of each factor of a rational function for a reader: <c>1 - p</c> and not <c>-(p - 1)</c>,
/// <c>γ + 0.1</c> and not <c>(10*γ + 1)/10</c>.
/// </summary>
internal static class FactoredForm
{
    public static Expr Write(RationalFunction function, Func<Polynomial, Rational, Expr> write, Func<Expr, double>? typicalValue)
    {
        var coefficient = function.Coefficient;
        var parts = new List<Part>();
        foreach (var factor in function.Factors)
        {
            var sign = EvidentSign(factor.Polynomial);
            var isOpen = sign == 0;
            var isNegative = isOpen ? typicalValue?.Invoke(write(factor.Polynomial, Rational.One)) < 0 : sign < 0;
            var scale = DecimalScale(factor, coefficient) * (isNegative ? -1 : 1);
            coefficient /= scale.Pow(factor.Exponent);
            parts.Add(new Part(factor, scale, isOpen));
        }

        // A leading minus goes into a difference that could as well be written the other way round.
        if (coefficient.Sign < 0 && parts.FindIndex(part => part.IsOpen && part.Factor.Exponent % 2 != 0) is >= 0 and var i)
        {
            parts[i] = parts[i] with { Scale = -parts[i].Scale };
            coefficient = -coefficient;
        }

        var powers = parts.Select(part => write(part.Factor.Polynomial, part.Scale).Pow(part.Factor.Exponent));
        return Expr.Multiply(powers.Append(Expr.Number(coefficient)));
    }

    /// <summary>
    /// The sign of the polynomial if its variables are small fractions, as in <c>γ - p*γ</c>: every term of the other sign
    /// is a multiple of a term of this one. 0 if neither sign prevails.
    /// </summary>
    private static int EvidentSign(Polynomial polynomial)
    {
        const int MostComparisons = 2500;
        var positive = polynomial.Terms.Where(term => term.Coefficient.Sign > 0).ToList();
        var negative = polynomial.Terms.Where(term => term.Coefficient.Sign < 0).ToList();
        if ((long)positive.Count * negative.Count > MostComparisons)
        {
            return 0;
        }

        return Outweighs(positive, negative) ? 1
            : Outweighs(negative, positive) ? -1
            : 0;

        static bool Outweighs(List<Term> large, List<Term> small) =>
            small.TrueForAll(term => large.Exists(other => term.Monomial.DivideBy(other.Monomial) is not null));
    }

    // Decimals in a model turn into large whole coefficients. Dividing by the largest that leaves decimals undoes that.
    private static Rational DecimalScale(Factor factor, Rational outside)
    {
        const int SmallestDivisor = 5;
        var terms = factor.Polynomial.Terms;
        var sizes = terms.Select(term => ((Rational)term.Coefficient).Abs()).ToList();
        var scale = Rational.One / sizes.Max()!;
        if (sizes.Max()! < SmallestDivisor || scale.DecimalPlaces() is null)
        {
            return Rational.One;
        }

        // A 5 may also be five equal terms added up. It came from a decimal if its reciprocal stands outside.
        var cancelsOutside = (outside / scale.Pow(factor.Exponent)).BitLength < outside.BitLength;
        var isShiftedVariable =
            terms[^1].Monomial.Count == 0 && sizes[^1] < sizes[0] && sizes[..^1].TrueForAll(size => size == sizes[0]);
        return cancelsOutside || isShiftedVariable ? scale : Rational.One;
    }

    private sealed record Part(Factor Factor, Rational Scale, bool IsOpen);
}
