using static EpiLang.Language.Generated.EpiParser;

namespace EpiLang.LanguageServer;

/// <summary>The names that a statement defines for the whole file.</summary>
internal static class Declared
{
    public static IEnumerable<Definition> In(StatementSyntax statement) =>
        statement switch
        {
            DeclarationSyntax each => [new(KindOf(each), each.Target.Name.Span, each.Span, each.Description)],
            IndexSyntax index =>
            [
                new(NameKind.Index, index.Name.Span, index.Span),
                .. index
                    .Items.Where(item => !index.IsRange && item is not CallSyntax)
                    .Select(item => new Definition(NameKind.Label, item.Span, index.Span)),
            ],
            FlowSyntax { Label: { } label } => [new(NameKind.Flow, label.Name.Span, statement.Span)],
            ScenarioSyntax scenario => [new(NameKind.Scenario, scenario.Name.Span, scenario.Span, scenario.Description)],
            BrokenSyntax line => InBroken(line),
            _ => [],
        };

    /// <summary>The tokens of a line that did not parse, in their places in the whole text.</summary>
    public static List<Token> TokensOf(BrokenSyntax line) =>
        Token
            .AllIn(new SourceText(line.Span.Text))
            .Where(token => token.Type != NEWLINE)
            .Select(token => new Token(
                token.Type,
                line.Span with
                {
                    Start = line.Span.Start + token.Span.Start,
                    End = line.Span.Start + token.Span.End,
                }
            ))
            .ToList();

    private static NameKind KindOf(DeclarationSyntax declaration) =>
        declaration.Kind switch
        {
            DeclarationKind.Compartment => NameKind.Compartment,
            DeclarationKind.Parameter => NameKind.Parameter,
            DeclarationKind.Input => NameKind.Input,
            _ => declaration.IsFunction ? NameKind.Function : NameKind.Let,
        };

    // A half-written declaration still declares what follows its keyword, and each comma outside brackets.
    private static IEnumerable<Definition> InBroken(BrokenSyntax line)
    {
        var tokens = TokensOf(line);
        NameKind? kind = tokens.FirstOrDefault()?.Type switch
        {
            COMPARTMENT => NameKind.Compartment,
            PARAM => NameKind.Parameter,
            LET => NameKind.Let,
            INPUT => NameKind.Input,
            _ => null,
        };
        for (var (i, depth) = (1, 0); kind is not null && i < tokens.Count; depth += tokens[i++].Nesting)
        {
            if (tokens[i].IsName && (i == 1 || (depth == 0 && tokens[i - 1].Type == COMMA)))
            {
                yield return new Definition(kind.Value, tokens[i].Span, line.Span);
            }
        }
    }
}
