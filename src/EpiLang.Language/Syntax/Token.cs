using Antlr4.Runtime;
using static EpiLang.Language.Generated.EpiLexer;

namespace EpiLang.Language;

/// <summary>A token that knows its place in UTF-16 units; ANTLR's own offsets count code points.</summary>
internal sealed class Token(int type, TextSpan span) : CommonToken(type, span.Text)
{
    public TextSpan Span => span;

    public bool IsStatementKeyword => Type is >= MODEL and <= DFE;

    public bool IsName => Type is NAME or (>= MODEL and <= TRANSITION);

    public bool IsReserved => Type is >= IF and <= NOT;

    public bool StartsOperand => IsName || Type is NUMBER or OPEN;

    public bool EndsOperand => IsName || Type is NUMBER or CLOSE or CLOSE_SQUARE or SUPERSCRIPT or STRING;

    /// <summary>1 for an opening bracket, -1 for a closing one.</summary>
    public int Nesting =>
        Type is OPEN or OPEN_SQUARE ? 1
        : Type is CLOSE or CLOSE_SQUARE ? -1
        : 0;

    /// <summary>Whether it stands between two things, so that a line break on either side of it ends nothing.</summary>
    public bool IsInfix => Type is THEN or ELSE or AND or OR or (>= ARROW and <= COLON and not SUPERSCRIPT);

    /// <summary>Cuts a text into tokens, without its spaces. Unless it is for layout, it stops just past the limit.</summary>
    public static List<Token> AllIn(SourceText source, bool keepsComments = false)
    {
        var offsets = new List<int> { 0 };
        var cleaned = new System.Text.StringBuilder(source.Text.Length);
        foreach (var rune in source.Text.EnumerateRunes())
        {
            // Half a surrogate pair, which ANTLR rejects, comes out as the replacement character.
            offsets.Add(cleaned.Append(rune.ToString()).Length);
        }

        var lexer = new Generated.EpiLexer(new CodePointCharStream(cleaned.ToString()), TextWriter.Null, TextWriter.Null);
        var tokens = new List<Token>();
        for (
            var next = lexer.NextToken();
            next.Type != TokenConstants.EOF && (keepsComments || tokens.Count <= Limits.Tokens);
            next = lexer.NextToken()
        )
        {
            if (keepsComments || next.Type != COMMENT)
            {
                tokens.Add(new Token(next.Type, new TextSpan(source, offsets[next.StartIndex], offsets[next.StopIndex + 1])));
            }
        }

        return tokens;
    }

    public static bool IsOneName(string text) => AllIn(new SourceText(text)) is [{ IsName: true } only] && only.Text == text;

    public bool Touches(Token next) => Span.End == next.Span.Start;
}
