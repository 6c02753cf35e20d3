using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EpiLang.Runtime;

/// <summary>What generated steppers need to know about, and do with, the lanes of a SIMD vector.</summary>
public static class Lanes
{
    internal const int LineBytes = 64;

    private const double LargestExponent = 700;

    /// <summary>How many doubles the widest vector of this processor holds: 8, 4, 2, or 1 if it has none.</summary>
    public static int Widest =>
        Vector512.IsHardwareAccelerated ? 8
        : Vector256.IsHardwareAccelerated ? 4
        : Vector128.IsHardwareAccelerated ? 2
        : 1;

    /// <summary>How many bytes a variable lies past the start of a cache line.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static int Misalignment<T>(ref T variable)
        where T : unmanaged => (int)(Unsafe.ByteOffset(ref Unsafe.NullRef<T>(), ref variable) & (LineBytes - 1));

    /// <summary>Applies a function that has no vector form to each lane.</summary>
    public static T Each<T>(Func<double, double> function, T x)
        where T : unmanaged
    {
        foreach (ref var lane in LanesOf(ref x))
        {
            lane = function(lane);
        }

        return x;
    }

    /// <summary>
    /// The exponential of each lane, whatever the others hold. The framework's changes method for all lanes when one is large.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Exp(Vector128<double> x) =>
        Vector128.LessThanAll(Vector128.Abs(x), Vector128.Create(LargestExponent)) ? Vector128.Exp(x) : Each(ExpOfLane, x);

    /// <inheritdoc cref="Exp(Vector128{double})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Exp(Vector256<double> x) =>
        Vector256.LessThanAll(Vector256.Abs(x), Vector256.Create(LargestExponent)) ? Vector256.Exp(x) : Each(ExpOfLane, x);

    /// <inheritdoc cref="Exp(Vector128{double})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Exp(Vector512<double> x) =>
        Vector512.LessThanAll(Vector512.Abs(x), Vector512.Create(LargestExponent)) ? Vector512.Exp(x) : Each(ExpOfLane, x);

    /// <summary>The factorial of a whole number from 0 to 170, which <see cref="Math"/> lacks; otherwise NaN.</summary>
    public static double Factorial(double n)
    {
        var product = double.IsInteger(n) && n is >= 0 and <= 170 ? 1 : double.NaN;
        for (var factor = 2; factor <= n && double.IsFinite(product); factor++)
        {
            product *= factor;
        }

        return product;
    }

    /// <summary>Raises each lane to the power in the same lane.</summary>
    public static T Pow<T>(T x, T exponent)
        where T : unmanaged
    {
        var lanes = LanesOf(ref x);
        var exponents = LanesOf(ref exponent);
        for (var i = 0; i < lanes.Length; i++)
        {
            lanes[i] = Math.Pow(lanes[i], exponents[i]);
        }

        return x;
    }

    private static double ExpOfLane(double x) =>
        Math.Abs(x) < LargestExponent ? Vector128.Exp(Vector128.Create(x)).ToScalar() : Math.Exp(x);

    private static Span<double> LanesOf<T>(ref T vector)
        where T : unmanaged => MemoryMarshal.Cast<T, double>(new Span<T>(ref vector));
}
