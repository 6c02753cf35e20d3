namespace EpiLang.LanguageServer;

/// <summary>The declarations, flows, equations, events and scenarios of a file, in its order.</summary>
internal static class Outline
{
    private const int LongestName = 60;

    public static IEnumerable<DocumentSymbol> Of(NameIndex names) =>
        names
            .Definitions.Where(each => each.Kind is not (NameKind.Label or NameKind.Flow))
            .Select(each => Symbol(each.Name, each.Description, KindOf(each.Kind), each.Extent, each.Span))
            .Concat(names.Statements.Select(Unnamed).OfType<DocumentSymbol>())
            .OrderBy(symbol => symbol.SelectionRange.Start.Line)
            .ThenBy(symbol => symbol.SelectionRange.Start.Character);

    private static DocumentSymbol? Unnamed(StatementSyntax statement) =>
        statement switch
        {
            FlowSyntax flow => Symbol(
                flow.Span.To(flow.Target.Span).Text,
                flow.Rate.Span.Text,
                SymbolKind.Operator,
                flow.Span,
                flow.Span
            ),
            EquationSyntax each => Symbol(
                $"{each.Compartment.Span.Text}'",
                each.Rate.Span.Text,
                SymbolKind.Operator,
                each.Span,
                each.Span
            ),
            EventSyntax each => Symbol(each.Span.Text.TrimEnd('{'), null, SymbolKind.Event, each.Span, each.Span),
            _ => null,
        };

    private static DocumentSymbol Symbol(string name, string? detail, SymbolKind kind, TextSpan whole, TextSpan selection) =>
        new(OneLine(name), detail is null ? null : OneLine(detail), kind, TextRange.Of(whole), TextRange.Of(selection));

    private static string OneLine(string text) =>
        Hovers.Cut(string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)), LongestName);

    private static SymbolKind KindOf(NameKind kind) =>
        kind switch
        {
            NameKind.Compartment => SymbolKind.Variable,
            NameKind.Parameter => SymbolKind.Constant,
            NameKind.Function => SymbolKind.Function,
            NameKind.Index => SymbolKind.Enum,
            NameKind.Scenario => SymbolKind.Namespace,
            _ => SymbolKind.Property,
        };
}
