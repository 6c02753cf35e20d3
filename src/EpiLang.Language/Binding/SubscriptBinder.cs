namespace EpiLang.Language;

/// <summary>Keeps the loops that are in force, and checks at compile time that every subscript stays within its index.</summary>
internal sealed class SubscriptBinder(
    NameResolver names,
    List<Diagnostic> diagnostics,
    Func<ExpressionSyntax, Expr?> bindExpression
)
{
    private const int MostCombinations = 10_000_000;

    private readonly List<Loop> loops = [];
    private readonly List<Expr> guards = [];

    public ImmutableArray<Counter> Counters => [.. loops.Select(loop => loop.Counter)];

    public Sizes Sizes { get; set; } = Sizes.None;

    /// <summary>Whether the loops that were last to be entered have no round at the model's size.</summary>
    public bool WasEmpty { get; private set; }

    public Loop? Find(string? name) => loops.FindLast(loop => loop.Counter.Name == name);

    /// <summary>Binds something with further loops in force; null if one of them is wrong or empty. An empty sum is 0.</summary>
    public T? Within<T>(IEnumerable<LoopSyntax> syntax, Func<T?> bind)
        where T : class
    {
        var count = loops.Count;
        WasEmpty = false;
        var result =
            syntax.All(Enter) ? bind()
            : WasEmpty ? Expr.Zero as T
            : null;
        loops.RemoveRange(count, loops.Count - count);
        return result;
    }

    /// <summary>Starts a loop for each index whose own name is a subscript, as in <c>I[age] -&gt; R[age]</c>.</summary>
    public void EnterImplied(IEnumerable<ExpressionSyntax> references)
    {
        foreach (
            var name in references
                .SelectMany(reference => reference.Descendants.Skip(1))
                .OfType<ReferenceSyntax>()
                .Select(reference => reference.Plain)
        )
        {
            if (name is not null && Find(name) is null && names.Scope.Indices.TryGetValue(name, out var index))
            {
                loops.Add(new Loop(index.CounterNamed(name), index));
            }
        }
    }

    public void Enter(Loop loop) => loops.Add(loop);

    /// <summary>Binds a branch of an <c>if</c>, in which a condition on the loops may rule out some of their values.</summary>
    public Expr? Guarded(Expr? condition, Func<Expr?> bind)
    {
        guards.Add(condition is { Symbols.IsEmpty: true } ? condition : Expr.One);
        var result = bind();
        guards.RemoveAt(guards.Count - 1);
        return result;
    }

    /// <summary>
    /// The value of a label that is used as a number, as in <c>a == child</c>, if the loops in force agree on it.
    /// </summary>
    public Expr? LabelValue(string label) =>
        loops.Select(loop => loop.Index.ValueOf(label)).OfType<int>().Distinct().ToList() is [var only] ? only : (Expr?)null;

    public IndexSet? ResolveIndex(ExpressionSyntax syntax)
    {
        var name = syntax.Span.Text;
        if (!names.Scope.Indices.TryGetValue(name, out var index) && names.Silence(name))
        {
            diagnostics.Add(StrataErrors.UnknownIndex(syntax.Span, Spelling.Nearest(name, names.Scope.Indices.Keys)));
        }

        return index;
    }

    public Expr? Bind(ExpressionSyntax syntax, IndexSet index)
    {
        var variables = syntax
            .Descendants.OfType<ReferenceSyntax>()
            .Where(reference => Find(reference.Plain) is not null)
            .ToList();
        if (variables.Count == 0 && index.ValueOf(syntax is TextSyntax text ? text.Value : syntax.Span.Text) is { } value)
        {
            return value;
        }

        if (variables.Count == 0 && (!index.IsNumeric || IsMeantAsLabel(syntax)))
        {
            return Fail(StrataErrors.UnknownLabel(syntax.Span, index));
        }

        var stranger = variables.Find(variable =>
            Find(variable.Plain)!.Index is var over
            && over != index
            && !(over.IsNumeric && index.IsNumeric && (syntax != variable || !names.Scope.Indices.ContainsKey(over.Name)))
        );
        if (stranger is not null)
        {
            return Fail(StrataErrors.WrongIndex(stranger.Span, $"`{Find(stranger.Plain)!.Index.Name}`", index));
        }

        return bindExpression(syntax) is { } subscript ? InRange(WithSizes(subscript), syntax.Span, index) : null;
    }

    private bool IsMeantAsLabel(ExpressionSyntax syntax) =>
        syntax is TextSyntax
        || (
            syntax is ReferenceSyntax name
            && names.Scope.Matches(name.Name.Text) is not [{ Kind: DeclarationKind.Parameter or DeclarationKind.Let }]
        );

    private Expr WithSizes(Expr subscript) => subscript.Symbols.IsEmpty ? subscript : Sizes.Resolve(subscript);

    private bool Enter(LoopSyntax syntax)
    {
        var (name, errorsBefore) = (syntax.Variable, diagnostics.Count);
        if (Find(name.Text) is not null || names.Scope.DeclaresExactly(name.Text))
        {
            diagnostics.Add(
                BindingErrors.Misplaced(
                    name.Span,
                    $"`{name.Text}` already has a meaning, so it",
                    "choose another name for the loop's variable"
                )
            );
        }

        var loop = syntax.Last is null
            ? ResolveIndex(syntax.First) is { } index
                ? new Loop(index.CounterNamed(name.Text), index)
                : null
            : Range(syntax);
        loops.AddRange(loop is null ? [] : [loop]);
        if (loops.Aggregate(1.0, (count, each) => count * each.Counter.Count) > Limits.Combinations)
        {
            diagnostics.Add(StrataErrors.TooLarge(syntax.Span, "combination", Limits.Combinations));
        }

        return loop is not null && diagnostics.Count == errorsBefore;
    }

    // Two whole numbers, or two labels of one index. A range that a size leaves empty is no mistake.
    private Loop? Range(LoopSyntax syntax)
    {
        var (from, to, span) = (syntax.First, syntax.Last!, syntax.First.Span.To(syntax.Last!.Span));
        var index = IndexBinder.WholeNumber(from) is null
            ? names.Scope.Indices.Values.FirstOrDefault(each =>
                each.ValueOf(from.Span.Text) is not null && each.ValueOf(to.Span.Text) is not null
            )
            : null;
        var (low, high) = (Bound(from, index), Bound(to, index));
        if (low.Value is not { } first || high.Value is not { } last)
        {
            Fail((low.Problem ?? high.Problem)!);
            return null;
        }

        if (last < first && index is null && (IndexBinder.WholeNumber(from) is null || IndexBinder.WholeNumber(to) is null))
        {
            // Its body is not bound, so there is no telling which names the model leaves unused.
            names.MarkUsed(names.Scope.All.Select(family => family.Name));
            WasEmpty = true;
            return null;
        }

        if (last < first || last - first >= Limits.Labels)
        {
            Fail(last < first ? BindingErrors.EmptyRange(span) : StrataErrors.TooLarge(span, "label", Limits.Labels));
            return null;
        }

        return new Loop(Counter.Of(syntax.Variable.Text, first, last), index ?? IndexSet.Range($"{first}..{last}", first, last));
    }

    private (int? Value, Diagnostic? Problem) Bound(ExpressionSyntax syntax, IndexSet? labels) =>
        labels is not null ? (labels.ValueOf(syntax.Span.Text), null)
        : syntax.Descendants.OfType<ReferenceSyntax>().Any(IsVariable) ? (null, StrataErrors.NotWhole(syntax.Span))
        : Sizes.Bound(syntax);

    // The variable of a loop or of a function hides a parameter of the same name.
    private bool IsVariable(ReferenceSyntax name) =>
        Find(name.Plain) is not null
        || (
            name.Plain is { } plain
            && names.Scope.Matches(plain) is [{ IsIndexed: false }]
            && bindExpression(name) is Symbol meaning
            && names.Scope.FamilyOf(meaning) is null
        );

    private Expr? InRange(Expr subscript, TextSpan span, IndexSet index)
    {
        if (subscript is Counter counter && counter.First >= index.First && counter.Last <= index.Last)
        {
            return subscript;
        }

        var guard = guards.Aggregate(Expr.One, (all, next) => Expr.Apply(Function.And, all, next));
        var counters = Counter.FreeIn(subscript).Union(Counter.FreeIn(guard)).ToImmutableArray();
        if (!subscript.Symbols.IsEmpty)
        {
            return Fail(Sizes.Explain(subscript, span));
        }

        if (counters.Aggregate(1.0, (count, each) => count * each.Count) > MostCombinations)
        {
            return Fail(StrataErrors.NotWhole(span));
        }

        var unroller = new Unroller(names.Scope, new Dictionary<Symbol, LetRule>());
        var problem = (Diagnostic?)null;
        var leavesIndex = false;
        unroller.ForEach(counters, Expr.One, () =>
        {
            var whole = unroller.Unroll(subscript) is Constant { Value.IsInteger: true } constant ? constant.Value : null;
            var isInside = whole is not null && whole >= index.First && whole <= index.Last;
            leavesIndex |= !isInside;
            if (!isInside && problem is null && !unroller.Unroll(guard).IsZero)
            {
                var where = counters.IsEmpty
                    ? ""
                    : $" when {Prose.List(counters.Select(each => $"{each.Name} is {LabelOf(each, unroller.ValueOf(each))}"))}";
                problem =
                    whole is not null ? StrataErrors.OutOfRange(span, where, index)
                    : counters.IsEmpty && Sizes.Count > 0 ? Sizes.Explain(subscript, span)
                    : StrataErrors.NotWhole(span);
            }
        });

        // Compiled code may work out both branches of an `if`, so a subscript that only the guard keeps in range is clamped.
        var clamped = Expr.Apply(
            Function.Max,
            index.First,
            Expr.Apply(Function.Min, index.Last, Expr.Apply(Function.Floor, subscript))
        );
        return problem is not null ? Fail(problem)
            : leavesIndex ? clamped
            : subscript;
    }

    private string LabelOf(Counter counter, int value) =>
        Find(counter.Name)!.Index is var index ? index.Labels[value - index.First] : "";

    private Expr? Fail(Diagnostic problem)
    {
        diagnostics.Add(problem);
        return null;
    }
}
