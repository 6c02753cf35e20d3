namespace EpiLang.Language;

/// <summary>Turns expression syntax into exact expressions over the declared symbols.</summary>
internal sealed class ExpressionBinder(NameResolver names, List<Diagnostic> diagnostics)
{
    private static readonly Dictionary<string, Function> Functions = new[]
    {
        Function.Exp, Function.Log, Function.Log10, Function.Sin, Function.Cos, Function.Tan, Function.Tanh,
        Function.Abs, Function.Min, Function.Max, Function.Floor, Function.Ceil, Function.Mod,
    }.ToDictionary(function => function.Spelling());

    /// <summary>Gives a meaning to undeclared names that are special in one place, such as <c>R0</c> in an expectation.</summary>
    public Func<string, Expr?>? SpecialName { get; init; }

    /// <summary>Gives a meaning to calls that are special in one place, such as <c>final(I)</c> in a sweep.</summary>
    public Func<CallSyntax, ExpressionBinder, Expr?>? SpecialCall { get; init; }

    /// <summary>The expression, or null if something in it is wrong, which has then been reported.</summary>
    public Expr? Bind(ExpressionSyntax syntax) => syntax switch
    {
        NumberSyntax number => number.Value is null ? null : Expr.Number(number.Value),
        NameSyntax name => BindName(name),
        CallSyntax call => BindCall(call),
        _ => BindOperator((OperatorSyntax)syntax),
    };

    /// <summary>The first name in the syntax whose meaning passes a test.</summary>
    public NameSyntax? FindName(ExpressionSyntax syntax, Func<Symbol, bool> test) => syntax switch
    {
        NameSyntax name => Meaning(name) is { } symbol && test(symbol) ? name : null,
        CallSyntax call => call.Arguments.Select(argument => FindName(argument, test)).FirstOrDefault(found => found is not null),
        OperatorSyntax @operator => @operator.Operands.Select(operand => FindName(operand, test)).FirstOrDefault(found => found is not null),
        _ => null,
    };

    private Symbol? Meaning(NameSyntax name) =>
        names.Scope.Matches(name.Text) is [var only] ? only.Symbol : Spelling.Fold(name.Text) == "t" ? Model.Time : null;

    private Expr? BindName(NameSyntax name)
    {
        var matches = names.Scope.Matches(name.Text);
        if (name.Text == "pi" && matches.Count > 0 && !names.Scope.DeclaresExactly("pi"))
        {
            diagnostics.Add(Warnings.PiIsTheConstant(name.Span, matches[0].Symbol.Name));
            return Expr.Apply(Function.Pi);
        }

        return (matches.Count > 0 ? null : BuiltIn(name.Text)) ?? names.Resolve(name)?.Symbol;
    }

    private Expr? BuiltIn(string name) => Spelling.Fold(name) switch
    {
        "t" => Model.Time,
        "pi" => Expr.Apply(Function.Pi),
        var folded => SpecialName?.Invoke(folded),
    };

    private Expr? BindOperator(OperatorSyntax syntax) =>
        BindAll(syntax.Operands) is { } operands ? Defined(syntax.Build(operands), syntax.Span) : null;

    private Expr? BindCall(CallSyntax call)
    {
        if (SpecialCall?.Invoke(call, this) is { } special)
        {
            return special;
        }

        var arguments = BindAll(call.Arguments);
        var name = Letters.Unstyled(call.Name.Text);
        var function = name == "sqrt" ? Function.Exp : Functions.GetValueOrDefault(name, Function.Undefined);
        var problem = function == Function.Undefined ? NoSuchFunction(call) : CheckArguments(call, function);
        if (problem is not null)
        {
            diagnostics.Add(problem);
        }

        if (arguments is not { } values || problem?.Severity == Severity.Error)
        {
            return null;
        }

        return Defined(name == "sqrt" ? values[0].Root(2) : Expr.Apply(function, values), call.Span);
    }

    private Diagnostic NoSuchFunction(CallSyntax call)
    {
        var name = call.Name;
        if (names.SplitIntoNames(name.Text) is { } factors && (factors.Count == 1 || ForeignHabits.FunctionFor(name.Text) is null))
        {
            names.MarkUsed(factors);
            return factors.Count == 1
                ? BindingErrors.NotAFunction(name.Span, isOfTime: call.Arguments is [NameSyntax { Text: "t" }])
                : BindingErrors.ImplicitProduct(name.Span, string.Join('*', factors) + "*(…)");
        }

        List<string> known = [.. Functions.Keys.Append("sqrt").Order(StringComparer.Ordinal)];
        var nearest = ForeignHabits.FunctionFor(name.Text) ?? (Spelling.Nearest(name.Text, known) is { } close ? $"`{close}`" : null);
        return BindingErrors.UnknownFunction(name.Span, nearest, known);
    }

    private static Diagnostic? CheckArguments(CallSyntax call, Function function)
    {
        var count = call.Arguments.Length;
        var (fewest, wanted) = function switch
        {
            Function.Min or Function.Max => (2, "two or more arguments"),
            Function.Mod => (2, "two arguments"),
            _ => (1, "one argument"),
        };
        var comma = count > fewest ? DigitsAroundComma(call) : null;
        if (count >= fewest && function.Accepts(count))
        {
            return comma is null ? null : Warnings.PossibleDecimalComma(comma);
        }

        return comma is null ? BindingErrors.ArgumentCount(call.Span, call.Name.Text, wanted, count) : NumberCommas.Describe(comma);
    }

    private static TextSpan? DigitsAroundComma(CallSyntax call)
    {
        foreach (var (left, right) in call.Arguments.Zip(call.Arguments.Skip(1)))
        {
            if (Edge(left, last: true) is NumberSyntax whole && Edge(right, last: false) is NumberSyntax fraction
                && whole.Span.End + 1 == fraction.Span.Start && !(whole.Span.Text + fraction.Span.Text).Contains('.'))
            {
                return whole.Span.To(fraction.Span);
            }
        }

        return null;

        static ExpressionSyntax Edge(ExpressionSyntax syntax, bool last) =>
            syntax is OperatorSyntax @operator ? Edge(@operator.Operands[last ? ^1 : 0], last) : syntax;
    }

    private ImmutableArray<Expr>? BindAll(ImmutableArray<ExpressionSyntax> syntax)
    {
        var bound = syntax.Select(Bind).OfType<Expr>().ToImmutableArray();
        return bound.Length == syntax.Length ? bound : null;
    }

    private Expr? Defined(Expr value, TextSpan span)
    {
        if (value == Expr.Undefined || value.Depth > DefinitionOrder.DeepestExpression)
        {
            diagnostics.Add(value == Expr.Undefined ? BindingErrors.NoFiniteValue(span, $"`{span.Text}`") : SyntaxErrors.TooDeep(span));
            return null;
        }

        return value;
    }
}
