namespace EpiLang.Language;

/// <summary>A declared name.</summary>
internal sealed record Declared(DeclarationKind Kind, Symbol Symbol, TextSpan Span)
{
    public string KindWithArticle => Kind switch
    {
        DeclarationKind.Compartment => "a compartment",
        DeclarationKind.Parameter => "a parameter",
        _ => "a `let`",
    };
}

/// <summary>The declared names of a model, found exactly or, failing that, after folding.</summary>
internal sealed class Scope
{
    private readonly Dictionary<string, Declared> exact = [];
    private readonly Lazy<ILookup<string, Declared>> folded;

    public Scope(IEnumerable<Declared> declarations)
    {
        foreach (var declared in declarations)
        {
            exact[declared.Symbol.Name] = declared;
        }

        folded = new(() => exact.Values.ToLookup(declared => Spelling.Fold(declared.Symbol.Name)));
    }

    public IEnumerable<Declared> All => exact.Values;

    public bool DeclaresExactly(string name) => exact.ContainsKey(name);

    /// <summary>What a used name may mean: one declaration if all is well, else none or several.</summary>
    public IReadOnlyList<Declared> Matches(string name) =>
        exact.TryGetValue(name, out var declared) ? [declared] : [.. folded.Value[Spelling.Fold(name)]];
}
