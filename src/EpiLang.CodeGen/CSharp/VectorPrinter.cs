namespace EpiLang.CodeGen;

/// <summary>Prints for the vector type <c>V</c>, whose functions are in the class <c>Simd</c>. A condition is a mask.</summary>
internal sealed class VectorPrinter(Func<Expr, string> nameOf) : CSharpPrinter(nameOf, fuses: true)
{
    public override string Number(double value) => $"Simd.Create({Literal(value)})";

    protected override string MathCall(string name, params string[] arguments) =>
        name switch
        {
            "Pow" => $"Lanes.Pow({arguments[0]}, {arguments[1]})",
            "Exp" or "Log" or "Abs" or "Sqrt" or "Floor" or "Ceiling" or "Min" or "Max" =>
                $"Simd.{name}({string.Join(", ", arguments)})",

            // The vector sine and cosine change method when any lane is large, so a lane's last digit would depend on the others.
            _ => $"Lanes.Each(Math.{name}, {arguments[0]})",
        };

    protected override string Compare(Function comparison, string left, string right) =>
        comparison switch
        {
            Function.Less => $"Simd.LessThan({left}, {right})",
            Function.LessOrEqual => $"Simd.LessThanOrEqual({left}, {right})",
            Function.Greater => $"Simd.GreaterThan({left}, {right})",
            Function.GreaterOrEqual => $"Simd.GreaterThanOrEqual({left}, {right})",
            Function.Equal => $"Simd.Equals({left}, {right})",
            _ => $"~Simd.Equals({left}, {right})",
        };

    protected override string Logic(Function function, string[] conditions) =>
        function switch
        {
            Function.And => $"({conditions[0]} & {conditions[1]})",
            Function.Or => $"({conditions[0]} | {conditions[1]})",
            _ => $"~{conditions[0]}",
        };

    protected override string Choose(string condition, string whenTrue, string whenFalse) =>
        $"Simd.ConditionalSelect({condition}, {whenTrue}, {whenFalse})";
}
