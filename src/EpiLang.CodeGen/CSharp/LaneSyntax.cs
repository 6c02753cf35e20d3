namespace EpiLang.CodeGen;

/// <summary>The C# for operations on one kind of number: a double, or a vector of them.</summary>
/// <param name="Width">1 for <see cref="double"/>, or the number of doubles in a vector.</param>
/// <param name="Type">The alias of the type.</param>
/// <param name="Class">The alias of the class of its functions.</param>
internal sealed record LaneSyntax(int Width, string Type = "V", string Class = "Simd")
{
    /// <summary>A single run has no lanes, so its vectors go across neighbouring compartments instead.</summary>
    public static LaneSyntax Packs { get; } = new(4, "Pack", "Packs");

    public string Aliases =>
        IsScalar
            ? $"using {Class} = System.Double;\nusing {Type} = System.Double;\n{Packs.Aliases}"
            : $"using {Class} = {VectorClass};\nusing {Type} = {VectorClass}<double>;";

    public bool IsScalar => Width == 1;

    /// <summary>A mask that is set in no lane.</summary>
    public string None => IsScalar ? "false" : $"{Type}.Zero";

    private string VectorClass => $"System.Runtime.Intrinsics.Vector{64 * Width}";

    /// <summary>
    /// A multiply-add, fused where the processor can do that. On doubles it is never fused: the just-in-time compiler spills
    /// such a result as 8 bytes and reloads it as 16, which stalls the processor.
    /// </summary>
    public string Fma(string a, string b, string addend) =>
        IsScalar ? $"({a} * {b} + {addend})" : Call("MultiplyAddEstimate", a, b, addend);

    public string Call(string function, params string[] arguments) => $"{Class}.{function}({string.Join(", ", arguments)})";

    public string Min(string a, string b) => Call("MinNative", a, b);

    public string Max(string a, string b) => Call("MaxNative", a, b);

    public string Abs(string value) => Call("Abs", value);

    public string Splat(string value) => IsScalar ? value : Call("Create", value);

    public string Number(double value) => Splat(CSharpPrinter.Literal(value));

    public string LessOrEqual(string a, string b) => IsScalar ? $"({a} <= {b})" : Call("LessThanOrEqual", a, b);

    public string Less(string a, string b) => IsScalar ? $"({a} < {b})" : Call("LessThan", a, b);

    public string Not(string mask) => IsScalar ? $"!{mask}" : $"~{mask}";

    public string AllGreater(string a, string b) => IsScalar ? $"{a} > {b}" : Call("GreaterThanAll", a, b);

    public string Select(string mask, string a, string b) =>
        IsScalar ? $"({mask} ? {a} : {b})" : Call("ConditionalSelect", mask, a, b);

    public string ToBits(string value) => IsScalar ? $"BitConverter.DoubleToInt64Bits({value})" : Call("AsInt64", value);

    public string FromBits(string bits) => IsScalar ? $"BitConverter.Int64BitsToDouble({bits})" : Call("AsDouble", bits);
}
