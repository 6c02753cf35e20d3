using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiLang.Cli;

/// <summary>
/// Writes a double as the framework does, with the shortest digits that read back to it, but several times as fast. The method
/// is Giulietti's, "The Schubfach way to render doubles" (2020). The framework's is too slow for a large sweep.
/// </summary>
internal static class ShortestDecimal
{
    private const int FractionBits = 52;
    private const int LargestPower = 330;

    private static readonly Power?[] Powers = new Power?[LargestPower + 1];

    /// <summary>Returns how many bytes it wrote, which is at most 24.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(double value, Span<byte> text)
    {
        if (Math.Abs(value) is not (> 1e-300 and < 1e15))
        {
            value.TryFormat(text, out var written, default, CultureInfo.InvariantCulture);
            return written;
        }

        var sign = value < 0 ? 1 : 0;
        text[0] = (byte)'-';
        var (significand, exponent) = Decompose(Math.Abs(value));
        Span<byte> digits = stackalloc byte[20];
        significand.TryFormat(digits, out var count, default, CultureInfo.InvariantCulture);
        return sign + Arrange(digits[..count].TrimEnd((byte)'0'), count + exponent, text[sign..]);
    }

    // All decimals in the interval that rounds to the value are candidates. It holds at most one multiple of ten units.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Significand, int Exponent) Decompose(double value)
    {
        var bits = BitConverter.DoubleToUInt64Bits(value);
        var (fraction, binaryExponent) = (bits & ((1UL << FractionBits) - 1), (int)(bits >> FractionBits) - 1075);
        var (whole, isLopsided) = (fraction | (1UL << FractionBits), fraction == 0);
        var exponent = (binaryExponent * 1262611 - (isLopsided ? 524031 : 0)) >> 22;
        var power = Powers[-exponent] ??= Power.Of(-exponent);
        var (shift, excluded) = (binaryExponent + power.Log2 + 1, whole & 1);

        // In quarters of the unit 10^exponent.
        var lower = power.Times((4 * whole - (isLopsided ? 1UL : 2UL)) << shift) + excluded;
        var middle = power.Times((4 * whole) << shift);
        var upper = power.Times((4 * whole + 2) << shift) - excluded;
        var (units, tens) = (middle / 4, middle / 40);
        if (lower <= 40 * tens != 40 * tens + 40 <= upper)
        {
            return (lower <= 40 * tens ? tens : tens + 1, exponent + 1);
        }

        var (fitsBelow, fitsAbove) = (lower <= 4 * units, 4 * units + 4 <= upper);
        var roundsUp = fitsBelow == fitsAbove ? middle + (units & 1) > 4 * units + 2 : fitsAbove;
        return (roundsUp ? units + 1 : units, exponent);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Arrange(ReadOnlySpan<byte> digits, int beforePoint, Span<byte> text)
    {
        if (beforePoint < -3)
        {
            var length = Positional(digits, 1, text);
            "E-0"u8.CopyTo(text[length..]);
            length += 1 - beforePoint < 10 ? 3 : 2;
            (1 - beforePoint).TryFormat(text[length..], out var written, default, CultureInfo.InvariantCulture);
            return length + written;
        }

        if (beforePoint > 0)
        {
            return Positional(digits, beforePoint, text);
        }

        "0.000"u8.CopyTo(text);
        digits.CopyTo(text[(2 - beforePoint)..]);
        return 2 - beforePoint + digits.Length;
    }

    private static int Positional(ReadOnlySpan<byte> digits, int beforePoint, Span<byte> text)
    {
        digits.CopyTo(text);
        if (digits.Length <= beforePoint)
        {
            text[digits.Length..beforePoint].Fill((byte)'0');
            return beforePoint;
        }

        text[beforePoint] = (byte)'.';
        digits[beforePoint..].CopyTo(text[(beforePoint + 1)..]);
        return digits.Length + 1;
    }

    /// <summary>The leading 128 bits of a power of ten, rounded up, and the whole part of its binary logarithm.</summary>
    private sealed record Power(ulong High, ulong Low, int Log2)
    {
        public static Power Of(int exponent)
        {
            var exact = BigInteger.Pow(10, exponent);
            var log2 = (int)exact.GetBitLength() - 1;
            var leading = (((exact << 127) - 1) >> log2) + 1;
            return new Power((ulong)(leading >> 64), (ulong)(leading & ulong.MaxValue), log2);
        }

        /// <summary>The product without its last 128 bits, made odd if it is inexact.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Times(ulong factor)
        {
            var product = Math.BigMul(High, factor) + Math.BigMul(Low, factor, out _);
            return (ulong)(product >> 64) | ((ulong)product > 1 ? 1UL : 0);
        }
    }
}
