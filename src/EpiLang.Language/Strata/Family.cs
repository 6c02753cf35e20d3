namespace EpiLang.Language;

/// <summary>A declared name and its cells, in row order. A name without an index is a family of one.</summary>
internal sealed class Family
{
    private readonly Lazy<ImmutableArray<Symbol>> cells;
    private readonly Lazy<Dictionary<Symbol, int>> offsets;

    /// <param name="kind">What it is.</param>
    /// <param name="symbol">What stands for the whole. For compartments, its rank is that of the first cell.</param>
    /// <param name="dimensions">Its indices.</param>
    /// <param name="span">Where it is declared.</param>
    public Family(DeclarationKind kind, Symbol symbol, ImmutableArray<IndexSet> dimensions, TextSpan span)
    {
        (Kind, Symbol, Dimensions, Span) = (kind, symbol, dimensions, span);
        Size = dimensions.Aggregate(1, (size, index) => size * index.Labels.Length);
        cells = new(() => IsIndexed ? [.. Enumerable.Range(0, Size).Select(CellAt)] : [symbol]);
        offsets = new(() => Enumerable.Range(0, Size).ToDictionary(offset => Cells[offset]));
    }

    public DeclarationKind Kind { get; }

    public Symbol Symbol { get; }

    public string Name => Symbol.Name;

    public ImmutableArray<IndexSet> Dimensions { get; }

    public TextSpan Span { get; }

    public int Size { get; }

    /// <inheritdoc cref="Compartment.IsSigned"/>
    public bool IsSigned { get; init; }

    public bool IsIndexed => !Dimensions.IsEmpty;

    public ImmutableArray<Symbol> Cells => cells.Value;

    public string Signature => $"`{Name}[{string.Join(", ", Dimensions.Select(index => index.Name))}]`";

    public string KindWithArticle =>
        Kind switch
        {
            DeclarationKind.Compartment => "a compartment",
            DeclarationKind.Parameter => "a parameter",
            DeclarationKind.Input => "an input",
            _ => "a `let`",
        };

    /// <summary>A cell's name, as in <c>C[0-4,75+]</c>. It reads back as that cell.</summary>
    public static string CellName(string name, IEnumerable<string> labels) =>
        $"{name}[{string.Join(',', labels.Select(Quoted))}]";

    /// <summary>A counter for each dimension.</summary>
    public ImmutableArray<Counter> OwnCounters() =>
        [
            .. Dimensions.Select(
                (index, i) => index.CounterNamed(Dimensions.IndexOf(index) == i ? index.Name : $"{index.Name}{i + 1}")
            ),
        ];

    public int OffsetOf(Symbol cell) => Kind == DeclarationKind.Compartment ? cell.Rank - Symbol.Rank : offsets.Value[cell];

    /// <summary>The value of each subscript of a cell.</summary>
    public int[] SubscriptsAt(int offset)
    {
        var subscripts = new int[Dimensions.Length];
        for (var i = subscripts.Length - 1; i >= 0; i--)
        {
            (offset, subscripts[i]) = (
                offset / Dimensions[i].Labels.Length,
                Dimensions[i].First + offset % Dimensions[i].Labels.Length
            );
        }

        return subscripts;
    }

    public static string Quoted(string label) =>
        label.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' or '+' or ' ' or '<' or '>')
            ? label
            : $"\"{label}\"";

    private Symbol CellAt(int offset)
    {
        var subscripts = SubscriptsAt(offset);
        var labels = Dimensions.Select((index, i) => index.Labels[subscripts[i] - index.First]);
        return Symbol.Named(CellName(Name, labels), Symbol.Rank + (Kind == DeclarationKind.Compartment ? offset : 0));
    }
}
