namespace EpiLang.CodeGen;

/// <summary>For a small model: the right-hand side is written out in each stage, and its numbers are local variables.</summary>
internal sealed class LocalLayout : StateLayout
{
    private readonly StraightBody body;
    private readonly Emission target;
    private readonly List<CompartmentCode> compartments;
    private readonly string[][] margins;

    public LocalLayout(StraightBody body, Emission target, int stages)
    {
        (this.body, this.target) = (body, target);
        var names = target.Names;
        var points = body.Smooth.Model.State.Concat(body.Constants).Select(symbol => names[symbol]).ToList();
        compartments =
        [
            .. body.Smooth.Model.State.Select(
                (compartment, i) =>
                {
                    var slopes = Enumerable
                        .Range(1, stages)
                        .Select(stage => names.Fresh($"d{compartment.Name}_{stage}"))
                        .ToList();
                    return new CompartmentCode(names.Fresh(compartment.Name + "_0"), points[i], stage => slopes[stage]);
                }
            ),
        ];
        margins =
        [
            .. body.Margins.Results.Select(
                (_, i) => Enumerable.Range(0, 3).Select(set => names.Fresh($"margin{i}_{set}")).ToArray()
            ),
        ];
    }

    public override void WriteLoad()
    {
        var reads = body.Derivatives.Reads().Union(body.Margins.Reads()).ToHashSet();
        target.Code.Lines(
            compartments.Select((each, i) => $"V {each.Start} = lanes[StateSlot + {i}], {each.Point} = {each.Start};")
        );
        target.Code.Lines(
            body.Constants.Select(
                    (constant, i) =>
                        reads.Contains(constant)
                            ? $"V {target.Names[constant]} = lanes[StateSlot + {compartments.Count + i}];"
                            : null
                )
                .OfType<string>()
        );
        var locals = body.Derivatives.Locals.Concat(body.Margins.Locals).Select(local => target.Names[local.Target]).Distinct();
        target.Code.Lines(
            locals.Concat(margins.SelectMany(sets => sets)).Chunk(10).Select(line => $"V {string.Join(", ", line)};")
        );
    }

    public override void WriteStore() =>
        target.Code.Lines(compartments.Select((each, i) => $"lanes[StateSlot + {i}] = {each.Start};"));

    public override void Each(Func<CompartmentCode, string> statements) => target.Code.Lines(compartments.Select(statements));

    // Weight by weight, so that each is loaded once and the sums stay in registers.
    public override void WritePoint(List<Term> terms)
    {
        var lane = target.Lanes!;
        Each(each => $"{each.Point} = {each.Sum(terms[..1], lane)};");
        terms[1..].ForEach(term => Each(each => $"{each.Point} = {lane.Fma(term.Weight, each.Slope(term.Stage), each.Point)};"));
        Each(each => $"{each.Point} = {lane.Fma("step", each.Point, each.Start)};");
    }

    public override void WriteSlopes(int stage) => Write(body.Derivatives, i => $"V {compartments[i].Slope(stage)}");

    public override void WriteMargins(int set) => Write(body.Margins, i => margins[i][set]);

    public override void EachMargin(Func<string[], string> statements) => target.Code.Lines(margins.Select(statements));

    private void Write(Block block, Func<int, string> result)
    {
        var printer = target.Printer();
        target.Code.Lines(block.Locals.Select(local => $"{target.Names[local.Target]} = {printer.Print(local.Value)};"));
        target.Code.Lines(block.Results.Select((value, i) => $"{result(i)} = {printer.Print(value)};"));
    }
}
