namespace EpiLang.Language;

/// <summary>Binds the body of each of a model's functions once, after those that it calls, and adds it to the scope.</summary>
internal sealed class FunctionDeclarer(NameResolver names, List<Diagnostic> diagnostics)
{
    public Sizes Sizes { get; init; } = Sizes.None;

    public void Declare(List<DeclarationSyntax> declarations)
    {
        var functions = names.Scope.Functions;
        foreach (var syntax in declarations)
        {
            // No name in a model has angle brackets, so an argument is never taken for a variable.
            var variables = syntax.Variables.Select(variable => Symbol.Named($"<{variable.Text}>"));
            functions[syntax.Target.Name.Text] = new UserFunction(syntax, [.. variables], Body: null);
        }

        var calls = functions.Values.ToDictionary(function => Symbol.Named(function.Name), Callees);
        foreach (var function in DefinitionOrder.Sort(calls, ReportCycle).Select(symbol => functions[symbol.Name]))
        {
            var problems = Misuses(function).ToList();
            diagnostics.AddRange(problems);
            functions[function.Name] = function with { Body = problems.Count == 0 ? BindBody(function) : null };
        }
    }

    private static IEnumerable<Diagnostic> Misuses(UserFunction function)
    {
        var (syntax, name) = (function.Syntax, function.Syntax.Target.Name);
        if (syntax.Value is null)
        {
            yield return BindingErrors.LetWithoutBody(name.Span);
        }

        if (!syntax.Loops.IsEmpty || !syntax.Target.Subscripts.IsEmpty)
        {
            yield return BindingErrors.Misplaced(name.Span, "a function with an index", "declare it once, outside any loop");
        }

        if (FunctionBinder.IsBuiltIn(name.Text))
        {
            yield return SyntaxErrors.ReservedWord(name.Span);
        }

        foreach (var same in syntax.Variables.GroupBy(variable => variable.Text).Where(same => same.Count() > 1))
        {
            yield return BindingErrors.Duplicate(same.Last().Span, $"the variable `{same.Key}`", same.First().Span);
        }
    }

    private Expr Callees(UserFunction function) =>
        Expr.Add(
            (function.Syntax.Value?.Descendants ?? [])
                .OfType<CallSyntax>()
                .Select(call => names.Scope.FunctionNamed(call.Name.Text))
                .OfType<UserFunction>()
                .Select(callee => Symbol.Named(callee.Name))
        );

    private void ReportCycle(IReadOnlyList<Symbol> cycle) =>
        diagnostics.Add(
            BindingErrors.Cycle(
                names.Scope.Functions[cycle[0].Name].Syntax.Target.Span,
                [.. cycle.Select(symbol => symbol.Name)]
            )
        );

    private Expr? BindBody(UserFunction function)
    {
        var binder = new ExpressionBinder(names, diagnostics)
        {
            Special = syntax =>
                syntax is ReferenceSyntax { Plain: { } name } && VariableNamed(function, name) is { } variable
                    ? () => variable
                    : null,
        };
        binder.Subscripts.Sizes = Sizes;

        // The sums get counters of their own, which those in an argument cannot be mistaken for.
        var renamer = new Rewriter(
            (node, _) => node is Counter own ? Counter.Of($"{own.Name}'{function.Name}", own.First, own.Last) : null
        );
        return binder.Bind(function.Syntax.Value!) is { } body ? renamer.Rewrite(body) : null;
    }

    private Symbol? VariableNamed(UserFunction function, string name)
    {
        var written = function.Syntax.Variables.Select(variable => variable.Text).ToList();
        var position =
            written.Contains(name) || names.Scope.DeclaresExactly(name)
                ? written.IndexOf(name)
                : written.FindIndex(variable => Spelling.Fold(variable) == Spelling.Fold(name));
        return position < 0 ? null : function.Variables[position];
    }
}
