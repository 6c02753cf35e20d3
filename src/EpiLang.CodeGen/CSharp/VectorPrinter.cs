namespace EpiLang.CodeGen;

/// <summary>Prints for a type of vector. A condition is a mask.</summary>
internal sealed class VectorPrinter(Func<Expr, string> nameOf, LaneSyntax vectors) : CSharpPrinter(nameOf, vectors)
{
    private readonly LaneSyntax lane = vectors;

    public override string Number(double value) => lane.Number(value);

    protected override string MathCall(string name, params string[] arguments) =>
        name switch
        {
            "Pow" => $"Lanes.Pow({arguments[0]}, {arguments[1]})",
            "Exp" => $"Lanes.Exp({arguments[0]})",
            "Log" or "Abs" or "Sqrt" or "Floor" or "Ceiling" or "Min" or "Max" =>
                lane.Call(name, arguments),

            // The vector sine and cosine change method when any lane is large, so a lane's last digit would depend on the others.
            _ => $"Lanes.Each({MethodNamed(name)}, {arguments[0]})",
        };

    protected override string Compare(Function comparison, string left, string right) =>
        comparison switch
        {
            Function.Less => lane.Call("LessThan", left, right),
            Function.LessOrEqual => lane.Call("LessThanOrEqual", left, right),
            Function.Greater => lane.Call("GreaterThan", left, right),
            Function.GreaterOrEqual => lane.Call("GreaterThanOrEqual", left, right),
            Function.Equal => lane.Call("Equals", left, right),
            _ => lane.Not(lane.Call("Equals", left, right)),
        };

    protected override string Logic(Function function, string[] conditions) =>
        function switch
        {
            Function.And => $"({conditions[0]} & {conditions[1]})",
            Function.Or => $"({conditions[0]} | {conditions[1]})",
            _ => $"~{conditions[0]}",
        };

    protected override string Choose(string condition, string whenTrue, string whenFalse) =>
        lane.Select(condition, whenTrue, whenFalse);
}
