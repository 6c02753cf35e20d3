namespace EpiLang.Language;

/// <summary>Resolves used names, reports each unknown one once, and remembers which declarations were used.</summary>
internal sealed class NameResolver(Scope scope, List<Diagnostic> diagnostics)
{
    // Each suggestion looks at every name.
    private const int MostSuggestions = 100;

    private readonly HashSet<string> silenced = [];
    private readonly HashSet<Symbol> used = [];
    private int suggestions;

    public Scope Scope => scope;

    public bool IsUsed(Symbol symbol) => used.Contains(symbol);

    /// <summary>Takes account of a line that did not parse, so that nothing else is blamed for it.</summary>
    public void Excuse(BrokenSyntax line)
    {
        Silence(line.Declares);
        foreach (var name in line.Mentions)
        {
            MarkUsed(SplitIntoNames(name) ?? []);
        }
    }

    /// <summary>Marks a name as reported. Returns whether it was not before.</summary>
    public bool Silence(string name) => silenced.Add(Spelling.Fold(name));

    public void Silence(IEnumerable<string> names) => silenced.UnionWith(names.Select(Spelling.Fold));

    /// <summary>The declaration, or null after reporting why there is none.</summary>
    public Family? Resolve(NameSyntax name, DeclarationKind? wanted = null)
    {
        var matches = scope.Matches(name.Text);
        used.UnionWith(matches.Select(match => match.Symbol));
        if (matches.Count != 1 && Silence(name.Text))
        {
            diagnostics.Add(
                matches.Count == 0
                    ? Unknown(name, wanted)
                    : BindingErrors.AmbiguousName(name.Span, matches.Select(match => match.Symbol.Name))
            );
        }

        return matches.Count == 1 ? matches[0] : null;
    }

    public Family? ResolveCompartment(NameSyntax name) =>
        ResolveKind(name, DeclarationKind.Compartment, "a compartment", "name a compartment here");

    public Family? ResolveParameter(NameSyntax name) =>
        ResolveKind(name, DeclarationKind.Parameter, "a parameter", "name a parameter here");

    /// <summary>Resolves a name that is being given a value, which does not count as a use.</summary>
    public Family? ResolveSettable(NameSyntax name)
    {
        var declared = scope.Matches(name.Text) is [var only] ? only : Resolve(name);
        if (declared?.Kind is DeclarationKind.Let or DeclarationKind.Input)
        {
            const string Fix = "set the parameters that it uses, or declare it with `param`";
            diagnostics.Add(BindingErrors.WrongKind(name.Span, declared.KindWithArticle, "a parameter or a compartment", Fix));
            return null;
        }

        return declared;
    }

    /// <summary>
    /// The declared names that spell a text when written in a row, as <c>β</c>, <c>S</c> and <c>I</c> spell <c>βSI</c>.
    /// </summary>
    public List<string>? SplitIntoNames(string text) =>
        Spelling.SplitIntoNames(text, part => scope.Matches(part) is [var only] ? only.Symbol.Name : null);

    public void MarkUsed(IEnumerable<string> names) =>
        used.UnionWith(names.SelectMany(scope.Matches).Select(match => match.Symbol));

    private Family? ResolveKind(NameSyntax name, DeclarationKind kind, string wanted, string fix)
    {
        var declared = Resolve(name, kind);
        if (declared is not null && declared.Kind != kind)
        {
            diagnostics.Add(BindingErrors.WrongKind(name.Span, declared.KindWithArticle, wanted, fix));
            return null;
        }

        return declared;
    }

    private Diagnostic Unknown(NameSyntax name, DeclarationKind? wanted)
    {
        if (name.Text == "e" && name.Span.Source.Text.AsSpan(name.Span.End).TrimStart(' ') is ['^', ..] or ['*', '*', ..])
        {
            return BindingErrors.PowerOfE(name.Span);
        }

        if (wanted is null && SplitIntoNames(name.Text) is { } factors)
        {
            MarkUsed(factors);
            return BindingErrors.ImplicitProduct(name.Span, string.Join('*', factors));
        }

        var candidates = scope.All.Where(declared => wanted is null || declared.Kind == wanted);
        var nearest =
            ++suggestions > MostSuggestions ? null : Spelling.Nearest(name.Text, candidates.Select(declared => declared.Name));
        MarkUsed(nearest is null ? [] : [nearest]);
        return BindingErrors.UnknownName(
            name.Span,
            nearest,
            name.Text switch
            {
                _ when wanted == DeclarationKind.Compartment => $"declare it with `compartment {name.Text}`",
                _ when scope.Indices.ContainsKey(name.Text) =>
                    $"an index has a value only in a loop, as in `sum(a in {name.Text}: …)`",
                _ => $"declare it with `param {name.Text} = …`, `let {name.Text} = …` or `compartment {name.Text}`",
            }
        ) with
        {
            MissingLine = $"{(wanted == DeclarationKind.Compartment ? "compartment" : "param")} {name.Text}",
        };
    }
}
