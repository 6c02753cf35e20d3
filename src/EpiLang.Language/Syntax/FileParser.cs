using static EpiLang.Language.Generated.EpiLexer;

namespace EpiLang.Language;

/// <summary>Turns a text into statements: it parses each logical line, and gathers the lines of a block.</summary>
internal sealed class FileParser(SourceText source, List<Diagnostic> diagnostics)
{
    private readonly Queue<List<Token>> lines = new(LinesOf(source, diagnostics));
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

            statements.AddRange(Parse(line, LineContext.File, depth: 0));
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

    /// <summary>The logical lines; none if the text is past a limit.</summary>
    private static List<List<Token>> LinesOf(SourceText source, List<Diagnostic> diagnostics)
    {
        const string Fix = "write repeated parts with an index, and read tables with `csv`";
        var tokens = Token.AllIn(source);
        var lines = LineSplitter.Split(tokens);
        var depth = 0;
        var problem =
            tokens.Count > Limits.Tokens ? StrataErrors.PastLimit(tokens[^1].Span, "tokens", Limits.Tokens, Fix)
            : lines.Find(line => (depth = Math.Max(0, depth + Braces(line))) > Limits.NestedBlocks) is { } deepest
                ? SyntaxErrors.TooDeep(deepest[^1].Span)
            : lines.Find(line => line.Count(token => token.Nesting == 0) > Limits.TokensInStatement) is { } longest
                ? StrataErrors.PastLimit(longest[0].Span, "tokens in one statement", Limits.TokensInStatement, Fix)
            : lines.Count > Limits.Statements
                ? StrataErrors.PastLimit(lines[Limits.Statements][0].Span, "statements", Limits.Statements, Fix)
            : null;
        diagnostics.AddRange(problem is null ? [] : [problem]);
        return problem is null ? lines : [];
    }

    private static int Braces(List<Token> line) =>
        line[^1].Type == OPEN_BRACE ? 1
        : line[0].Type == CLOSE_BRACE ? -1
        : 0;

    private static Antlr4.Runtime.ParserRuleContext EntryRule(Generated.EpiParser parser, LineContext context) =>
        context switch
        {
            LineContext.File => parser.statement(),
            LineContext.Event => parser.eventEntry(),
            _ => parser.blockEntry(),
        };

    private List<StatementSyntax> Parse(List<Token> line, LineContext context, int depth)
    {
        var tree = LineParser.Parse(line, parser => EntryRule(parser, context), context, diagnostics);
        var opensBlock =
            line[^1].Type == OPEN_BRACE
            || (tree is null && StartsHeader(line))
            || (tree is null && line is [{ Type: IF }, .., { Type: COLON }]);
        var inner = line[0].Type switch
        {
            SCENARIO => LineContext.Scenario,
            AT_TIME or WHEN or EVERY or IF => LineContext.Event,
            NAME when tree is null && opensBlock && MeansEvent(line[0].Text) => LineContext.Event,
            _ => context,
        };
        var entries = opensBlock && depth < Limits.NestedBlocks ? ParseBlock(line[^1], inner, depth + 1) : [];
        if (tree is null)
        {
            return [Salvage(line, declares: context == LineContext.File), .. opensBlock ? Salvage(entries) : []];
        }

        return [.. builder.Build(tree, entries)];
    }

    private ImmutableArray<StatementSyntax> ParseBlock(Token opener, LineContext context, int depth)
    {
        var entries = new List<StatementSyntax>();
        var isClosed = IsClosedLater(context);
        while (
            lines.TryPeek(out var line)
            && (isClosed ? line[0].Type != CLOSE_BRACE : context == LineContext.File || LooksLikeEntry(line))
        )
        {
            entries.AddRange(Parse(lines.Dequeue(), context, depth));
        }

        if (isClosed)
        {
            lines.TryDequeue(out _);
        }
        else if (opener.Type == OPEN_BRACE)
        {
            diagnostics.Add(SyntaxErrors.Unclosed(opener.Span, "}"));
        }

        return [.. entries];
    }

    private bool IsClosedLater(LineContext context)
    {
        var depth = 1;
        foreach (
            var line in lines.TakeWhile(line =>
                line[0].Type != SCENARIO && (context == LineContext.File || line[^1].Type != OPEN_BRACE || line[0].Type == FOR)
            )
        )
        {
            depth += Braces(line);
            if (depth == 0)
            {
                return true;
            }
        }

        return false;
    }

    private static bool StartsHeader(List<Token> line) =>
        line[0].Type is SCENARIO or FOR or AT_TIME or WHEN or EVERY && LineSplitter.StartsWithKeyword(line);

    private static bool MeansEvent(string word) =>
        word is "each" or "repeat" || ForeignHabits.KeywordFor(word) is "when" or "every";

    private static bool LooksLikeEntry(List<Token> line) => line[0].Type == EXPECT || LineSplitter.IsAssignment(line);

    // The lines under a broken header cannot be bound, as their loop variables are unknown.
    private static IEnumerable<BrokenSyntax> Salvage(ImmutableArray<StatementSyntax> block) =>
        block.Select(statement =>
            statement as BrokenSyntax
            ?? new BrokenSyntax(
                statement.Span,
                statement is DeclarationSyntax declaration ? [declaration.Target.Name.Text] : [],
                [.. Token.AllIn(new SourceText(statement.Span.Text)).Select(token => token.Text)]
            )
        );

    // Any name that a broken line seems to declare counts as declared. In a flow or an equation there is none.
    private static BrokenSyntax Salvage(List<Token> line, bool declares)
    {
        var isFlow = line.Exists(token => token.Type is ARROW or AT) && !LineSplitter.StartsWithKeyword(line);
        var isUse =
            isFlow
            || LineSplitter.IsEquation(line)
            || line[0].Type is EXPECT or INFECTED or DFE or TIME or MODEL or SCENARIO or FOR or AT_TIME or WHEN or EVERY;
        var names = line.Where(token => token.IsName).Select(token => token.Text).ToImmutableArray();
        return new BrokenSyntax(line[0].Span.To(line[^1].Span), declares && !isUse ? names : [], names)
        {
            LacksRate = isFlow && line.FindIndex(token => token.Type == AT) is var at && (at < 0 || at == line.Count - 1),
        };
    }
}
