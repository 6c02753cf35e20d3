using System.Globalization;

namespace EpiLang.Algebra;

/// <summary>A non-negative number as it is printed: <c>Mantissa × 10^Exponent</c>, exactly.</summary>
internal sealed record DecimalNumber(string Mantissa, int Exponent)
{
    private const int MostPaddingZeros = 6;

    public bool IsOne => Mantissa == "1" && Exponent == 0;

    /// <summary>Writes 0.3 as a decimal over 1, and 1/2 or 1/7 as a quotient, as people do.</summary>
    public static (DecimalNumber Numerator, DecimalNumber Denominator) Split(Rational value) =>
        value.Denominator > 4 && value.DecimalPlaces() is not null
            ? (From(value), From(Rational.One))
            : (From(value.Numerator), From(value.Denominator));

    private static DecimalNumber From(Rational value)
    {
        var places = value.DecimalPlaces() ?? 0;
        var digits = (value * ((Rational)10).Pow(places)).Numerator.ToString(CultureInfo.InvariantCulture);
        var significant = digits.TrimEnd('0');
        var padding = Math.Max(places - digits.Length + 1, digits.Length - significant.Length);
        if (padding > MostPaddingZeros)
        {
            return new DecimalNumber(WithPoint(significant, significant.Length - 1), digits.Length - 1 - places);
        }

        return new DecimalNumber(WithPoint(digits.PadLeft(places + 1, '0'), places), 0);
    }

    private static string WithPoint(string digits, int places) =>
        places == 0 ? digits : digits.Insert(digits.Length - places, ".");
}
