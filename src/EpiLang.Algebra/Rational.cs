using System.Globalization;
using System.Numerics;

namespace EpiLang.Algebra;

/// <summary>An exact fraction in lowest terms, with a positive denominator.</summary>
public sealed record Rational : IComparable<Rational>
{
    private const int LargestDecimalExponent = 400;

    // Reducing a fraction takes time as the square of this, and repeated squaring reaches any size in a few steps.
    private const int MostBits = 1 << 17;

    private Rational(BigInteger numerator, BigInteger denominator)
    {
        Numerator = numerator;
        Denominator = denominator;
    }

    /// <summary>The number 0.</summary>
    public static Rational Zero { get; } = new(0, 1);

    /// <summary>The number 1.</summary>
    public static Rational One { get; } = new(1, 1);

    /// <summary>The numerator, which carries the sign.</summary>
    public BigInteger Numerator { get; }

    /// <summary>The denominator, always positive.</summary>
    public BigInteger Denominator { get; }

    /// <summary>-1, 0 or 1.</summary>
    public int Sign => Numerator.Sign;

    /// <summary>Whether this is 0.</summary>
    public bool IsZero => Numerator.IsZero;

    /// <summary>Whether this is 1.</summary>
    public bool IsOne => Numerator.IsOne && Denominator.IsOne;

    /// <summary>Whether this is a whole number.</summary>
    public bool IsInteger => Denominator.IsOne;

    internal long BitLength => Math.Max(BigInteger.Abs(Numerator).GetBitLength(), Denominator.GetBitLength());

    /// <summary>Converts a whole number.</summary>
    public static implicit operator Rational(int value) => new(value, BigInteger.One);

    /// <summary>Converts a whole number.</summary>
    public static implicit operator Rational(BigInteger value) => new(value, BigInteger.One);

    /// <summary>Negates.</summary>
    public static Rational operator -(Rational a) => new(-a.Numerator, a.Denominator);

    /// <summary>Adds.</summary>
    public static Rational operator +(Rational a, Rational b) =>
        Of(a.Numerator * b.Denominator + b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    /// <summary>Subtracts.</summary>
    public static Rational operator -(Rational a, Rational b) => a + -b;

    /// <summary>Multiplies.</summary>
    public static Rational operator *(Rational a, Rational b) => Of(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    /// <summary>Divides.</summary>
    public static Rational operator /(Rational a, Rational b) => Of(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    /// <summary>Compares.</summary>
    public static bool operator <(Rational a, Rational b) => a.CompareTo(b) < 0;

    /// <summary>Compares.</summary>
    public static bool operator >(Rational a, Rational b) => a.CompareTo(b) > 0;

    /// <summary>Compares.</summary>
    public static bool operator <=(Rational a, Rational b) => a.CompareTo(b) <= 0;

    /// <summary>Compares.</summary>
    public static bool operator >=(Rational a, Rational b) => a.CompareTo(b) >= 0;

    /// <summary>The fraction <paramref name="numerator"/>/<paramref name="denominator"/>.</summary>
    /// <exception cref="DivideByZeroException">The denominator is 0.</exception>
    public static Rational Of(BigInteger numerator, BigInteger denominator)
    {
        if (Math.Max(numerator.GetBitLength(), denominator.GetBitLength()) > MostBits)
        {
            throw new BudgetExceededException();
        }

        if (denominator.IsOne)
        {
            return new Rational(numerator, denominator);
        }

        if (denominator.IsZero)
        {
            throw new DivideByZeroException();
        }

        var divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        return new Rational(numerator / divisor, denominator / divisor);
    }

    /// <summary>The shortest decimal that rounds to <paramref name="value"/>, so that 0.1 becomes 1/10.</summary>
    public static Rational FromDouble(double value) =>
        ParseDecimal(value.ToString("R", CultureInfo.InvariantCulture))
        ?? throw new ArgumentOutOfRangeException(nameof(value), value, "Only a finite number is a fraction.");

    /// <summary>Reads a decimal such as <c>-1.25e-3</c> exactly; null if it is malformed or its exponent is absurd.</summary>
    internal static Rational? ParseDecimal(string text)
    {
        const NumberStyles Signed = NumberStyles.AllowLeadingSign;
        var parts = text.Split('e', 'E');
        var exponent = 0;
        if (
            parts.Length > 2
            || (parts.Length == 2 && !int.TryParse(parts[1], Signed, CultureInfo.InvariantCulture, out exponent))
        )
        {
            return null;
        }

        var point = parts[0].IndexOf('.');
        var digits = point < 0 ? parts[0] : parts[0].Remove(point, 1);
        if (
            exponent is < -LargestDecimalExponent or > LargestDecimalExponent
            || digits.Length > 2 * LargestDecimalExponent
            || !BigInteger.TryParse(digits, Signed, CultureInfo.InvariantCulture, out var mantissa)
        )
        {
            return null;
        }

        var decimals = point < 0 ? 0 : digits.Length - point;
        return mantissa * ((Rational)10).Pow(exponent - decimals);
    }

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        if (BitLength <= 53)
        {
            return (double)(long)Numerator / (long)Denominator;
        }

        // A quotient of 62 or 63 bits whose last bit records any remainder rounds as the exact value does.
        var magnitude = BigInteger.Abs(Numerator);
        var shift = (int)(62 - magnitude.GetBitLength() + Denominator.GetBitLength());
        var quotient = BigInteger.DivRem(magnitude << Math.Max(shift, 0), Denominator << Math.Max(-shift, 0), out var remainder);
        return Sign * Math.ScaleB((long)quotient | (remainder.IsZero ? 0L : 1L), -shift);
    }

    /// <inheritdoc/>
    public int CompareTo(Rational? other) =>
        other is null ? 1 : (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    /// <inheritdoc/>
    public bool Equals(Rational? other) => other is not null && Numerator == other.Numerator && Denominator == other.Denominator;

    /// <inheritdoc/>
    public override int GetHashCode() => unchecked(Numerator.GetHashCode() * 31 + Denominator.GetHashCode());

    /// <summary>The fraction as <c>3</c> or <c>-1/7</c>.</summary>
    public override string ToString() =>
        IsInteger
            ? Numerator.ToString(CultureInfo.InvariantCulture)
            : Numerator.ToString(CultureInfo.InvariantCulture) + "/" + Denominator.ToString(CultureInfo.InvariantCulture);

    internal Rational Abs() => Sign < 0 ? -this : this;

    internal Rational Pow(int exponent) =>
        exponent < 0
            ? (One / this).Pow(-exponent)
            : new Rational(BigInteger.Pow(Numerator, exponent), BigInteger.Pow(Denominator, exponent));

    /// <summary>The number cut to about this many significant bits, which keeps long computations on it cheap.</summary>
    internal Rational Truncated(int bits)
    {
        if (BitLength <= bits)
        {
            return this;
        }

        var shift = (int)(bits - BigInteger.Abs(Numerator).GetBitLength() + Denominator.GetBitLength());
        return shift >= 0
            ? Of((Numerator << shift) / Denominator, BigInteger.One << shift)
            : (Numerator / (Denominator << -shift)) << -shift;
    }

    internal Rational Floor()
    {
        var quotient = BigInteger.DivRem(Numerator, Denominator, out var remainder);
        return remainder.Sign < 0 ? quotient - 1 : quotient;
    }

    /// <summary>The exact non-negative root of the given degree, or null if it is not a fraction.</summary>
    internal Rational? Root(int degree)
    {
        if (Sign < 0)
        {
            return null;
        }

        var root = new Rational(IntegerRoot(Numerator, degree), IntegerRoot(Denominator, degree));
        return root.Pow(degree) == this ? root : null;
    }

    /// <summary>How many decimal places write this number exactly, or null if its decimal never ends.</summary>
    internal int? DecimalPlaces()
    {
        var twos = (int)BigInteger.TrailingZeroCount(Denominator);
        var rest = Denominator >> twos;
        var fives = 0;
        for (; (rest % 5).IsZero; rest /= 5)
        {
            fives++;
        }

        return rest.IsOne ? Math.Max(twos, fives) : null;
    }

    // Newton's iteration from above, which falls steadily to the floor of the root.
    private static BigInteger IntegerRoot(BigInteger value, int degree)
    {
        if (value <= 1)
        {
            return value;
        }

        var root = BigInteger.One << (int)(value.GetBitLength() / degree + 1);
        while (true)
        {
            var next = ((degree - 1) * root + value / BigInteger.Pow(root, degree - 1)) / degree;
            if (next >= root)
            {
                return root;
            }

            root = next;
        }
    }
}
