namespace EpiLang.CodeGen;

/// <summary>
/// For a single run of a small model: the compartments lie side by side in a few local vectors. The right-hand side is a matrix
/// of constants times the distinct terms that vary, and is summed column by column.
/// </summary>
internal sealed class PackedLayout : WrittenOutLayout
{
    // Multiply-adds are summed in chains of this length, which the processor overlaps.
    private const int LongestChain = 3;

    private readonly List<List<Column>> columns = [];

    public PackedLayout(StraightBody body, Emission target, int stages, bool hasOwnTolerances)
        : base(body, target, hasOwnTolerances)
    {
        foreach (var (pack, rates) in body.Derivatives.Results.Chunk(Cells.Width).Index())
        {
            var slopes = Fresh($"slope{pack}", 1, stages);
            var (start, point) = (target.Names.Fresh($"start{pack}"), target.Names.Fresh($"point{pack}"));
            Holders.Add(WithTolerance(new CompartmentCode(start, point, stage => slopes[stage]), $"pack{pack}"));
            columns.Add(ColumnsOf(rates, pack));
        }
    }

    protected override List<CompartmentCode> Holders { get; } = [];

    public override void WriteLoad()
    {
        Code.Lines(Holders.Zip(Loads(0), (each, load) => $"Pack {each.Start} = {load}, {each.Point} = {each.Start};"));
        if (HasOwnTolerances)
        {
            Code.Lines(Holders.Zip(Loads(ToleranceSlot), (each, load) => $"Pack {each.Tolerance} = {load};"));
            Code.Lines(Holders.Zip(Loads(ToleranceSlot + Dimension), (each, load) => $"Pack {each.Lasting} = {load};"));
        }

        Code.Line($"V {string.Join(", ", Names[..Dimension])};");
        WriteDeclarations();
        foreach (var column in columns.SelectMany(ofPack => ofPack))
        {
            Code.Line($"Pack {column.Name} = {PackOf([.. column.Coefficients.Select(Target.Printer().Print)])};");
        }
    }

    public override void WriteStore()
    {
        var positions = Enumerable.Range(0, Dimension).ToList();
        Code.Lines(positions.Select(i => $"{Slot(i)} = {Cell(i, each => each.Start)};"));
        Code.Lines(
            HasOwnTolerances ? positions.Select(i => $"{Slot(ToleranceSlot + i)} = {Cell(i, each => each.Tolerance)};") : []
        );
    }

    public override void WriteSlopes(int stage)
    {
        Code.Lines(Enumerable.Range(0, Dimension).Select(i => $"{Names[i]} = {Cell(i, each => each.Point)};"));
        WriteLocals(Body.Derivatives);
        Code.Lines(Holders.Zip(columns, (each, ofPack) => $"Pack {each.Slope(stage)} = {Product(ofPack)};"));
    }

    private string Cell(int position, Func<CompartmentCode, string> packOf) =>
        $"{packOf(Holders[position / Cells.Width])}[{position % Cells.Width}]";

    private IEnumerable<string> Loads(int firstSlot) =>
        Enumerable.Range(firstSlot, Dimension).Select(Slot).Chunk(Cells.Width).Select(PackOf);

    private string PackOf(string[] cells) =>
        Cells.Call("Create", [.. cells, .. Enumerable.Repeat("0.0", Cells.Width - cells.Length)]);

    private List<Column> ColumnsOf(Expr[] rates, int pack)
    {
        var terms = rates.SelectMany(rate => rate.Terms).Where(term => !term.IsZero).Select(ConstantHoister.VaryingPart);
        return
        [
            .. terms
                .Distinct()
                .Select((term, i) => new Column(Target.Names.Fresh($"column{pack}_{i}"), term, CoefficientsOf(term))),
        ];

        Expr[] CoefficientsOf(Expr varying) =>
            Array.ConvertAll(rates, rate =>
                Expr.Add(
                    rate.Terms.Where(term => ConstantHoister.VaryingPart(term) == varying)
                        .Select(ConstantHoister.ConstantPart)
                )
            );
    }

    // Terms that take working out are ready last, and so are added last.
    private string Product(List<Column> ofPack)
    {
        var isReady = ofPack.ToLookup(column => column.Term == Expr.One || Body.Smooth.Model.State.Contains(column.Term));
        var chains = isReady[true].Chunk(LongestChain).Select(chain => chain.Aggregate("", AddColumn));
        return isReady[false].Aggregate(string.Join(" + ", chains), AddColumn) is { Length: > 0 } sum ? sum : Cells.None;
    }

    private string AddColumn(string sum, Column column)
    {
        var term = Cells.Splat(Target.Printer().Print(column.Term));
        return sum.Length == 0 ? $"{column.Name} * {term}" : Cells.Fma(column.Name, term, sum);
    }

    private sealed record Column(string Name, Expr Term, Expr[] Coefficients);
}
