namespace EpiLang.CodeGen;

/// <summary>Where a table lies.</summary>
/// <param name="Memory">The span that holds it.</param>
/// <param name="Offset">Its first cell there.</param>
/// <param name="Counters">A counter for each dimension.</param>
/// <param name="Value">The value of each cell, if the kernel works it out.</param>
internal sealed record TableSlot(string Memory, int Offset, ImmutableArray<Counter> Counters, Expr? Value)
{
    public int Size => Counters.Aggregate(1, (size, counter) => size * counter.Count);
}

/// <summary>
/// For each combination of the counters, a value to subtract from one cell and add to another; either may be null.
/// </summary>
internal sealed record Transfer(ImmutableArray<Counter> Counters, Expr? Source, Expr? Target, Expr Value);

/// <summary>
/// A stratified model as loops over tables. Each sum, and each part of a sum that does not depend on all its counters, gets
/// a table of its own, so nothing is worked out twice. Tables over parameters alone are filled once, by <c>Prepare</c>.
/// </summary>
internal sealed class LoopProgram
{
    // A sum over at least this many terms, each with a factor from a table of parameters, passes over that table's zeros.
    private const int ShortestSparseSum = 24;

    private readonly SmoothModel smooth;
    private readonly ConstantHoister hoister;
    private readonly Rewriter ranker;
    private readonly Rewriter tabulator;
    private readonly Dictionary<Expr, Expr> tabulated = [];

    public LoopProgram(SmoothModel smooth)
    {
        this.smooth = smooth;
        hoister = new ConstantHoister(value => Tabulate(tabulator!.Rewrite(value)), isNamed: _ => false);
        tabulator = new Rewriter(
            (node, self) =>
                node switch
                {
                    Element => node,
                    Summation sum => TabulateSum(sum.Counter, self.Rewrite(sum.Body)),
                    _ => null,
                }
        );
        ranker = new Rewriter((node, _) => node is Symbol symbol ? Reranked(symbol) : null);
        smooth.State.ForEach(family =>
            Tables[family.Symbol] = new TableSlot("state", family.Symbol.Index(), family.OwnCounters(), null)
        );
        smooth.Parameters.ForEach(family => Allocate(family.Symbol, family.OwnCounters(), null));
        ParameterCount = Length;
        foreach (var let in smooth.Lets.Rules.Values)
        {
            var symbol = Reranked(let.Family.Symbol);
            Allocate(
                symbol,
                let.Counters,
                symbol.Rank == Ranks.Parameter ? tabulator.Rewrite(ranker.Rewrite(let.Body)) : Lower(let.Body)
            );
        }

        Transfers = [.. Gathered()];
    }

    /// <summary>By symbol, each after those it uses.</summary>
    public Dictionary<Symbol, TableSlot> Tables { get; } = [];

    /// <summary>For a sum that passes over zeros: the factor, and the table that lists where it is not zero.</summary>
    public Dictionary<Summation, Sparsity> SparseSums { get; } = [];

    public List<Transfer> Transfers { get; }

    public int ParameterCount { get; }

    /// <summary>How much working memory the tables take.</summary>
    public int Length { get; private set; }

    public Expr Lower(Expr expression) => tabulator.Rewrite(hoister.Hoist(ranker.Rewrite(expression)));

    public Symbol Allocate(Symbol symbol, ImmutableArray<Counter> counters, Expr? value)
    {
        Tables[symbol] = new TableSlot("constants", Length, counters, value);
        Length = checked(Length + Tables[symbol].Size);
        return symbol;
    }

    /// <summary>The tables that the expressions read, directly or through others that change with time.</summary>
    public List<Symbol> Needs(IEnumerable<Expr> expressions)
    {
        var needed = expressions.SelectMany(expression => expression.Symbols).ToHashSet();
        foreach (var symbol in Tables.Keys.Reverse().Where(symbol => symbol.Rank > Ranks.Parameter && needed.Contains(symbol)))
        {
            needed.UnionWith(Tables[symbol].Value?.Symbols ?? []);
        }

        return [.. Tables.Keys.Where(needed.Contains)];
    }

    // A `let` over parameters alone is a constant.
    private Symbol Reranked(Symbol symbol) =>
        symbol.Rank == Ranks.Let && smooth.Lets.Reach(symbol) == Ranks.Parameter
            ? Symbol.Named(symbol.Name, Ranks.Parameter)
            : symbol;

    // A flow is worked out once if both ends use all its counters. Otherwise each end gets the sum over those it lacks.
    private IEnumerable<Transfer> Gathered()
    {
        var ends = new List<Transfer>(
            smooth.Equations.Select(equation => new Transfer(equation.Counters, null, equation.Cell, equation.Value))
        );
        foreach (var flow in smooth.Flows)
        {
            bool UsesAll(Expr? end) => end is not null && Counter.FreeIn(end).Count == flow.Counters.Length;

            var isCheap =
                flow.Rate.Factors.Count(factor => factor.Rank > Ranks.Parameter) == 1 && flow.Rate.Factors.Contains(flow.Source!);
            if (UsesAll(flow.Source) && UsesAll(flow.Target) && !isCheap)
            {
                yield return new Transfer(flow.Counters, flow.Source, flow.Target, Lower(flow.Rate));
                continue;
            }

            ends.AddRange(
                new[] { AtOneEnd(flow, flow.Source, -flow.Rate), AtOneEnd(flow, flow.Target, flow.Rate) }.OfType<Transfer>()
            );
        }

        foreach (var sameCell in ends.GroupBy(end => end.Target!))
        {
            yield return sameCell.First() with
            {
                Value = Lower(Expr.Add(sameCell.Select(end => end.Value))),
            };
        }
    }

    private static Transfer? AtOneEnd(FlowRule flow, Expr? cell, Expr rate)
    {
        var own = cell is null ? [] : Counter.FreeIn(cell);
        return cell is null
            ? null
            : new Transfer([.. flow.Counters.Where(own.Contains)], null, cell, Summation.Over(flow.Counters.Except(own), rate));
    }

    private Expr TabulateSum(Counter counter, Expr body)
    {
        // In C[a, b]*I[b]/N[b], the quotient is the same for every a.
        var varying = Expr.Multiply(body.Factors.Where(factor => factor.Rank > Ranks.Parameter));
        var isShared = varying != Expr.One && Counter.FreeIn(varying).Count < Counter.FreeIn(body).Count;
        var sum = Summation.Of(counter, isShared ? body / varying * Tabulate(varying) : body);
        foreach (
            var inner in sum
                .Factors.OfType<Summation>()
                .Where(inner => counter.Count >= ShortestSparseSum && inner.Rank > Ranks.Parameter)
        )
        {
            FindSparsity(inner);
        }

        return Expr.Multiply([
            Expr.Number(sum.Coefficient),
            .. sum.Factors.Select(factor => factor is Summation ? Tabulate(factor) : factor),
        ]);
    }

    private void FindSparsity(Summation sum)
    {
        if (
            !SparseSums.ContainsKey(sum)
            && sum.Body.Factors.OfType<Element>().FirstOrDefault(factor => factor.Rank == Ranks.Parameter) is { } weight
        )
        {
            var rows = Counter.FreeIn(weight).FindAll(counter => counter != sum.Counter).ToImmutableArray();
            var known = SparseSums.Values.FirstOrDefault(other => other.Weight == weight && other.Counter == sum.Counter);
            var list = known?.List
                ?? Allocate(
                    smooth.Names.Numbered("nonZero", Ranks.Parameter),
                    rows.Add(Counter.Of("entry", 0, sum.Counter.Count)),
                    null
                );
            SparseSums[sum] = known ?? new Sparsity(weight, sum.Counter, rows, list);
        }
    }

    private Expr Tabulate(Expr value)
    {
        if (value is Element or Symbol or Constant)
        {
            return value;
        }

        if (!tabulated.TryGetValue(value, out var element))
        {
            var counters = Counter.FreeIn(value).ToImmutableArray();
            var symbol =
                value.Rank == Ranks.Parameter
                    ? smooth.Names.Numbered("c", Ranks.Parameter)
                    : smooth.Names.Numbered(value is Summation ? "sum" : "x", Ranks.Let);
            tabulated[value] = element = Element.Of(Allocate(symbol, counters, value), counters);
        }

        return element;
    }
}

/// <summary>
/// Where a weight is not zero. Each row of the list holds a count, and then that many positions of the counter.
/// </summary>
internal sealed record Sparsity(Element Weight, Counter Counter, ImmutableArray<Counter> Rows, Symbol List);
