namespace EpiLang.CodeGen;

/// <summary>
/// Writes the members that an <see cref="ExportedModel"/> adds to a kernel: the model's values, and its steppers.
/// </summary>
internal sealed class ValuesEmitter
{
    private readonly KernelBody body;
    private readonly Model model;
    private readonly CodeWriter code;
    private readonly Dictionary<Symbol, int> positions = [];
    private readonly ScalarPrinter printer;

    public ValuesEmitter(KernelBody body, Emission target)
    {
        (this.body, model, code) = (body, body.Smooth.Model, target.Code);
        model.Parameters.ToList().ForEach(parameter => positions[parameter.Symbol] = positions.Count);
        printer = new ScalarPrinter(symbol => $"parameters[{positions[(Symbol)symbol]}]");
    }

    public void Write(string typeName)
    {
        if (!model.Inputs.IsEmpty)
        {
            var series = model.Inputs.Select(input =>
                $"new({Numbers(input.Series.Times)}, {Numbers(input.Series.Values)}, {(input.Series.IsStepwise ? "true" : "false")})"
            );
            code.Member(
                $"IReadOnlyList<TimeSeries> Inputs {{ get; }} = {KernelEmitter.ArrayOf("TimeSeries", series, perLine: 1)};"
            );
        }

        code.Braces(
            "\n/// <inheritdoc/>\npublic override double[] InitialState(ReadOnlySpan<double> parameters)",
            WriteInitialState
        );
        code.Braces("\n/// <inheritdoc/>\npublic override FusedStepper? CreateStepper(int lanes)", () =>
        {
            code.Lines(
                StepperEmitter
                    .WidthsFor(body)
                    .Select(width => $"if (lanes == {width}) return new {StepperEmitter.TypeName(typeName, width)}();")
            );
            code.Line("return null;");
        });
        code.Braces("\n/// <inheritdoc/>\nprotected override void FillDefaults(Span<double> parameters)", WriteDefaults);
    }

    private string Numbers(IEnumerable<double> values) =>
        KernelEmitter.ArrayOf("double", values.Select(printer.Number), perLine: 8);

    // Plain numbers are data, and only formulas become statements.
    private string Plain(IEnumerable<Expr?> values) =>
        Numbers(values.Select(value => value is Constant ? value.ToDouble() : double.NaN));

    private void WriteInitialState()
    {
        code.Line($"var state = {Plain(model.Compartments.Select(compartment => compartment.Initial))};");
        code.Lines(
            model
                .Compartments.Where(each => each.Initial is not Constant)
                .Select(each => $"state[{each.Symbol.Index()}] = {printer.Print(each.Initial)};")
        );
        code.Line("return state;");
    }

    private void WriteDefaults()
    {
        code.Line($"ReadOnlySpan<double> values = {Plain(model.Parameters.Select(parameter => parameter.Value))};");
        code.Indented("for (int cell = 0; cell < values.Length; cell++)", () =>
            code.Line("if (double.IsNaN(parameters[cell])) parameters[cell] = values[cell];")
        );
        foreach (var symbol in model.Values.Order)
        {
            var (name, value) = (printer.Print(symbol), printer.Print(model.Parameters[positions[symbol]].Value!));
            code.Line($"if (double.IsNaN({name})) {name} = {value};");
        }
    }
}
