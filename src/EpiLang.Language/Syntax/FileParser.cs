using static EpiLang.Language.Generated.EpiLexer;

namespace EpiLang.Language;

/// <summary>Turns a text into statements: it parses each logical line, and gathers the lines of a block.</summary>
internal sealed class FileParser(SourceText source, List<Diagnostic> diagnostics)
{
    private readonly Queue<List<Token>> lines = new(LineSplitter.Split(Token.AllIn(source)));
    private readonly StatementBuilder builder = new(diagnostics);

    public ImmutableArray<StatementSyntax> ParseStatements()
    {
        var statements = new List<StatementSyntax>();
        while (lines.TryDequeue(out var line))
        {
            if (line[0].Type == CLOSE_BRACE)
            {
                diagnostics.Add(SyntaxErrors.Unopened(line[0].Span, "{"));
                continue;
            }

            var tree = LineParser.Parse(line, parser => parser.statement(), LineContext.File, diagnostics);
            var opensBlock = line[^1].Type == OPEN_BRACE || line is [{ Type: SCENARIO }, { IsName: true }, ..];
            var entries = opensBlock ? ParseBlock(line[^1]) : [];
            statements.AddRange(tree is null ? [Salvage(line, declares: true)] : builder.Build(tree, entries));
        }

        return [.. statements];
    }

    /// <summary>Parses a text that is only expressions with commas between them, as an option gives.</summary>
    public static ImmutableArray<ExpressionSyntax> ParseExpressions(SourceText text, List<Diagnostic> diagnostics)
    {
        var tokens = Token.AllIn(text).FindAll(token => token.Type != NEWLINE);
        if (tokens.Count == 0)
        {
            diagnostics.Add(SyntaxErrors.Unexpected(new TextSpan(text, 0, 0), "a number or a name", "nothing", "write one"));
            return [];
        }

        var tree = LineParser.Parse(tokens, parser => parser.expressionList(), LineContext.Expressions, diagnostics);
        return [.. tree?.expression().Select(new ExpressionBuilder(diagnostics).Build) ?? []];
    }

    private ImmutableArray<StatementSyntax> ParseBlock(Token opener)
    {
        var entries = new List<StatementSyntax>();
        var isClosed = lines.TakeWhile(line => line[^1].Type != OPEN_BRACE).Any(line => line[0].Type == CLOSE_BRACE);
        while (lines.TryPeek(out var line) && (isClosed ? line[0].Type != CLOSE_BRACE : LooksLikeEntry(line)))
        {
            var tree = LineParser.Parse(lines.Dequeue(), parser => parser.scenarioEntry(), LineContext.Scenario, diagnostics);
            entries.AddRange(tree is null ? [Salvage(line, declares: false)] : builder.Build(tree));
        }

        if (isClosed)
        {
            lines.Dequeue();
        }
        else if (opener.Type == OPEN_BRACE)
        {
            diagnostics.Add(SyntaxErrors.Unclosed(opener.Span, "}"));
        }

        return [.. entries];
    }

    private static bool LooksLikeEntry(List<Token> line) => line is [{ Type: EXPECT }, ..] or [{ IsName: true }, { Type: EQUALS }, ..];

    // Any name that a broken line seems to declare counts as declared. In a flow or an equation there is none.
    private static BrokenSyntax Salvage(List<Token> line, bool declares)
    {
        var isFlow = line.Exists(token => token.Type is ARROW or AT) && !LineSplitter.StartsWithKeyword(line);
        var isUse = isFlow || LineSplitter.IsEquation(line) || line[0].Type is EXPECT or INFECTED or DFE or TIME or MODEL or SCENARIO;
        var names = line.Where(token => token.IsName).Select(token => token.Text).ToImmutableArray();
        return new BrokenSyntax(line[0].Span, declares && !isUse ? names : [], names);
    }
}
