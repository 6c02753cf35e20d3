namespace EpiLang.Reports;

/// <summary>One part of a document. A document is a list of them, which each renderer lays out in its own way.</summary>
internal abstract record Block;

/// <summary>Level 1 is the title.</summary>
internal sealed record Heading(Phrase Text, int Level = 2) : Block
{
    public Heading(FormattableString text, int level = 2)
        : this(Phrase.Of(text), level) { }
}

internal sealed record Paragraph(Phrase Text) : Block
{
    public Paragraph(FormattableString text)
        : this(Phrase.Of(text)) { }
}

/// <summary>Mathematics set apart from the text, one statement a line.</summary>
internal sealed record Display(ImmutableArray<Phrase> Lines) : Block
{
    public Display(Phrase line)
        : this([line]) { }
}

internal sealed record Bullets(ImmutableArray<Phrase> Items) : Block;

/// <summary>A table. If it has no header, its first column holds labels.</summary>
internal sealed record Table(ImmutableArray<Phrase> Header, ImmutableArray<ImmutableArray<Phrase>> Rows) : Block
{
    public static ImmutableArray<Phrase> Row(params IEnumerable<object?> cells) => [.. cells.Select(Phrase.From)];
}

/// <summary>
/// A square matrix whose rows and columns are compartments. One too wide for the page is listed entry by entry.
/// </summary>
internal sealed record MatrixBlock(Notation Name, ImmutableArray<Symbol> Labels, Matrix<Inline> Entries) : Block
{
    public Display AsList() =>
        new([
            .. Enumerable
                .Range(0, Labels.Length)
                .SelectMany(i => Enumerable.Range(0, Labels.Length).Where(j => !IsZero(Entries[i, j])).Select(j => Entry(i, j))),
        ]);

    private static bool IsZero(Inline entry) => entry is Formula { Value.IsZero: true } or Figure { Value: 0 };

    private Phrase Entry(int i, int j)
    {
        var isCompound = Name.Text.Length > 1;
        var name = new Notation(
            $"{(isCompound ? $"({Name.Text})" : Name.Text)}[{Labels[i]}, {Labels[j]}]",
            $"{(isCompound ? $"({Name.Latex})" : Name.Latex)}_{{{Labels[i].ToLatex()},{Labels[j].ToLatex()}}}"
        );
        return Phrase.Join(Notation.Equal, name, Entries[i, j]);
    }
}
