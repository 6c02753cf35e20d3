namespace EpiLang.CodeGen;

/// <summary>For a small model: the right-hand side is written out in each stage, and its numbers are local variables.</summary>
internal abstract class WrittenOutLayout : StateLayout
{
    private readonly string[][] margins;

    protected WrittenOutLayout(StraightBody body, Emission target, bool hasOwnTolerances)
        : base(body, target, hasOwnTolerances)
    {
        Body = body;

        // The model's own names are taken first, so that only ours need changing in a clash.
        Names = [.. body.Smooth.Model.State.Concat(body.Constants).Select(symbol => target.Names[symbol])];
        margins = [.. body.Margins.Results.Select((_, i) => Fresh($"margin{i}", 0, 3))];
    }

    protected StraightBody Body { get; }

    /// <summary>The variable of each compartment, and then of each constant, in the order of their slots.</summary>
    protected string[] Names { get; }

    protected abstract List<CompartmentCode> Holders { get; }

    public override void Each(Func<CompartmentCode, string> statements) => Code.Lines(Holders.Select(statements));

    // Weight by weight, so that each is loaded once. Only the last multiply-add waits for the newest slope.
    public override void WritePoint(List<Term> terms)
    {
        if (terms is not [var first, _, .., var newest])
        {
            base.WritePoint(terms);
            return;
        }

        Each(each => $"{each.Point} = {each.Slope(first.Stage)};");
        terms[1..^1].ForEach(term => Each(each => $"{each.Point} = {each.Add(term, first, each.Point, Cells)};"));
        WriteShare(first);
        Each(each => $"{each.Point} = {Cells.Fma("share", each.Point, each.Start)};");
        WriteShare(newest);
        Each(each => $"{each.Point} = {Cells.Fma("share", each.Slope(newest.Stage), each.Point)};");
    }

    public override void WriteMargins(int set)
    {
        WriteLocals(Body.Margins);
        Code.Lines(Body.Margins.Results.Select((value, i) => $"{margins[i][set]} = {Target.Printer().Print(value)};"));
    }

    public override void EachMargin(Func<string[], string> statements) => Code.Lines(margins.Select(statements));

    protected static string Slot(int offset) => $"lanes[StateSlot + {offset}]";

    protected string[] Fresh(string stem, int first, int count) =>
        [.. Enumerable.Range(first, count).Select(number => Target.Names.Fresh($"{stem}_{number}"))];

    protected CompartmentCode WithTolerance(CompartmentCode holder, string stem) =>
        HasOwnTolerances
            ? holder with
            {
                Tolerance = Target.Names.Fresh($"{stem}_atol"),
                Lasting = Target.Names.Fresh($"{stem}_lasting"),
            }
            : holder;

    /// <summary>Loads the constants, and declares the other variables of the right-hand side.</summary>
    protected void WriteDeclarations()
    {
        var reads = Body.Derivatives.Reads().Union(Body.Margins.Reads()).ToHashSet();
        var constants = Body.Constants.Index().Where(constant => reads.Contains(constant.Item));
        Code.Lines(constants.Select(each => $"V {Target.Names[each.Item]} = {Slot(Dimension + each.Index)};"));

        var locals = Body.Derivatives.Locals.Concat(Body.Margins.Locals).Select(local => Target.Names[local.Target]).Distinct();
        Code.Lines(locals.Concat(margins.SelectMany(sets => sets)).Chunk(10).Select(line => $"V {string.Join(", ", line)};"));
    }

    protected void WriteLocals(Block block) =>
        Code.Lines(block.Locals.Select(local => $"{Target.Names[local.Target]} = {Target.Printer().Print(local.Value)};"));
}
