namespace EpiLang.Language;

/// <summary>Checks a call of a function, and explains one that is wrong.</summary>
internal sealed class FunctionBinder(NameResolver names, List<Diagnostic> diagnostics)
{
    private static readonly Dictionary<string, Function> Functions = Enum.GetValues<Function>()
        .Where(function => function is >= Function.Exp and <= Function.Mod)
        .ToDictionary(function => function.Spelling());

    public static IEnumerable<string> BuiltInNames => Functions.Keys.Append("sqrt").Append("sum").Order(StringComparer.Ordinal);

    public static bool IsBuiltIn(string name) => Functions.ContainsKey(name) || name is "sqrt" or "sum" or "csv";

    /// <summary>The call's value, or null if it or one of its arguments is wrong.</summary>
    public Expr? Bind(CallSyntax call, ImmutableArray<Expr>? arguments)
    {
        var name = Letters.Unstyled(call.Name.Text);
        if (!IsBuiltIn(name) && names.Scope.FunctionNamed(call.Name.Text) is { } own)
        {
            return Bind(call, own, arguments);
        }

        // A square root is a power, but takes its argument as `exp` does.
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

        return name == "sqrt" ? values[0].Root(2) : Expr.Apply(function, values);
    }

    private Expr? Bind(CallSyntax call, UserFunction function, ImmutableArray<Expr>? arguments)
    {
        if (call.Arguments.Length != function.Variables.Length)
        {
            var wanted = Prose.Count(function.Variables.Length, "argument");
            diagnostics.Add(BindingErrors.ArgumentCount(call.Span, function.Signature, wanted, call.Arguments.Length));
            return null;
        }

        return arguments is { } values ? function.At(values) : null;
    }

    private Diagnostic NoSuchFunction(CallSyntax call)
    {
        var name = call.Name;
        if (
            names.SplitIntoNames(name.Text) is { } factors
            && (factors.Count == 1 || ForeignHabits.FunctionFor(name.Text) is null)
        )
        {
            names.MarkUsed(factors);
            if (
                factors.Count == 1
                && call.Arguments is [OperatorSyntax { Operands: [ReferenceSyntax { Plain: "t" }, _] } lag]
                && lag.Span.Text.Contains('-')
            )
            {
                return BindingErrors.Delay(call.Span, name.Text);
            }

            return factors.Count == 1
                ? BindingErrors.NotAFunction(name.Span, isOfTime: call.Arguments is [ReferenceSyntax { Plain: "t" }])
                : BindingErrors.ImplicitProduct(name.Span, string.Join('*', factors) + "*(…)");
        }

        List<string> known = [.. names.Scope.Functions.Keys, .. BuiltInNames];
        var nearest = ForeignHabits.FunctionFor(name.Text)
            ?? (Spelling.Nearest(name.Text, known) is { } close ? $"`{close}`" : null);
        var replacement = known.Find(each =>
            nearest?.StartsWith($"`{each}(", StringComparison.Ordinal) == true || nearest == $"`{each}`"
        );
        return BindingErrors.UnknownFunction(name.Span, nearest, known).Proposing(replacement);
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

        return comma is null
            ? BindingErrors.ArgumentCount(call.Span, call.Name.Text, wanted, count)
            : NumberCommas.Describe(comma);
    }

    private static TextSpan? DigitsAroundComma(CallSyntax call)
    {
        foreach (var (left, right) in call.Arguments.Zip(call.Arguments.Skip(1)))
        {
            if (
                Edge(left, last: true) is NumberSyntax whole
                && Edge(right, last: false) is NumberSyntax fraction
                && whole.Span.End + 1 == fraction.Span.Start
                && !(whole.Span.Text + fraction.Span.Text).Contains('.')
            )
            {
                return whole.Span.To(fraction.Span);
            }
        }

        return null;

        static ExpressionSyntax Edge(ExpressionSyntax syntax, bool last) =>
            syntax is OperatorSyntax @operator ? Edge(@operator.Operands[last ? ^1 : 0], last) : syntax;
    }
}
