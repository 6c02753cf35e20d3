namespace EpiLang.LanguageServer;

internal enum NameKind
{
    Compartment,
    Parameter,
    Let,
    Input,
    Function,
    Index,
    Label,
    Flow,
    Scenario,

    /// <summary>The variable of a loop or of a function.</summary>
    Local,
}

/// <summary>Something that a text gives a name to.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Span">The name, where it is given.</param>
/// <param name="Extent">Its declaration.</param>
/// <param name="Description">The words given for it.</param>
internal sealed record Definition(NameKind Kind, TextSpan Span, TextSpan Extent, string? Description = null)
{
    public string Name => Span.Text;
}

/// <summary>A name in the text, and what it means; null if nothing in the text defines it.</summary>
internal sealed record Occurrence(TextSpan Span, Definition? Definition);

/// <summary>Every name in a text. It needs only the syntax, so a file with errors has one too.</summary>
internal sealed class NameIndex
{
    public NameIndex(SourceText source)
    {
        Statements = new FileParser(source, []).ParseStatements();
        Definitions = [.. Statements.SelectMany(Declared.In)];
        Occurrences = new NameWalker(Definitions).Walk(Statements);
    }

    public ImmutableArray<StatementSyntax> Statements { get; }

    /// <summary>All but the locals.</summary>
    public ImmutableArray<Definition> Definitions { get; }

    /// <summary>In the order of the text, definitions included.</summary>
    public ImmutableArray<Occurrence> Occurrences { get; }

    /// <summary>The defined name that an offset is in, or just after.</summary>
    public Occurrence? At(int offset) =>
        Occurrences.LastOrDefault(each => each.Definition is not null && each.Span.Start <= offset && offset <= each.Span.End);

    public IEnumerable<TextSpan> UsesOf(Definition definition) =>
        Occurrences.Where(each => each.Definition == definition).Select(each => each.Span);
}
