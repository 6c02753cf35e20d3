namespace EpiLang.Language;

/// <summary>Binds the values that are given to cells: formulas, lists and tables, in declarations and in assignments.</summary>
internal sealed class ValueBinder(ExpressionBinder expressions, LetTable lets, DataFiles files, List<Diagnostic> diagnostics)
{
    private readonly Unroller unroller = new(expressions.Names.Scope, lets.Rules);

    private SubscriptBinder Subscripts => expressions.Subscripts;

    /// <summary>Binds an expression that may use only parameters, directly or through a <c>let</c>, and writes it out.</summary>
    public Expr? BindConstant(ExpressionSyntax syntax, string what) =>
        IsConstant(expressions.Bind(syntax), syntax, what) is { } value ? Expand(value) : null;

    /// <summary>Binds a value for the cells of a shape. Its lists and tables must have that shape.</summary>
    public Expr? ForShape(ExpressionSyntax syntax, Shape shape, bool allowsLiterals = true)
    {
        var outer = expressions.Special;
        expressions.Shape = shape;
        expressions.Special = inner =>
            inner is ListSyntax or CallSyntax { Name.Text: "csv" } && allowsLiterals
                ? () => Literal(inner, shape)
                : outer?.Invoke(inner);
        var value = expressions.Bind(syntax);
        (expressions.Shape, expressions.Special) = (null, outer);
        return value;
    }

    /// <summary>The constant value of each cell of a shape, in row order.</summary>
    public List<Expr>? Cells(ExpressionSyntax syntax, Shape shape, string what)
    {
        if (IsConstant(ForShape(syntax, shape), syntax, what) is not { } value)
        {
            return null;
        }

        var cells = new List<Expr>();
        unroller.ForEach(shape.Counters, Expr.One, () => cells.Add(unroller.Unroll(value)));
        return cells.ConvertAll(Expand);
    }

    /// <summary>Binds an assignment. A name without subscripts stands for all its cells.</summary>
    public CellRule? Assignment(AssignmentSyntax syntax, Family? family, bool allowsLiterals = true) =>
        Subscripts.Within(syntax.Loops, () =>
        {
            var outer = Subscripts.Counters.Length - syntax.Loops.Length;
            var cell = family is null ? null : Target(syntax.Target, family);
            var loops = (cell as Element)
                ?.Subscripts.OfType<Counter>()
                .Distinct()
                .Select(counter => Subscripts.Find(counter.Name)!)
                .ToList()
                ?? [];
            var value = ForShape(
                syntax.Value,
                new Shape([.. loops.Select(loop => loop.Index)], [.. loops.Select(loop => loop.Counter)]),
                allowsLiterals
            );
            return cell is null || value is null ? null : new CellRule(Subscripts.Counters[outer..], cell, value, syntax.Span);
        });

    /// <summary>
    /// Binds assignments into one setting for each cell. A later line may not set a cell again, unless it is narrower.
    /// </summary>
    /// <param name="assignments">The lines.</param>
    /// <param name="resolve">Finds the target's family.</param>
    /// <param name="what">What a value is called if it must be constant; null if it need not be.</param>
    public ImmutableArray<Setting> Settings(
        IEnumerable<AssignmentSyntax> assignments,
        Func<NameSyntax, Family?> resolve,
        string? what
    )
    {
        var settings = new Dictionary<Symbol, Setting>();
        var widths = new Dictionary<TextSpan, int>();
        foreach (var syntax in assignments)
        {
            var rule = Assignment(syntax, resolve(syntax.Target.Name));
            var cells =
                rule is null || (what is not null && IsConstant(rule.Value, syntax.Value, what, rule.Cell) is null)
                    ? []
                    : SettingsOf(rule);
            widths[syntax.Span] = cells.Count;
            if (
                cells.Find(cell => settings.TryGetValue(cell.Target, out var earlier) && widths[earlier.Span!] <= cells.Count) is
                { } again
            )
            {
                diagnostics.Add(
                    BindingErrors.Duplicate(syntax.Target.Span, $"the value of `{again.Target}`", settings[again.Target].Span!)
                );
            }

            cells.ForEach(cell => settings[cell.Target] = cell);
        }

        return [.. settings.Values];
    }

    /// <summary>The cells that a reference names: one, or all that its index names or its lack of subscripts imply.</summary>
    public List<Symbol> CellsNamed(ReferenceSyntax reference, Family? family) => Subscripts.Within([], () =>
        {
            var outer = Subscripts.Counters.Length;
            return family is not null && Target(reference, family) is { } cell
                ? SettingsOf(new CellRule(Subscripts.Counters[outer..], cell, Expr.Zero, reference.Span))
                    .ConvertAll(setting => setting.Target)
                : null;
        }) ?? [];

    public Expr Expand(Expr expression) =>
        expression is Constant or Symbol { Rank: Ranks.Parameter } ? expression : unroller.Expand(expression);

    /// <summary>The expression at the first value of each counter, written out.</summary>
    public Expr ExpandFirst(ImmutableArray<Counter> counters, Expr expression) =>
        Expand(unroller.At(counters, [.. counters.Select(counter => counter.First)], expression));

    public List<Setting> SettingsOf(CellRule rule)
    {
        var cells = new List<Setting>();
        unroller.ForEach(rule.Counters, Expr.One, () =>
            cells.Add(new Setting((Symbol)unroller.Unroll(rule.Cell), unroller.Unroll(rule.Value), rule.Span))
        );
        return cells.ConvertAll(cell => cell with { Value = Expand(cell.Value) });
    }

    private Expr? Target(ReferenceSyntax reference, Family family)
    {
        if (!reference.Subscripts.IsEmpty)
        {
            Subscripts.EnterImplied([reference]);
            return expressions.BindCell(reference, family);
        }

        var counters = family.OwnCounters();
        for (var i = 0; i < counters.Length; i++)
        {
            Subscripts.Enter(new Loop(counters[i], family.Dimensions[i]));
        }

        return Element.Of(family.Symbol, counters);
    }

    // A compartment may be set in terms of its own value before the change.
    private Expr? IsConstant(Expr? value, ExpressionSyntax syntax, string what, Expr? own = null)
    {
        bool IsVarying(Symbol symbol) =>
            lets.Reach(symbol) > Ranks.Parameter && symbol != (own is Element element ? element.Table : own);

        if (value is null || lets.IsBroken(value) || !value.Symbols.Any(IsVarying))
        {
            return value is null || lets.IsBroken(value) ? null : value;
        }

        diagnostics.Add(BindingErrors.NotConstant(expressions.FindName(syntax, IsVarying)?.Span ?? syntax.Span, what));
        return null;
    }

    private Expr? Literal(ExpressionSyntax syntax, Shape shape)
    {
        IReadOnlyList<Expr>? cells = syntax is CallSyntax call
            ? files.Read(call, table => table.Cells(shape.Dimensions))
            : Items(syntax, shape.Dimensions);
        return cells is null || shape.Dimensions.IsEmpty
            ? cells?[0]
            : Element.Of(expressions.Names.Scope.AddLiteral(shape.Dimensions, cells, syntax.Span), shape.Counters);
    }

    private List<Expr>? Items(ExpressionSyntax syntax, ImmutableArray<IndexSet> dimensions)
    {
        var problem = (syntax, dimensions) switch
        {
            (ListSyntax list, [var index, ..]) => list.Items.Length == index.Labels.Length
                ? null
                : StrataErrors.WrongLength(syntax.Span, list.Items.Length, index),
            (not ListSyntax, []) => null,
            _ => StrataErrors.WrongDepth(syntax.Span, dimensions.FirstOrDefault()),
        };
        if (problem is not null || syntax is not ListSyntax rows)
        {
            diagnostics.AddRange(problem is null ? [] : [problem]);
            return problem is null && Item(syntax) is { } item ? [item] : null;
        }

        var parts = rows.Items.Select(item => Items(item, dimensions[1..])).ToList();
        return parts.Contains(null) ? null : [.. parts.SelectMany(part => part!)];
    }

    private Expr? Item(ExpressionSyntax syntax)
    {
        var item = IsConstant(expressions.Bind(syntax), syntax, "a list");
        if (item is not null && Counter.FreeIn(item).Count > 0)
        {
            diagnostics.Add(BindingErrors.Misplaced(syntax.Span, "a whole index", "name one cell in each item of a list"));
            return null;
        }

        return item is null ? null : Expand(item);
    }
}
