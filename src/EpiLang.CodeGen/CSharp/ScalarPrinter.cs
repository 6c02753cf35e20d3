namespace EpiLang.CodeGen;

/// <summary>Prints for <see cref="double"/>.</summary>
internal sealed class ScalarPrinter(Func<Expr, string> nameOf) : CSharpPrinter(nameOf, fusing: null)
{
    public override string Number(double value) => Literal(value);

    protected override string MathCall(string name, params string[] arguments) =>
        $"{MethodNamed(name)}({string.Join(", ", arguments)})";

    protected override string Compare(Function comparison, string left, string right) =>
        $"{left} {comparison.Spelling()} {right}";

    protected override string Logic(Function function, string[] conditions) =>
        function switch
        {
            Function.And => $"({conditions[0]} && {conditions[1]})",
            Function.Or => $"({conditions[0]} || {conditions[1]})",
            _ => $"!({conditions[0]})",
        };

    protected override string Choose(string condition, string whenTrue, string whenFalse) =>
        $"({condition} ? {whenTrue} : {whenFalse})";
}
