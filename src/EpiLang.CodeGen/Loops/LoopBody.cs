namespace EpiLang.CodeGen;

/// <summary>A stratified model as loops, so that its code does not grow with its indices.</summary>
internal sealed class LoopBody : KernelBody
{
    private readonly LoopProgram program;
    private readonly Dictionary<string, List<Tabulation>> functions;
    private readonly List<Tabulation> margins;
    private readonly List<Transfer> tangents;
    private readonly List<Symbol> directions = [];
    private readonly int ownLength;

    public LoopBody(SmoothModel smooth)
        : base(smooth)
    {
        program = new LoopProgram(smooth);
        functions = Functions.ToDictionary(pair => pair.Key, pair => Lowered(pair.Value));
        margins = Lowered(smooth.Margins ?? []);
        ownLength = program.Length;
        tangents = Differentiate();
    }

    public override int ConstantCount => program.Length;

    private int Dimension => Smooth.Model.Compartments.Length;

    public override void WritePrepare(Emission target)
    {
        var writer = WriterFor(target);
        var tables = program.Tables.Keys.Where(symbol => symbol.Rank == Ranks.Parameter).ToList();
        target.Code.Line($"parameters.Slice(0, {program.ParameterCount}).CopyTo(constants);");
        writer.Declare(tables);
        tables.ForEach(writer.Fill);
        program.SparseSums.Values.Distinct().ToList().ForEach(writer.Fill);
    }

    public override void WriteDerivatives(Emission target)
    {
        var writer = WriterFor(target);
        writer.Provide(program.Transfers.Select(transfer => transfer.Value));
        target.Code.Line($"derivatives.Slice(0, {Dimension}).Clear();");
        program.Transfers.ForEach(transfer => writer.Write(transfer, "derivatives", position => position));
    }

    // Forward-mode differentiation of the same loops, once for each column.
    public override void WriteJacobian(Emission target)
    {
        var writer = WriterFor(target);
        var needs = program.Needs(tangents.Select(transfer => transfer.Value));
        var (moving, still) = (needs.FindAll(IsTangent), needs.FindAll(symbol => !IsTangent(symbol)));
        writer.Provide([.. still]);
        writer.Declare(moving);
        target.Code.Line($"var direction = constants.Slice({ownLength}, {Dimension});\ndirection.Clear();\njacobian.Clear();");
        target.Code.Braces($"for (int column = 0; column < {Dimension}; column++)", () =>
        {
            target.Code.Line("direction[column] = 1;");
            moving.ForEach(writer.Fill);
            tangents.ForEach(transfer => writer.Write(transfer, "jacobian", position => $"({position}) * {Dimension} + column"));
            target.Code.Line("direction[column] = 0;");
        });
    }

    public override void WriteFunction(string name, Emission target) => Write(functions[name], target);

    public override void WriteMargins(Emission target) => Write(margins, target);

    private void Write(List<Tabulation> results, Emission target)
    {
        var writer = WriterFor(target);
        writer.Provide(results.Select(result => result.Value));
        writer.Write(results);
    }

    private bool IsTangent(Symbol symbol) => directions.Contains(symbol);

    private List<Tabulation> Lowered(List<Tabulation> results) =>
        results.ConvertAll(result => result with { Value = program.Lower(result.Value) });

    private LoopWriter WriterFor(Emission target) => new(program, target);

    private List<Transfer> Differentiate()
    {
        var tangentOf = new Dictionary<Symbol, Symbol>();
        var differentiator = new Differentiator(
            node => node.Rank >= Ranks.Let,
            node => node is Element element ? Element.Of(tangentOf[element.Table], element.Subscripts) : tangentOf[(Symbol)node]
        );
        foreach (var (symbol, table) in program.Tables.Where(pair => pair.Key.Rank >= Ranks.Let).ToList())
        {
            var value = table.Value is null ? null : differentiator.Differentiate(table.Value);
            tangentOf[symbol] = program.Allocate(Smooth.Names.Named("d" + symbol.Name, Ranks.Let), table.Counters, value);
            directions.Add(tangentOf[symbol]);
        }

        return program.Transfers.ConvertAll(transfer => transfer with { Value = differentiator.Differentiate(transfer.Value) });
    }
}
