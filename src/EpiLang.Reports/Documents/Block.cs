namespace EpiLang.Reports;

/// <summary>One part of a document. A document is a list of them, which each renderer lays out in its own way.</summary>
internal abstract record Block
{
    /// <summary>The block in one language, with no <see cref="Sentence"/> left in it.</summary>
    public abstract Block In(Wording wording);
}

/// <summary>Level 1 is the title.</summary>
internal sealed record Heading(Phrase Text, int Level = 2) : Block
{
    public Heading(FormattableString text, int level = 2)
        : this(Phrase.Of(text), level) { }

    public override Block In(Wording wording) => this with { Text = wording.Say(Text) };
}

internal sealed record Paragraph(Phrase Text) : Block
{
    public Paragraph(FormattableString text)
        : this(Phrase.Of(text)) { }

    public override Block In(Wording wording) => new Paragraph(wording.Say(Text));
}

/// <summary>Mathematics set apart from the text, one statement a line.</summary>
internal sealed record Display(ImmutableArray<Phrase> Lines) : Block
{
    public Display(Phrase line)
        : this([line]) { }

    public override Block In(Wording wording) => new Display(wording.Say(Lines));
}

internal sealed record Bullets(ImmutableArray<Phrase> Items) : Block
{
    public override Block In(Wording wording) => new Bullets(wording.Say(Items));
}

/// <summary>A table. If it has no header, its first column holds labels.</summary>
internal sealed record Table(ImmutableArray<Phrase> Header, ImmutableArray<ImmutableArray<Phrase>> Rows) : Block
{
    public IEnumerable<ImmutableArray<Phrase>> AllRows => Header.IsEmpty ? Rows : Rows.Prepend(Header);

    public static ImmutableArray<Phrase> Head(params FormattableString[] cells) => [.. cells.Select(Phrase.Of)];

    public static ImmutableArray<Phrase> Row(params IEnumerable<object?> cells) => [.. cells.Select(Phrase.From)];

    public override Block In(Wording wording) => new Table(wording.Say(Header), [.. Rows.Select(wording.Say)]);

    public Table WithoutEmptyColumns()
    {
        var used = Enumerable.Range(0, Header.Length).Where(j => Rows.Any(row => !row[j].Parts.IsEmpty)).ToList();
        return new Table([.. used.Select(j => Header[j])], [.. Rows.Select(row => Row(used.Select(j => row[j])))]);
    }
}

/// <summary>
/// A square matrix whose rows and columns are compartments. One too wide for the page is listed entry by entry.
/// </summary>
internal sealed record MatrixBlock(Notation Name, ImmutableArray<Symbol> Labels, Matrix<Inline> Entries) : Block
{
    public Phrase RestIsZero => Phrase.Of($"Every other entry of {Name} is 0.");

    public override Block In(Wording wording) => this;

    public Display AsList() =>
        new([
            .. Enumerable
                .Range(0, Labels.Length)
                .SelectMany(i => Enumerable.Range(0, Labels.Length).Where(j => !IsZero(Entries[i, j])).Select(j => Entry(i, j))),
        ]);

    private static bool IsZero(Inline entry) => entry is Formula { Value.IsZero: true } or Figure { Value: 0 };

    private Phrase Entry(int i, int j)
    {
        var whole = Name.Text.Length == 1 ? Name : new($"({Name.Text})", $"({Name.Latex})", $"<mo>(</mo>{Name.MathMl}<mo>)</mo>");
        var place = MathMlPrinter.Instance.Print(Labels[i]) + "<mo>,</mo>" + MathMlPrinter.Instance.Print(Labels[j]);
        var name = new Notation(
            $"{whole.Text}[{Labels[i]}, {Labels[j]}]",
            $"{whole.Latex}_{{{Labels[i].ToLatex()},{Labels[j].ToLatex()}}}",
            $"<msub><mrow>{whole.MathMl}</mrow><mrow>{place}</mrow></msub>"
        );
        return Phrase.Join(Notation.Equal, name, Entries[i, j]);
    }
}

/// <summary>A plot or a diagram that is yet to be drawn.</summary>
internal sealed record Illustration(IPicture Picture, Phrase Caption) : Block
{
    public Illustration(IPicture picture, FormattableString caption)
        : this(picture, Phrase.Of(caption)) { }

    public override Block In(Wording wording) => new Artwork(Picture.Draw(wording), wording.Say(Caption));
}

/// <summary>An <see cref="Illustration"/> as drawn.</summary>
internal sealed record Artwork(Drawing Drawing, Phrase Caption) : Block
{
    public override Block In(Wording wording) => this;
}
