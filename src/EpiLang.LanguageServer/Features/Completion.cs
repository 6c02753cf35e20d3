using static EpiLang.Language.Generated.EpiParser;

namespace EpiLang.LanguageServer;

/// <summary>What may be typed at a place: the model's names, then keywords and functions, then Greek letters.</summary>
internal static class Completion
{
    private static readonly string[] Statements =
    [
        "compartment",
        "param",
        "let",
        "model",
        "time",
        "index",
        "input",
        "for",
        "at",
        "when",
        "every",
        "scenario",
        "expect",
        "infected",
        "dfe",
    ];

    public static CompletionList At(Document document, int offset)
    {
        var source = document.Source;
        var lineStart = source.StartOfLine(source.LineOf(offset));
        var before = Token.AllIn(new SourceText(source.Text[lineStart..offset]), keepsComments: true);
        var typed =
            before is [.., var last] && (last.IsName || last.IsReserved) && lineStart + last.Span.End == offset ? last.Text : "";
        if (
            before is [.., { Type: COMMENT or UNCLOSED_STRING }]
            || (before is [.., { Type: NUMBER } number] && lineStart + number.Span.End == offset)
        )
        {
            return new CompletionList(IsIncomplete: false, []);
        }

        var word = new TextSpan(source, offset - typed.Length, offset);
        var offers = Offers(document, typed.Length > 0 ? before[..^1] : before, word).DistinctBy(offer => offer.Text);

        // What is typed in ASCII is matched against spelled-out names, so the list is asked for again when that changes.
        var isAscii = System.Text.Ascii.IsValid(typed);
        return new CompletionList(
            IsIncomplete: true,
            [
                .. offers.Select((offer, i) =>
                    new CompletionItem(
                        offer.Text,
                        offer.Kind,
                        offer.Detail,
                        isAscii ? Spelling.Fold(offer.Text) : offer.Text,
                        $"{i:D5}",
                        TextEdit.Of(word, offer.Text)
                    )
                ),
            ]
        );
    }

    private static IEnumerable<Offer> Offers(Document document, List<Token> before, TextSpan word)
    {
        var keywords = Keywords.In(before);
        var names = document.Names.Definitions.Where(each => each.Span.Start != word.Start).ToLookup(each => each.Kind);
        IEnumerable<Offer> Named(params NameKind[] kinds) => kinds.SelectMany(kind => names[kind]).Select(Of);

        var isFlow = before.Exists(token => token.Type == ARROW);
        return before switch
        {
            [] => [.. Named(NameKind.Compartment), .. Words(Statements), .. Named(NameKind.Parameter), .. Greek()],
            [{ Type: COMPARTMENT or PARAM or LET or INPUT }, ..]
                when before.Count == 1 || (before[^1].Type == COMMA && Depth(before) == 0) => Greek(),
            [.., { Type: PER } per] when keywords.Contains(per) => Words("capita"),
            [.., { Type: AS } role] when keywords.Contains(role) => Words("infection", "transition"),
            [{ Type: EXPECT }] => Words("R0", "dfe", "endemic", "sensitivity"),
            [.., { Type: IN }] when before[0].Type != PARAM => Named(NameKind.Index),
            [.., { Type: ARROW }] or [{ Type: INFECTED }, ..] => Named(NameKind.Compartment),
            [{ Type: EVERY } first, .., { EndsOperand: true } end]
                when keywords.Contains(first) && !keywords.Contains(end) && !before.Exists(token => token.Type == OPEN_BRACE) =>
                Words("from", "to"),
            [.., { EndsOperand: true } end] when !keywords.Contains(end) => Words(
                isFlow
                    ? ["per capita", "as infection", "as transition", "then", "else", "and", "or"]
                    : ["in", "then", "else", "and", "or"]
            ),
            _ when IsInSubscript(before) => [.. Locals(document, word), .. Named(NameKind.Label, NameKind.Index)],
            _ =>
            [
                .. Named(NameKind.Compartment, NameKind.Parameter, NameKind.Let, NameKind.Input, NameKind.Function),
                .. Locals(document, word),
                .. FunctionBinder.BuiltInNames.Select(name => new Offer(name, CompletionItemKind.Function, null)),
                .. Words("t", "pi", "if", "not"),
                .. Greek(),
            ],
        };
    }

    private static int Depth(List<Token> tokens) => tokens.Sum(token => token.Nesting);

    private static bool IsInSubscript(List<Token> before)
    {
        var (opener, depth) = (before.Count - 1, 0);
        while (opener >= 0 && (depth += before[opener].Nesting) <= 0)
        {
            opener--;
        }

        return opener > 0 && before[opener].Type == OPEN_SQUARE && before[opener - 1].IsName;
    }

    // The line may not parse yet, so these are the variables of all loops before it.
    private static IEnumerable<Offer> Locals(Document document, TextSpan word)
    {
        var tokens = Token.AllIn(new SourceText(document.Source.Text[..word.Start]));
        return tokens
            .Zip(tokens.Skip(1), tokens.Skip(2))
            .Where(row => row is ({ Type: FOR or OPEN or COMMA }, { IsName: true }, { Type: IN }))
            .Select(row => new Offer(row.Second.Text, CompletionItemKind.Variable, "the variable of a loop"));
    }

    private static IEnumerable<Offer> Words(params string[] words) =>
        words.Select(word => new Offer(word, CompletionItemKind.Keyword, null));

    private static IEnumerable<Offer> Greek() =>
        Letters
            .GreekNames.Where(NameParts.IsLetterName)
            .Select(name => new Offer($"{Letters.GreekLetter(name)}", CompletionItemKind.Text, name));

    private static Offer Of(Definition definition) =>
        new(
            definition.Name,
            definition.Kind switch
            {
                NameKind.Parameter => CompletionItemKind.Constant,
                NameKind.Function => CompletionItemKind.Function,
                NameKind.Index => CompletionItemKind.Enum,
                NameKind.Label => CompletionItemKind.EnumMember,
                _ => CompletionItemKind.Variable,
            },
            definition.Description ?? Hovers.KeywordOf(definition.Kind)
        );

    private sealed record Offer(string Text, CompletionItemKind Kind, string? Detail);
}
