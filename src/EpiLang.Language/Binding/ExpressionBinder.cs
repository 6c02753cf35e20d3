namespace EpiLang.Language;

/// <summary>The cells that a value is being written for: a counter for each of their indices.</summary>
internal sealed record Shape(ImmutableArray<IndexSet> Dimensions, ImmutableArray<Counter> Counters);

/// <summary>Turns expression syntax into exact expressions over the declared symbols.</summary>
internal sealed class ExpressionBinder
{
    private readonly List<Diagnostic> diagnostics;
    private readonly FunctionBinder functions;

    public ExpressionBinder(NameResolver names, List<Diagnostic> diagnostics)
    {
        (Names, this.diagnostics) = (names, diagnostics);
        functions = new FunctionBinder(names, diagnostics);
        Subscripts = new SubscriptBinder(names, diagnostics, Bind);
    }

    public NameResolver Names { get; }

    public SubscriptBinder Subscripts { get; }

    /// <summary>Gives a meaning to undeclared names that are special in one place, such as <c>R0</c> in an expectation.</summary>
    public Func<string, Expr?>? SpecialName { get; set; }

    /// <summary>
    /// Gives a meaning to syntax that is special in one place, such as a list in a value or <c>final(I)</c> in a sweep.
    /// </summary>
    public Func<ExpressionSyntax, Func<Expr?>?>? Special { get; set; }

    /// <summary>Within a value, a name of the same shape needs no subscripts: <c>C = C/2</c>.</summary>
    public Shape? Shape { get; set; }

    /// <summary>The expression, or null if something in it is wrong, which has then been reported.</summary>
    public Expr? Bind(ExpressionSyntax syntax) =>
        Special?.Invoke(syntax) is { } special
            ? special()
            : syntax switch
            {
                NumberSyntax number => number.Value is null ? null : Expr.Number(number.Value),
                ReferenceSyntax reference => BindReference(reference),
                CallSyntax { Name.Text: "sum", Arguments: [ReferenceSyntax { Subscripts.IsEmpty: true } whole] } => BindTotal(
                    whole
                ),
                CallSyntax { Name.Text: "sum", Arguments.Length: > 1 } call => SumOfList(call),
                CallSyntax { Name.Text: "sum" } => Misplaced(
                    syntax,
                    "this `sum`",
                    "write `sum(a in age: I[a])`, or `sum(I)` for all cells"
                ),
                CallSyntax { Name.Text: "csv" } => Misplaced(
                    syntax,
                    "a table",
                    "read it in a `param` or an `input`, and use that name here"
                ),
                CallSyntax call => Defined(functions.Bind(call, BindAll(call.Arguments)), call.Span),
                OperatorSyntax
                    when syntax.Span.Text is [_, _, _, _, '-', _, _, '-', _, _] text && Calendar.Parse(text) is not null => Fail(
                    StrataErrors.DateAsNumber(syntax.Span)
                ),
                OperatorSyntax @operator => BindAll(@operator.Operands) is { } operands
                    ? Defined(@operator.Build(operands), syntax.Span)
                    : null,
                ChoiceSyntax choice => BindChoice(choice),
                SumSyntax sum => BindSum(sum),
                TextSyntax text => Subscripts.LabelValue(text.Value)
                    ?? Misplaced(syntax, "a text", "write a number or a name, without quotes"),
                ListSyntax list => BindList(list),
                OptionSyntax => Misplaced(syntax, "a named argument", "give the value alone; write `==` to compare"),
                _ => Misplaced(syntax, "a flow", "write a number or a name"),
            };

    /// <summary>One cell of a family, or null if the subscripts do not fit it.</summary>
    public Expr? BindCell(ReferenceSyntax reference, Family family)
    {
        if (
            reference.Subscripts.IsEmpty
            && family.IsIndexed
            && Shape is { } shape
            && shape.Dimensions.SequenceEqual(family.Dimensions)
        )
        {
            return Element.Of(family.Symbol, shape.Counters);
        }

        if (reference.Subscripts.Length != family.Dimensions.Length)
        {
            return Fail(StrataErrors.SubscriptCount(reference.Span, family));
        }

        var subscripts = reference
            .Subscripts.Select((subscript, i) => Subscripts.Bind(subscript, family.Dimensions[i]))
            .OfType<Expr>()
            .ToList();
        return subscripts.Count == family.Dimensions.Length ? Element.Of(family.Symbol, subscripts) : null;
    }

    /// <summary>The first name in the syntax whose meaning passes a test.</summary>
    public NameSyntax? FindName(ExpressionSyntax syntax, Func<Symbol, bool> test) =>
        syntax
            .Descendants.OfType<ReferenceSyntax>()
            .Select(reference => reference.Name)
            .FirstOrDefault(name => Meaning(name) is { } symbol && test(symbol));

    private Symbol? Meaning(NameSyntax name) =>
        Names.Scope.Matches(name.Text) is [var only] ? only.Symbol
        : Spelling.Fold(name.Text) == "t" ? Model.Time
        : null;

    private Expr? BindReference(ReferenceSyntax reference)
    {
        var name = reference.Name;
        var matches = Names.Scope.Matches(name.Text);
        if (Subscripts.Find(reference.Plain) is { } loop)
        {
            return loop.Counter;
        }

        if (reference.Plain == "pi" && matches.Count > 0 && !Names.Scope.DeclaresExactly("pi"))
        {
            diagnostics.Add(Warnings.PiIsTheConstant(name.Span, matches[0].Name));
            return Expr.Apply(Function.Pi);
        }

        if (matches.Count == 0 && Names.Scope.FunctionNamed(name.Text) is { } function)
        {
            return Fail(BindingErrors.FunctionWithoutArguments(name.Span, function.Signature));
        }

        if (reference.Subscripts.IsEmpty && matches is [var only] && Subscripts.Sizes.ValueOf(only.Symbol) is { } size)
        {
            return size;
        }

        var builtIn = matches.Count == 0 && reference.Plain is { } plain ? BuiltIn(plain) ?? Subscripts.LabelValue(plain) : null;
        return builtIn ?? (Names.Resolve(name) is { } family ? BindCell(reference, family) : null);
    }

    private Expr? BuiltIn(string name) =>
        Spelling.Fold(name) switch
        {
            "t" => Model.Time,
            "pi" => Expr.Apply(Function.Pi),
            var folded => SpecialName?.Invoke(folded),
        };

    private Expr? BindChoice(ChoiceSyntax choice)
    {
        var condition = Bind(choice.Condition);
        var whenTrue = Subscripts.Guarded(condition, () => Bind(choice.WhenTrue));
        var whenFalse = Subscripts.Guarded(condition is null ? null : Expr.Apply(Function.Not, condition), () =>
            Bind(choice.WhenFalse)
        );
        return condition is null || whenTrue is null || whenFalse is null
            ? null
            : Defined(Expr.Apply(Function.If, condition, whenTrue, whenFalse), choice.Span);
    }

    private Expr? BindSum(SumSyntax sum)
    {
        var outer = Subscripts.Counters.Length;
        return sum.Name.Text != "sum"
            ? Misplaced(sum, $"a loop inside `{sum.Name.Text}`", "only `sum` takes one, as in `sum(a in age: I[a])`")
            : Subscripts.Within(sum.Loops, () =>
                Bind(sum.Body) is { } body ? Summation.Over(Subscripts.Counters[outer..], body) : null
            );
    }

    private Expr? SumOfList(CallSyntax call)
    {
        var terms = string.Join(" + ", call.Arguments.Select(term => term.Span.Text));
        MarkUsed(call);
        return Fail(BindingErrors.Misplaced(call.Span, "this `sum`", $"write `({terms})`").Proposing($"({terms})"));
    }

    private Expr? BindList(ListSyntax list)
    {
        MarkUsed(list);
        return Fail(StrataErrors.WrongDepth(list.Span, null).Proposing(list.Items is [var only] ? $"({only.Span.Text})" : null));
    }

    private void MarkUsed(ExpressionSyntax syntax) =>
        Names.MarkUsed(syntax.Descendants.OfType<ReferenceSyntax>().Select(reference => reference.Name.Text));

    private Expr? BindTotal(ReferenceSyntax whole)
    {
        var family = Names.Resolve(whole.Name);

        // The counters get names that no loop around them can have.
        var counters = family
            ?.OwnCounters()
            .Select(counter => Counter.Of(counter.Name + "'", counter.First, counter.Last))
            .ToList();
        return family is null ? null : Summation.Over(counters!, Element.Of(family.Symbol, counters!));
    }

    private ImmutableArray<Expr>? BindAll(ImmutableArray<ExpressionSyntax> syntax)
    {
        var bound = syntax.Select(Bind).OfType<Expr>().ToImmutableArray();
        return bound.Length == syntax.Length ? bound : null;
    }

    private Expr? Defined(Expr? value, TextSpan span) =>
        value is not null && ValueChecks.Fault(value, span) is { } fault ? Fail(fault) : value;

    private Expr? Misplaced(ExpressionSyntax syntax, string what, string fix) =>
        Fail(BindingErrors.Misplaced(syntax.Span, what, fix));

    private Expr? Fail(Diagnostic problem)
    {
        diagnostics.Add(problem);
        return null;
    }
}
