using System.Globalization;

namespace EpiLang.CodeGen;

/// <summary>The code that reads and writes the cells of a <see cref="LoopProgram"/>. In it, every counter runs from 0.</summary>
/// <param name="program">The tables.</param>
/// <param name="target">The names, and the type of a number.</param>
/// <param name="across">A counter of which one pass takes a whole pack of values; null if each takes one.</param>
internal sealed class CellCode(LoopProgram program, Emission target, Counter? across = null)
{
    /// <summary>Stands for the running total of a sum.</summary>
    public static Symbol Total { get; } = Symbol.Named("<total>");

    public string Type => across is null ? target.Type : LaneSyntax.Packs.Type;

    /// <summary>Whether neighbouring values of the counter are neighbours in memory, wherever the expression uses it.</summary>
    public static bool RunsAlong(Expr expression, Counter counter) =>
        expression switch
        {
            _ when !Counter.FreeIn(expression).Contains(counter) => true,
            Element element => element.Subscripts[^1] - counter is Constant
                && !element.Subscripts[..^1].SelectMany(Counter.FreeIn).Contains(counter),
            Counter or Summation => false,
            _ => expression.Operands.All(operand => RunsAlong(operand, counter)),
        };

    public CellCode Across(Counter counter) => new(program, target, counter);

    public string Print(Expr expression) =>
        (across is null ? target.Printer(Variable) : new VectorPrinter(PackVariable, LaneSyntax.Packs)).Print(expression);

    /// <summary>The statement that sets a cell of a table.</summary>
    public string Assign(Expr cell, string value) =>
        across is null ? $"{Variable(cell)} = {value};" : $"{PackVariable(cell)} = {value};";

    /// <summary>A cell of a span, or the pack that starts there.</summary>
    public string At(string span, string offset) =>
        across is null
            ? $"{span}[{offset}]"
            : $"Unsafe.As<V, Pack>(ref Unsafe.Add(ref MemoryMarshal.GetReference({span}), {offset}))";

    public string Name(Counter counter) => target.Names.OfCounter(counter);

    /// <summary>Where a compartment lies in the state.</summary>
    public string Position(Expr cell) =>
        cell is Element element
            ? Offset(program.Tables[element.Table], element.Subscripts, element.Table.Index())
            : ((Symbol)cell).Index().ToString(CultureInfo.InvariantCulture);

    public string Offset(TableSlot table, ImmutableArray<Expr> subscripts, int first)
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

    private string Number(Counter counter) =>
        counter.First == 0
            ? $"(double){Name(counter)}"
            : $"({Name(counter)} + {counter.First.ToString(CultureInfo.InvariantCulture)}.0)";

    private string Variable(Expr node) =>
        node switch
        {
            Counter counter => target.Lanes?.Splat(Number(counter)) ?? Number(counter),
            Element element => $"{target.Names[element.Table]}[{OffsetOf(element)}]",
            _ when node == Total => "total",
            Symbol symbol when program.Tables.ContainsKey(symbol) => $"{target.Names[symbol]}[0]",
            _ => target.Names[(Symbol)node],
        };

    private string PackVariable(Expr node) =>
        node switch
        {
            Element element when Counter.FreeIn(element).Contains(across!) => At(target.Names[element.Table], OffsetOf(element)),
            _ when node == Total => "totals",
            _ => LaneSyntax.Packs.Splat(Variable(node)),
        };

    private string OffsetOf(Element element) => Offset(program.Tables[element.Table], element.Subscripts, 0);

    // A subscript as some code plus a number. Most are a counter, perhaps shifted; the rest are worked out as doubles.
    private (string? Variable, int Shift) Split(Expr subscript) =>
        subscript.Terms switch
        {
            [Constant whole] => (null, (int)whole.Value.Numerator),
            [Counter counter] => (Name(counter), counter.First),
            [Constant shift, Counter counter] => (Name(counter), counter.First + (int)shift.Value.Numerator),
            _ => ($"(int)Math.Round({new ScalarPrinter(counter => Number((Counter)counter)).Print(subscript)})", 0),
        };
}
