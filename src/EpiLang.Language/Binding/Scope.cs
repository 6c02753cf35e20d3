namespace EpiLang.Language;

/// <summary>The declared names of a model, found exactly or, failing that, after folding.</summary>
internal sealed class Scope
{
    private readonly Dictionary<string, Family> exact = [];
    private readonly Dictionary<string, Family> unnamed = [];
    private readonly Lazy<ILookup<string, Family>> folded;

    public Scope(IEnumerable<Family> families, IReadOnlyDictionary<string, IndexSet> indices)
    {
        Indices = indices;
        foreach (var family in families)
        {
            exact[family.Name] = family;
        }

        folded = new(() => exact.Values.ToLookup(family => Spelling.Fold(family.Name)));
    }

    public IEnumerable<Family> All => exact.Values;

    public IReadOnlyDictionary<string, IndexSet> Indices { get; }

    /// <summary>
    /// The cells of each list or table that a value is written with. They exist only while values are being bound.
    /// </summary>
    public Dictionary<Family, IReadOnlyList<Expr>> Literals { get; } = [];

    /// <summary>The model's own functions, by name.</summary>
    public Dictionary<string, UserFunction> Functions { get; private init; } = [];

    public UserFunction? FunctionNamed(string name) =>
        Functions.GetValueOrDefault(name)
        ?? (Functions.Values.Where(each => Spelling.Fold(each.Name) == Spelling.Fold(name)).ToList() is [var only] ? only : null);

    public bool DeclaresExactly(string name) => exact.ContainsKey(name);

    /// <summary>What a used name may mean: one declaration if all is well, else none or several.</summary>
    public IReadOnlyList<Family> Matches(string name) =>
        exact.TryGetValue(name, out var family) ? [family] : [.. folded.Value[Spelling.Fold(name)]];

    /// <summary>The family of a cell, or the one that a symbol stands for as a whole.</summary>
    public Family? FamilyOf(Symbol symbol)
    {
        var name = symbol.Name.IndexOf('[') is > 0 and var bracket ? symbol.Name[..bracket] : symbol.Name;
        return exact.GetValueOrDefault(name) ?? unnamed.GetValueOrDefault(name);
    }

    /// <summary>The same names, with literals of its own, so that a finished model's scope never changes.</summary>
    public Scope Copy() => With([]);

    public Symbol AddLiteral(ImmutableArray<IndexSet> dimensions, IReadOnlyList<Expr> cells, TextSpan span)
    {
        var family = new Family(DeclarationKind.Parameter, Symbol.Named($"<list {unnamed.Count}>"), dimensions, span);
        (unnamed[family.Name], Literals[family]) = (family, cells);
        return family.Symbol;
    }

    public Scope With(IEnumerable<Family> more) => new(exact.Values.Concat(more), Indices) { Functions = Functions };

    /// <summary>Writes the symbols of cells as elements of their tables, which is how rules have them.</summary>
    public Rewriter CellsToElements() =>
        new(
            (node, _) =>
                node is Symbol cell && FamilyOf(cell) is { } family && family.Symbol != cell
                    ? Element.Of(family.Symbol, family.SubscriptsAt(family.OffsetOf(cell)).Select(Expr (value) => value))
                    : null
        );
}
