namespace EpiLang.LanguageServer;

// The parts of the Language Server Protocol 3.17 that the server uses, under the specification's names.

/// <summary>A place, from 0. The character counts UTF-16 code units, as offsets in a <see cref="SourceText"/> do.</summary>
internal sealed record Position(int Line, int Character)
{
    public static Position At(SourceText source, int offset)
    {
        var line = source.LineOf(offset);
        return new(line, offset - source.StartOfLine(line));
    }

    /// <summary>The offset. A place beyond the end of a line, or of the text, means that end.</summary>
    public int In(SourceText source) =>
        Line > source.LineOf(source.Text.Length) ? source.Text.Length
        : Line < 0 ? 0
        : source.StartOfLine(Line) + Math.Clamp(Character, 0, source.LineText(Line).Length);
}

internal sealed record TextRange(Position Start, Position End)
{
    public static TextRange Of(TextSpan span) => new(Position.At(span.Source, span.Start), Position.At(span.Source, span.End));
}

internal sealed record TextEdit(TextRange Range, string NewText)
{
    public static TextEdit Of(TextSpan span, string text) => new(TextRange.Of(span), text);
}

internal sealed record Location(string Uri, TextRange Range);

internal sealed record TextDocument(string Uri, int? Version, string? Text);

internal sealed record ContentChange(TextRange? Range, string Text);

internal sealed record RequestContext(bool IncludeDeclaration);

/// <summary>The parameters of any request or notification about a document; each fills in the members that it has.</summary>
internal sealed record Request
{
    public required TextDocument TextDocument { get; init; }

    public Position Position { get; init; } = new(0, 0);

    public TextRange? Range { get; init; }

    public RequestContext? Context { get; init; }

    public string NewName { get; init; } = "";

    public IReadOnlyList<ContentChange> ContentChanges { get; init; } = [];
}

internal sealed record LspDiagnostic(TextRange Range, int Severity, string Code, string Message, int[]? Tags)
{
    private const int Unnecessary = 1;

    public string Source { get; } = "epic";

    public static LspDiagnostic Of(Diagnostic diagnostic) =>
        new(
            diagnostic.Span is { } span ? TextRange.Of(span) : new(new(0, 0), new(0, 0)),
            diagnostic.Severity == Language.Severity.Error ? 1 : 2,
            diagnostic.Code,
            $"{diagnostic.Message}\nfix: {diagnostic.Fix}",
            diagnostic.Code == "EPI302" ? [Unnecessary] : null
        );
}

internal sealed record PublishDiagnosticsParams(string Uri, int? Version, IEnumerable<LspDiagnostic> Diagnostics);

internal sealed record WorkspaceEdit(Dictionary<string, List<TextEdit>> Changes);

internal sealed record CodeAction(string Title, LspDiagnostic[] Diagnostics, WorkspaceEdit Edit, bool IsPreferred)
{
    public string Kind { get; } = "quickfix";
}

internal enum CompletionItemKind
{
    Text = 1,
    Function = 3,
    Variable = 6,
    Enum = 13,
    Keyword = 14,
    EnumMember = 20,
    Constant = 21,
}

internal sealed record CompletionItem(
    string Label,
    CompletionItemKind Kind,
    string? Detail,
    string FilterText,
    string SortText,
    TextEdit TextEdit
);

internal sealed record CompletionList(bool IsIncomplete, IEnumerable<CompletionItem> Items);

internal sealed record MarkupContent(string Kind, string Value);

internal sealed record Hover(MarkupContent Contents, TextRange Range);

internal enum SymbolKind
{
    Namespace = 3,
    Property = 7,
    Enum = 10,
    Function = 12,
    Variable = 13,
    Constant = 14,
    Event = 24,
    Operator = 25,
}

internal sealed record DocumentSymbol(string Name, string? Detail, SymbolKind Kind, TextRange Range, TextRange SelectionRange);

internal sealed record DocumentHighlight(TextRange Range);

internal sealed record LensCommand(string Title, string Command);

internal sealed record CodeLens(TextRange Range, LensCommand Command);
