using static EpiLang.Language.Generated.EpiLexer;

namespace EpiLang.Language;

/// <summary>Explains a line that did not parse, by the most likely mistake. ANTLR supplies only the place.</summary>
/// <param name="tokens">The line, ending with the end-of-file token.</param>
/// <param name="index">The first token that did not fit.</param>
/// <param name="context">Where the line stands.</param>
internal sealed class SyntaxAdvisor(List<Token> tokens, int index, LineContext context)
{
    private Token Offender => tokens[index];

    private Token? Previous => index > 0 ? tokens[index - 1] : null;

    /// <summary>
    /// The keyword that starts the line, or ARROW for a flow, PRIME for an equation and NAME for anything else.
    /// </summary>
    private int Kind =>
        tokens switch
        {
            _ when context == LineContext.Expressions => NAME,
            [{ IsStatementKeyword: true }, { Type: not (ARROW or COLON or COMMA or PRIME or SLASH or OPEN_SQUARE) }, ..] =>
                tokens[0].Type,
            _ when tokens.Exists(token => token.Type is ARROW or AT) => ARROW,
            _ => LineSplitter.IsEquation(tokens) ? PRIME : NAME,
        };

    private string Form =>
        Kind switch
        {
            _ when context == LineContext.Scenario && Kind is not (EXPECT or FOR) =>
                "a scenario holds lines such as `β = 0.5` and `expect R0 = 2.5`",
            ARROW when context == LineContext.Event =>
                "in an event, write `S -> V @ 0.5 per capita` to move a share, or `S -> V @ 1000` to move that many",
            _ when context == LineContext.Event && Kind != FOR =>
                "an event holds lines such as `β = β/2` and `S -> V @ 0.5 per capita`",
            INDEX => "write `index age = child, adult`, `index k = 1..16` or `index age = csv(\"ages.csv\", \"age\")`",
            INPUT => "write `input mobility = csv(\"mobility.csv\", \"index\")`, with `stepwise` after it for steps",
            FOR => "write `for a in age { … }` or `for k in 1..3 { … }`",
            AT_TIME => "write `at 30 { β = β/2 }`",
            WHEN => "write `when I > 100 { β = β/2 }`",
            EVERY => "write `every 30 { β = β/2 }`, or `every 7 from 10 to 200 { … }`",
            MODEL => "write `model SEIR`, or `model \"SEIR with masks\"` if the name is more than one word",
            COMPARTMENT => "write `compartment S = 990 \"susceptible\", I = 10, R`",
            PARAM => "write `param β = 0.4 in 0.1..0.8 \"transmission rate\"`; the range and the description are optional",
            LET => "write `let N = S + I + R`",
            TIME => "write `time 0..100`",
            SCENARIO => "write `scenario no_masks { β = 0.5 }`, with a name of one word",
            EXPECT => "write `expect R0 = 2.5`, `expect dfe S = …`, `expect endemic I = …` or `expect sensitivity β = …`",
            INFECTED => "write `infected E, I`",
            DFE => "write `dfe S = N`",
            ARROW => "write a flow as `S -> I @ β*S*I`, or as `I -> R @ γ per capita`",
            PRIME => "write an equation as `dS/dt = -β*S*I` or `S' = -β*S*I`",
            _ when context == LineContext.Expressions => "write numbers, names and operators, as in `2*β`",
            _ => "write a declaration such as `param β = 0.4`, or a flow such as `I -> R @ γ*I`; a comment starts with `#`",
        };

    public Diagnostic Explain() =>
        (context == LineContext.Expressions ? null : LineHabits.In(tokens[..^1]))
        ?? ForeignHabits.At(Offender)
        ?? BadToken()
        ?? BadStart()
        ?? Unbalanced()
        ?? ReservedName()
        ?? InChoice()
        ?? InFlow()
        ?? InDeclaration()
        ?? MissingOperator()
        ?? Unexpected(Previous is { EndsOperand: false } ? Operand() : "the end of the line");

    private Diagnostic? BadToken() =>
        Offender.Type switch
        {
            UNCLOSED_STRING => SyntaxErrors.Unclosed(Offender.Span with { End = Offender.Span.Start + 1 }, "\""),
            UNKNOWN when char.IsControl(Offender.Text[0]) => SyntaxErrors.Invisible(Offender.Span),
            UNKNOWN => SyntaxErrors.Foreign(Offender.Span, "delete it; a name is made of letters, digits and `_`"),
            PRIME when Previous is not ({ IsName: true } or { Type: CLOSE_SQUARE }) || !Previous.Touches(Offender) =>
                SyntaxErrors.Foreign(Offender.Span, "a description goes in double quotes"),
            _ => null,
        };

    private Diagnostic? BadStart() =>
        tokens switch
        {
            _ when context != LineContext.File => null,
            _ when Kind == NAME && LineSplitter.IsAssignment(tokens) => SyntaxErrors.MissingKeyword(
                tokens[0].Span,
                tokens.Count == 4 ? tokens[0].Span.To(tokens[2].Span).Text : $"{tokens[0].Text} = …"
            ),
            [{ Type: NAME }, { IsName: true } or { Type: NUMBER or COLON }, ..] when Kind == NAME => SyntaxErrors.UnknownKeyword(
                tokens[0].Span,
                ForeignHabits.KeywordFor(tokens[0].Text)
            ),
            _ when index == 0 || (Kind == NAME && tokens.Count == 2) => SyntaxErrors.UnknownKeyword(tokens[0].Span, null),
            _ => null,
        };

    private Diagnostic? Unbalanced()
    {
        var open = new Stack<Token>();
        foreach (var token in tokens)
        {
            if (token.Nesting > 0)
            {
                open.Push(token);
            }
            else if (token.Nesting < 0 && !open.TryPeek(out _))
            {
                return token == Offender ? SyntaxErrors.Unopened(token.Span, token.Type == CLOSE ? "(" : "[") : null;
            }
            else if (token.Nesting < 0 && open.Pop() is var opener && (opener.Type == OPEN) != (token.Type == CLOSE))
            {
                return Unclosed(opener);
            }
        }

        return open.Count > 0 && Previous is { EndsOperand: true } ? Unclosed(open.Peek()) : null;

        static Diagnostic Unclosed(Token opener) => SyntaxErrors.Unclosed(opener.Span, opener.Type == OPEN ? ")" : "]");
    }

    private Diagnostic? ReservedName() =>
        Offender.IsReserved && Kind is COMPARTMENT or PARAM or LET && (index == 1 || Previous?.Type == COMMA)
            ? SyntaxErrors.ReservedWord(Offender.Span)
            : null;

    private Diagnostic? InChoice()
    {
        const string Choice = "write a choice as `if t < 30 then β1 else β2`";
        if (Previous is not { EndsOperand: true } || (Offender.Type != IF && Seen(IF) == Seen(ELSE)))
        {
            return null;
        }

        return Offender.Type switch
        {
            IF => SyntaxErrors.Unexpected(Offender.Span, "an operator", "`if`", Choice),
            EQUALS => SyntaxErrors.Unexpected(Offender.Span, "a comparison", "`=`", "write `==` to compare").Proposing("=="),
            _ => SyntaxErrors.Unexpected(Offender.Span, Seen(IF) > Seen(THEN) ? "`then`" : "`else`", Found(), Choice),
        };
    }

    private Diagnostic? InFlow() =>
        Kind switch
        {
            ARROW when context == LineContext.Scenario => SyntaxErrors.Unexpected(
                tokens[0].Span,
                "a value to change",
                "a flow",
                Form
            ),
            ARROW when Seen(AT) == 0 && Previous is { EndsOperand: false } => Unexpected("a compartment or `0`"),
            ARROW when Seen(ARROW) == 0 => Unexpected("`->`"),
            ARROW when Seen(AT) == 0 && Offender.Type is ARROW or COMMA or PLUS => SyntaxErrors.Unexpected(
                Offender.Span,
                "`@` and the rate",
                Found(),
                "a flow has one target: write one flow for each"
            ),
            ARROW when Seen(AT) == 0 => Unexpected("`@` and the rate"),
            ARROW when Previous?.Type == PER => Unexpected("`capita`"),
            ARROW when Previous?.Type == AS => Unexpected("`infection` or `transition`"),
            ARROW when Offender.Text.StartsWith("per", StringComparison.Ordinal) => Unexpected("`per capita`")
                .Proposing("per capita"),
            _ => null,
        };

    private Diagnostic? InDeclaration() =>
        Kind switch
        {
            ARROW when context == LineContext.Event => null,
            not (NAME or EXPECT or FOR) when context != LineContext.File => SyntaxErrors.Unexpected(
                tokens[0].Span,
                "a value to change",
                $"`{tokens[0].Text}`",
                Form
            ),
            TIME when Seen(DOTS) == 0 && index > 1 => Unexpected("`..`"),
            PARAM when Seen(IN) > Seen(DOTS) && Previous is { Type: not IN } => Unexpected("`..`"),
            FOR when Seen(IN) == 0 && index > 1 => Unexpected("`in`"),
            WHEN when Offender.Type == EQUALS => SyntaxErrors.Unexpected(
                Offender.Span,
                "a comparison",
                "`=`",
                "write `>=` or `<=` for the moment when a level is reached"
            ),
            EVERY when Previous is { EndsOperand: true } && index > 1 && Offender.Type is FROM or TO or COMMA or DOTS =>
                Unexpected("one period, then `from`, then `to`, and then `{`"),
            FOR or AT_TIME or WHEN or EVERY => Previous is { EndsOperand: true } && index > 1 && !Offender.StartsOperand
                ? Unexpected("`{`")
                : null,
            SCENARIO when index > 1 => Unexpected("`{`"),
            MODEL when index > 1 => Unexpected("the end of the line"),
            not (NAME or TIME or ARROW or PRIME)
                when index == 1 || (Previous?.Type == COMMA && tokens.Take(index).Sum(token => token.Nesting) == 0) => Unexpected(
                "a name"
            ),
            COMPARTMENT or PARAM or LET or INFECTED when Offender.IsName && Previous is { IsInfix: false } && StartsNextItem() =>
                SyntaxErrors.Unexpected(Offender.Span, "a comma", Found(), "put a comma between the declarations") with
                {
                    Remedy = new Remedy(Previous.Span, Previous.Text + ","),
                },
            not (TIME or ARROW or INFECTED) when context != LineContext.Expressions && Seen(EQUALS) == 0 && index > 0 =>
                Unexpected("`=`"),
            _ => null,
        };

    private bool StartsNextItem() =>
        tokens[index + 1].Type == EQUALS || index < 2 || tokens[index - 2].Type == COMMA || index == 2;

    private Diagnostic? MissingOperator() =>
        Previous is { EndsOperand: true, Type: not STRING } && Offender.StartsOperand
            ? SyntaxErrors.MissingOperator([Previous.Span, Offender.Span, .. FurtherFactors()])
            : null;

    private IEnumerable<TextSpan> FurtherFactors() =>
        tokens
            .Skip(index + 1)
            .TakeWhile(token => Offender.Type != OPEN && token.Type is NAME or NUMBER)
            .Select(token => token.Span);

    private string Operand() => $"a number, a name or `(` after `{Previous!.Text}`";

    private Diagnostic Unexpected(string expected) => SyntaxErrors.Unexpected(Offender.Span, expected, Found(), Form);

    private string Found() => index == tokens.Count - 1 ? "the end of the line" : $"`{Offender.Text}`";

    private int Seen(int type) => tokens.Take(index).Count(token => token.Type == type);
}
