namespace EpiLang.LanguageServer;

/// <summary>The edits that diagnostics propose.</summary>
internal static class QuickFixes
{
    public static IEnumerable<CodeAction> In(Document document, ImmutableArray<Diagnostic> diagnostics, TextRange range) =>
        diagnostics
            .Where(each =>
                each.Span is { } span
                && TextRange.Of(span) is var at
                && at.Start.Line <= range.End.Line
                && range.Start.Line <= at.End.Line
            )
            .SelectMany(diagnostic => For(document, diagnostic))
            .DistinctBy(action => action.Edit.Changes[document.Uri][0]);

    private static IEnumerable<CodeAction> For(Document document, Diagnostic diagnostic)
    {
        LspDiagnostic[] mends = [LspDiagnostic.Of(diagnostic)];
        if (diagnostic.Remedy is var (span, text))
        {
            var title = text.Length == 0 ? $"Delete `{span.Text.Trim()}`" : $"Write `{text.Trim()}`";
            yield return new CodeAction(title, mends, document.Edit(TextEdit.Of(span, text)), IsPreferred: true);
        }

        if (diagnostic.MissingLine is { } line)
        {
            yield return new CodeAction(
                $"Add `{line}`",
                mends,
                document.Edit(Insertion(document, line)),
                diagnostic.Remedy is null
            );
        }
    }

    // It goes after the last declaration of its kind outside any loop, or else before the first statement.
    private static TextEdit Insertion(Document document, string line)
    {
        var (source, statements) = (document.Source, document.Names.Statements);
        var kind = line.StartsWith("param", StringComparison.Ordinal) ? DeclarationKind.Parameter : DeclarationKind.Compartment;
        var last = statements.LastOrDefault(each =>
            each is DeclarationSyntax { Loops.IsEmpty: true } declaration && declaration.Kind == kind
        ) ?? statements.FirstOrDefault(each => each is ModelNameSyntax);
        var newline = source.Text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        if (last is null)
        {
            return TextEdit.Of(new TextSpan(source, 0, 0), line + newline);
        }

        var end = new Position(source.LineOf(last.Span.End), int.MaxValue).In(source);
        return TextEdit.Of(new TextSpan(source, end, end), newline + line);
    }
}
