namespace EpiLang.CodeGen;

/// <summary>
/// The C# for operations on one width of lanes. In it, <c>V</c> is the type and <c>Simd</c> the class of its functions.
/// </summary>
/// <param name="Width">1 for <see cref="double"/>, or the number of doubles in a vector.</param>
internal sealed record LaneSyntax(int Width)
{
    public string Aliases =>
        IsScalar
            ? "using Simd = System.Double;\nusing V = System.Double;"
            : $"using Simd = System.Runtime.Intrinsics.Vector{64 * Width};\nusing V = System.Runtime.Intrinsics.Vector{64 * Width}<double>;";

    private bool IsScalar => Width == 1;

    /// <summary>A multiply-add that is fused where the processor can do that, and not emulated slowly where it cannot.</summary>
    public static string Fused(string a, string b, string addend) => $"Simd.MultiplyAddEstimate({a}, {b}, {addend})";

    /// <summary>
    /// A multiply-add. On doubles it is not fused: the just-in-time compiler spills such a result as 8 bytes and reloads it as 16,
    /// which stalls the processor and made whole solves three times as slow.
    /// </summary>
    public string Fma(string a, string b, string addend) => IsScalar ? $"({a} * {b} + {addend})" : Fused(a, b, addend);

    public static string Min(string a, string b) => $"Simd.MinNative({a}, {b})";

    public static string Max(string a, string b) => $"Simd.MaxNative({a}, {b})";

    public string Splat(string value) => IsScalar ? value : $"Simd.Create({value})";

    public string LessOrEqual(string a, string b) => IsScalar ? $"({a} <= {b})" : $"Simd.LessThanOrEqual({a}, {b})";

    public string Less(string a, string b) => IsScalar ? $"({a} < {b})" : $"Simd.LessThan({a}, {b})";

    public string Not(string mask) => IsScalar ? $"!{mask}" : $"~{mask}";

    /// <summary>A mask that is set in no lane.</summary>
    public string None => IsScalar ? "false" : "V.Zero";

    public string AllGreater(string a, string b) => IsScalar ? $"{a} > {b}" : $"Simd.GreaterThanAll({a}, {b})";

    public string Select(string mask, string a, string b) =>
        IsScalar ? $"({mask} ? {a} : {b})" : $"Simd.ConditionalSelect({mask}, {a}, {b})";

    public string ToBits(string value) => IsScalar ? $"BitConverter.DoubleToInt64Bits({value})" : $"Simd.AsInt64({value})";

    public string FromBits(string bits) => IsScalar ? $"BitConverter.Int64BitsToDouble({bits})" : $"Simd.AsDouble({bits})";
}
