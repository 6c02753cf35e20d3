namespace EpiLang.Language;

/// <summary>
/// Writes out loops: it turns an expression over counters into one over the symbols of single cells. It remembers what it
/// has written, so an instance serves one thread at a time.
/// </summary>
internal sealed class Unroller
{
    private readonly Scope scope;
    private readonly IReadOnlyDictionary<Symbol, LetRule> lets;
    private readonly Func<Symbol, bool>? isZero;
    private readonly Dictionary<Counter, int> values = [];
    private readonly Dictionary<Expr, Memo> memos = [];
    private readonly Rewriter expander;

    /// <param name="scope">The families.</param>
    /// <param name="lets">The <c>let</c>s, by their family's symbol. They must have no cycle.</param>
    /// <param name="isZero">
    /// Marks parameters that are zero. Terms with such a factor are skipped, which keeps a sparse model small.
    /// </param>
    public Unroller(Scope scope, IReadOnlyDictionary<Symbol, LetRule> lets, Func<Symbol, bool>? isZero = null)
    {
        (this.scope, this.lets, this.isZero) = (scope, lets, isZero);
        expander = new Rewriter((node, self) =>
            node switch
            {
                { IsIndexed: true } => self.Rewrite(Unroll(node)),
                Symbol { Rank: Ranks.Let } cell when BodyOf(cell) is { } body => self.Rewrite(body),
                { Rank: < Ranks.Let } => node,
                _ => null,
            }
        );
    }

    /// <summary>How many rounds of loops count against the limit.</summary>
    public double Unrolled { get; set; }

    /// <summary>The expression with every loop and every <c>let</c> written out. It must have no free counter.</summary>
    public Expr Expand(Expr expression) => expander.Rewrite(expression);

    /// <summary>The body of one cell of a <c>let</c>; null if the <c>let</c> had errors.</summary>
    public Expr? BodyOf(Symbol cell)
    {
        var family = scope.FamilyOf(cell);
        if (family is null || !lets.TryGetValue(family.Symbol, out var rule))
        {
            return null;
        }

        return At(rule.Counters, family.SubscriptsAt(family.OffsetOf(cell)), rule.Body);
    }

    /// <summary>The expression for one value of each counter.</summary>
    public Expr At(ImmutableArray<Counter> counters, int[] at, Expr expression)
    {
        for (var i = 0; i < at.Length; i++)
        {
            values[counters[i]] = at[i];
        }

        return Unroll(expression);
    }

    /// <summary>
    /// Runs an action for each combination of the counters, in row order unless zeros of the product are skipped.
    /// </summary>
    public void ForEach(ImmutableArray<Counter> counters, Expr product, Action action)
    {
        var guard = isZero is null
            ? null
            : product
                .Factors.OfType<Element>()
                .FirstOrDefault(factor =>
                    factor.Rank == Ranks.Parameter
                    && factor.Subscripts.All(subscript => subscript is Counter)
                    && factor.Subscripts.Intersect(counters).Any()
                );
        if (guard is null)
        {
            Count(counters);
            Enumerate(counters.AsSpan(), action);
            return;
        }

        var inner = counters.Where(guard.Subscripts.Contains).ToImmutableArray();
        var others = counters.RemoveAll(guard.Subscripts.Contains);
        foreach (var at in NonZero(guard, inner))
        {
            At(inner, at, Expr.Zero);
            Count(others);
            Enumerate(others.AsSpan(), action);
        }
    }

    /// <summary>The expression for the values that the counters have now.</summary>
    public Expr Unroll(Expr node) =>
        node switch
        {
            { IsIndexed: false } => node,
            Counter counter => values[counter],
            Element element => CellOf(element),
            Summation sum => MemoOf(sum, []).Get(values, () => Add(sum)),
            Call { Function: Function.If, Operands: var x } when Unroll(x[0]) is Constant choice => Unroll(
                choice.IsZero ? x[2] : x[1]
            ),
            _ => node.With(ImmutableArray.CreateRange(node.Operands, Unroll)),
        };

    public int ValueOf(Expr subscript) =>
        subscript is Counter counter ? values[counter] : (int)Unroll(subscript).Coefficient.Numerator;

    private void Count(ImmutableArray<Counter> counters)
    {
        Unrolled += counters.IsEmpty ? 0 : counters.Aggregate(1.0, (product, counter) => product * counter.Count);
        if (Unrolled > Limits.Unrolled)
        {
            throw new ModelException(StrataErrors.TooMuchToWriteOut());
        }
    }

    private void Enumerate(ReadOnlySpan<Counter> counters, Action action)
    {
        if (counters.IsEmpty)
        {
            action();
            return;
        }

        Cancellation.Check();
        for (var value = counters[0].First; value <= counters[0].Last; value++)
        {
            values[counters[0]] = value;
            Enumerate(counters[1..], action);
        }
    }

    private Expr CellOf(Element element)
    {
        var family = scope.FamilyOf(element.Table)!;
        var offset = 0;
        for (var i = 0; i < family.Dimensions.Length; i++)
        {
            offset = offset * family.Dimensions[i].Labels.Length + ValueOf(element.Operands[i + 1]) - family.Dimensions[i].First;
        }

        return scope.Literals.TryGetValue(family, out var literal) ? literal[offset] : family.Cells[offset];
    }

    private Expr Add(Summation sum)
    {
        var terms = new List<Expr>();
        var size = 0L;
        ForEach([sum.Counter], sum.Body, () =>
        {
            terms.Add(Unroll(sum.Body));
            size =
                size + terms[^1].Size <= Limits.Size
                    ? size + terms[^1].Size
                    : throw new ModelException(StrataErrors.TooLong(null));
        });
        return Expr.Add(terms);
    }

    private List<int[]> NonZero(Element guard, ImmutableArray<Counter> inner) =>
        MemoOf(Element.Of(guard.Table, [.. guard.Subscripts, .. inner]), inner)
            .Get(values, () =>
            {
                var found = new List<int[]>();
                Enumerate(inner.AsSpan(), () =>
                {
                    if (CellOf(guard) is not Symbol cell || !isZero!(cell))
                    {
                        found.Add([.. inner.Select(counter => values[counter])]);
                    }
                });
                return found;
            });

    private Memo MemoOf(Expr key, ImmutableArray<Counter> bound) =>
        memos.TryGetValue(key, out var memo) ? memo : memos[key] = new Memo([.. Counter.FreeIn(key).Except(bound)]);

    /// <summary>Results by the values of the counters that they depend on.</summary>
    private sealed class Memo(List<Counter> counters)
    {
        private readonly Dictionary<long, object> results = [];

        public T Get<T>(Dictionary<Counter, int> values, Func<T> compute)
            where T : class
        {
            var key = 0L;
            counters.ForEach(counter => key = key * counter.Count + values[counter] - counter.First);
            return (T)(results.TryGetValue(key, out var known) ? known : results[key] = compute());
        }
    }
}
