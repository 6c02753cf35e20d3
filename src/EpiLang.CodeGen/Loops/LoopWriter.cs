using System.Globalization;

namespace EpiLang.CodeGen;

/// <summary>Writes one method of a <see cref="LoopProgram"/>. In the code, every counter runs from 0.</summary>
internal sealed class LoopWriter
{
    private static readonly Symbol Total = Symbol.Named("<total>");

    private readonly LoopProgram program;
    private readonly Emission target;
    private readonly CSharpPrinter printer;
    private readonly ScalarPrinter subscriptPrinter;

    public LoopWriter(LoopProgram program, Emission target)
    {
        (this.program, this.target) = (program, target);
        printer = target.Printer(Variable);
        subscriptPrinter = new ScalarPrinter(counter => Number((Counter)counter));
    }

    private CodeWriter Code => target.Code;

    /// <summary>Gives each table its name, as a slice of the memory that it lies in.</summary>
    public void Declare(IEnumerable<Symbol> tables) =>
        Code.Paragraph(
            tables
                .Distinct()
                .Select(symbol =>
                    $"var {target.Names[symbol]} = {program.Tables[symbol].Memory}.Slice({program.Tables[symbol].Offset}, {program.Tables[symbol].Size});"
                )
        );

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
        var cell = Variable(Element.Of(symbol, table.Counters));
        if (table.Value?.Factors.OfType<Summation>().FirstOrDefault() is { } sum)
        {
            Loops(table.Counters, () => WriteSum(sum, cell, table.Value / sum));
        }
        else if (table.Value is { } value)
        {
            Loops(table.Counters, () => Code.Line($"{cell} = {printer.Print(value)};"));
        }
    }

    public void Fill(Sparsity sparsity) => Loops(sparsity.Rows, () => Code.Braces("", () =>
            {
                Code.Line("int count = 0;");
                Loops([sparsity.Counter], () =>
                    Code.Line($"if ({Variable(sparsity.Weight)} != 0) {Entry(sparsity, "++count")} = {Name(sparsity.Counter)};")
                );
                Code.Line($"{Entry(sparsity, "0")} = count;");
            }));

    /// <param name="transfer">The transfer.</param>
    /// <param name="slot">The code for a cell of the result, given the code for its position in the state.</param>
    public void Write(Transfer transfer, Func<string, string> slot) => Loops(transfer.Counters, () =>
        {
            if (transfer.Source is null)
            {
                Code.Line($"{slot(Position(transfer.Target!))} += {printer.Print(transfer.Value)};");
                return;
            }

            Code.Braces("", () => Code.Line(
                    $"""
                    {target.Type} flow = {printer.Print(transfer.Value)};
                    {slot(Position(transfer.Source))} -= flow;
                    {slot(Position(transfer.Target!))} += flow;
                    """
                ));
        });

    public void Write(IEnumerable<Tabulation> results)
    {
        var first = 0;
        foreach (var (counters, value) in results)
        {
            var table = new Table("values", first, counters, null);
            Loops(counters, () => Code.Line($"values[{Offset(table, [.. counters], first)}] = {printer.Print(value)};"));
            first += table.Size;
        }
    }

    private bool IsSparse(Summation sum) => program.SparseSums.ContainsKey(sum) && target.Lanes is null or { Width: 1 };

    private void WriteSum(Summation sum, string cell, Expr outside) => Code.Braces("", () =>
        {
            var add = $"total = {printer.Print(Total + sum.Body)};";
            Code.Line($"{target.Type} total = {printer.Number(0)};");
            if (IsSparse(sum) && program.SparseSums[sum] is var sparsity)
            {
                var header = $"for (int entry = 1, count = (int){Entry(sparsity, "0")}; entry <= count; entry++)";
                Code.Braces(header, () => Code.Line($"int {Name(sum.Counter)} = (int){Entry(sparsity, "entry")};\n{add}"));
            }
            else
            {
                Loops([sum.Counter], () => Code.Line(add));
            }

            Code.Line($"{cell} = {printer.Print(outside * Total)};");
        });

    private string Entry(Sparsity sparsity, string entry) =>
        $"{target.Names[sparsity.List]}[{Offset(program.Tables[sparsity.List], [.. sparsity.Rows, Expr.Zero], 0)} + {entry}]";

    private void Loops(IEnumerable<Counter> counters, Action body)
    {
        if (counters.FirstOrDefault() is not { } counter)
        {
            body();
            return;
        }

        Code.Indented($"for (int {Name(counter)} = 0; {Name(counter)} < {counter.Count}; {Name(counter)}++)", () =>
            Loops(counters.Skip(1), body)
        );
    }

    private string Name(Counter counter) => target.Names.OfCounter(counter);

    private string Number(Counter counter) =>
        counter.First == 0
            ? $"(double){Name(counter)}"
            : $"({Name(counter)} + {counter.First.ToString(CultureInfo.InvariantCulture)}.0)";

    private string Variable(Expr node) =>
        node switch
        {
            Counter counter => target.Lanes?.Splat(Number(counter)) ?? Number(counter),
            Element element => $"{target.Names[element.Table]}[{Offset(program.Tables[element.Table], element.Subscripts, 0)}]",
            _ when node == Total => "total",
            Symbol symbol when program.Tables.ContainsKey(symbol) => $"{target.Names[symbol]}[0]",
            _ => target.Names[(Symbol)node],
        };

    private string Position(Expr cell) =>
        cell is Element element
            ? Offset(program.Tables[element.Table], element.Subscripts, element.Table.Index())
            : ((Symbol)cell).Index().ToString(CultureInfo.InvariantCulture);

    private string Offset(Table table, ImmutableArray<Expr> subscripts, int first)
    {
        var (terms, stride) = (new List<string>(), table.Size);
        for (var i = 0; i < subscripts.Length; i++)
        {
            stride /= table.Counters[i].Count;
            var (variable, shift) = Split(subscripts[i]);
            first += stride * (shift - table.Counters[i].First);
            terms.AddRange(variable is null ? [] : [stride == 1 ? variable : $"{stride} * {variable}"]);
        }

        var constant =
            first == 0 && terms.Count > 0 ? ""
            : terms.Count == 0 ? $"{first}"
            : first > 0 ? $" + {first}"
            : $" - {-first}";
        return string.Join(" + ", terms) + constant;
    }

    // A subscript as some code plus a number. Most are a counter, perhaps shifted; the rest are worked out as doubles.
    private (string? Variable, int Shift) Split(Expr subscript) =>
        subscript.Terms switch
        {
            [Constant whole] => (null, (int)whole.Value.Numerator),
            [Counter counter] => (Name(counter), counter.First),
            [Constant shift, Counter counter] => (Name(counter), counter.First + (int)shift.Value.Numerator),
            _ => ($"(int)Math.Round({subscriptPrinter.Print(subscript)})", 0),
        };
}
