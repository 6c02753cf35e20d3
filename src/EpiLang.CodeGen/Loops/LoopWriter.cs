namespace EpiLang.CodeGen;

/// <summary>Writes one method of a <see cref="LoopProgram"/>. For a single run in a stepper, it vectorises the inner loops.</summary>
internal sealed class LoopWriter(LoopProgram program, Emission target)
{
    private readonly CellCode single = new(program, target);

    private CodeWriter Code => target.Code;

    /// <summary>Gives each table its name, as a slice of the memory that it lies in.</summary>
    public void Declare(IEnumerable<Symbol> tables) => Code.Paragraph(tables.Distinct().Select(Declaration));

    /// <summary>Declares what the expressions read, and fills those tables that change with time.</summary>
    public void Provide(IEnumerable<Expr> expressions)
    {
        var needs = program.Needs(expressions);
        var sums = needs.Select(symbol => program.Tables[symbol].Value).OfType<Summation>();
        Declare(needs.Concat(sums.Where(IsSparse).Select(sum => program.SparseSums[sum].List)));
        needs.FindAll(symbol => symbol.Rank > Ranks.Parameter).ForEach(Fill);
    }

    public void Fill(Symbol symbol)
    {
        var table = program.Tables[symbol];
        var cell = Element.Of(symbol, table.Counters);
        if (table.Value?.Factors.OfType<Summation>().FirstOrDefault() is { } sum)
        {
            Expr[] used = IsSparse(sum) ? [sum] : [sum.Body, table.Value / sum];
            Loops(table.Counters, used, cells => Code.Braces("", () => WriteSum(sum, cell, table.Value / sum, cells)));
        }
        else if (table.Value is { } value)
        {
            Loops(table.Counters, [value], cells => Code.Line(cells.Assign(cell, cells.Print(value))));
        }
    }

    public void Fill(Sparsity sparsity) => Loops(sparsity.Rows, () => Code.Braces("", () => WriteRow(sparsity)));

    /// <param name="transfer">The transfer.</param>
    /// <param name="span">What holds the result.</param>
    /// <param name="offset">The code for an offset in it, given the code for a position in the state.</param>
    public void Write(Transfer transfer, string span, Func<string, string> offset)
    {
        Expr[] used = [transfer.Value, transfer.Target!, transfer.Source ?? Expr.Zero];
        Loops(transfer.Counters, used, cells =>
        {
            string Slot(Expr cell) => cells.At(span, offset(cells.Position(cell)));

            var value = cells.Print(transfer.Value);
            Code.Line(
                transfer.Source is null
                    ? $"{Slot(transfer.Target!)} += {value};"
                    : $$"""
                    {
                        {{cells.Type}} flow = {{value}};
                        {{Slot(transfer.Source)}} -= flow;
                        {{Slot(transfer.Target!)}} += flow;
                    }
                    """
            );
        });
    }

    public void Write(IEnumerable<Tabulation> results)
    {
        var first = 0;
        foreach (var (counters, value) in results)
        {
            var table = new TableSlot("values", first, counters, null);
            Loops(counters, () => Code.Line($"values[{single.Offset(table, [.. counters], first)}] = {single.Print(value)};"));
            first += table.Size;
        }
    }

    private string Declaration(Symbol symbol)
    {
        var table = program.Tables[symbol];
        return $"var {target.Names[symbol]} = {table.Memory}.Slice({table.Offset}, {table.Size});";
    }

    private bool IsSparse(Summation sum) => program.SparseSums.ContainsKey(sum) && target.Lanes is null or { IsScalar: true };

    private void WriteSum(Summation sum, Expr cell, Expr outside, CellCode cells)
    {
        void Add(CellCode to) => Code.Line(to.Assign(CellCode.Total, to.Print(CellCode.Total + sum.Body)));

        Code.Line($"{cells.Type} {cells.Assign(CellCode.Total, cells.Print(Expr.Zero))}");
        if (IsSparse(sum) && program.SparseSums[sum] is var sparsity)
        {
            Code.Braces($"for (int entry = 1, count = (int){Entry(sparsity, "0")}; entry <= count; entry++)", () =>
            {
                Code.Line($"int {cells.Name(sum.Counter)} = (int){Entry(sparsity, "entry")};");
                Add(cells);
            });
        }
        else if (cells == single && PackedCount(sum.Counter, [sum.Body]) > 0)
        {
            Code.Line("Pack totals = Pack.Zero;");
            Loops([sum.Counter], [sum.Body], Add);
            Code.Line("total += Packs.Sum(totals);");
        }
        else
        {
            Loops([sum.Counter], () => Add(cells));
        }

        Code.Line(cells.Assign(cell, cells.Print(outside * CellCode.Total)));
    }

    private void WriteRow(Sparsity sparsity)
    {
        var note = $"if ({single.Print(sparsity.Weight)} != 0) {Entry(sparsity, "++count")} = {single.Name(sparsity.Counter)};";
        Code.Line("int count = 0;");
        Loops([sparsity.Counter], () => Code.Line(note));
        Code.Line($"{Entry(sparsity, "0")} = count;");
    }

    private string Entry(Sparsity sparsity, string entry) =>
        $"{target.Names[sparsity.List]}[{single.Offset(program.Tables[sparsity.List], [.. sparsity.Rows, Expr.Zero], 0)} + {entry}]";

    // How many values of a counter go in whole packs.
    private int PackedCount(Counter counter, Expr[] used) =>
        target.Lanes is { IsScalar: true } && used.All(expression => CellCode.RunsAlong(expression, counter))
            ? counter.Count / LaneSyntax.Packs.Width * LaneSyntax.Packs.Width
            : 0;

    /// <summary>Loops whose innermost goes in packs as far as the expressions allow, and then singly.</summary>
    private void Loops(ImmutableArray<Counter> counters, Expr[] used, Action<CellCode> body)
    {
        if (counters is not [.., var inner] || PackedCount(inner, used) is not (> 0 and var packed))
        {
            Loops(counters, () => body(single));
            return;
        }

        var name = single.Name(inner);
        Loops(counters[..^1], () => Code.Braces("", () =>
            {
                Code.Indented($"for (int {name} = 0; {name} < {packed}; {name} += {LaneSyntax.Packs.Width})", () =>
                    body(single.Across(inner))
                );
                if (packed < inner.Count)
                {
                    Code.Indented($"for (int {name} = {packed}; {name} < {inner.Count}; {name}++)", () => body(single));
                }
            }));
    }

    private void Loops(ImmutableArray<Counter> counters, Action body)
    {
        if (counters.IsEmpty)
        {
            body();
            return;
        }

        var name = single.Name(counters[0]);
        Code.Indented($"for (int {name} = 0; {name} < {counters[0].Count}; {name}++)", () => Loops(counters[1..], body));
    }
}
