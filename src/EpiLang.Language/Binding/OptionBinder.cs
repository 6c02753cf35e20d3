namespace EpiLang.Language;

/// <summary>An expression given outside the model's file, such as an output column, with the text that was typed for it.</summary>
/// <param name="Text">What was typed.</param>
/// <param name="Value">Its meaning, with every <c>let</c> written out.</param>
/// <param name="Span">Where it was typed.</param>
public sealed record Output(string Text, Expr Value, TextSpan Span);

/// <summary>Binds text from outside a model's file, such as command-line options, against the model's names.</summary>
/// <param name="structure">The model.</param>
/// <param name="origin">What messages call the text, such as <c>--set</c>.</param>
internal sealed class OptionBinder(ModelStructure structure, string origin)
{
    private readonly List<Diagnostic> diagnostics = [];

    public Func<string, Expr?>? SpecialName { get; init; }

    public Func<CallSyntax, ExpressionBinder, Expr?>? SpecialCall { get; init; }

    /// <summary>Finds the parameter or compartment that a name means.</summary>
    public Symbol Settable(string name) => new NameResolver(structure.Scope, diagnostics).ResolveSettable(Name(name)) ?? throw Failure();

    /// <summary>Finds the parameter that a name means.</summary>
    public Symbol Parameter(string name) => new NameResolver(structure.Scope, diagnostics).ResolveParameter(Name(name)) ?? throw Failure();

    /// <summary>Binds a new value for a parameter or an initial value.</summary>
    public Setting Setting(string name, string value)
    {
        var (target, text) = (Settable(name), new SourceText(value, origin));
        var span = new TextSpan(text, 0, value.Length);
        var syntax = FileParser.ParseExpressions(text, diagnostics);
        if (syntax.Length > 1)
        {
            diagnostics.Add(SyntaxErrors.Unexpected(span, "one value", "a list", "give each name one value"));
        }

        var bound = syntax is [var only] ? new ConstantBinder(Binder(), structure.ExpandedLets, diagnostics).Bind(only, "a value") : null;
        return bound is null ? throw Failure() : new Setting(target, bound, span);
    }

    /// <summary>Binds a list of expressions with commas between them.</summary>
    public ImmutableArray<Output> Outputs(string list)
    {
        var binder = Binder();
        var outputs = new List<Output>();
        foreach (var syntax in FileParser.ParseExpressions(new SourceText(list, origin), diagnostics))
        {
            if (binder.Bind(syntax) is { } value)
            {
                outputs.Add(new Output(syntax.Span.Text, value.Substitute(structure.ExpandedLets), syntax.Span));
            }
        }

        return diagnostics.Exists(diagnostic => diagnostic.Severity == Severity.Error) ? throw Failure() : [.. outputs];
    }

    private NameSyntax Name(string name) => new(new TextSpan(new SourceText(name.Trim(), origin), 0, name.Trim().Length));

    private ExpressionBinder Binder() =>
        new(new NameResolver(structure.Scope, diagnostics), diagnostics) { SpecialName = SpecialName, SpecialCall = SpecialCall };

    private ModelException Failure() => new([.. diagnostics]);
}
