using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using Antlr4.Runtime.Misc;
using EpiLang.Language.Generated;

namespace EpiLang.Language;

/// <summary>Runs the generated parser on one logical line, and stops at the first token that does not fit.</summary>
internal sealed class LineParser : EpiParser
{
    // Each level of brackets takes nine rules, so this allows 100 of them.
    private const int DeepestRule = 920;

    private int depth;

    private LineParser(List<Token> tokens)
        : base(new CommonTokenStream(new ListTokenSource([.. tokens])), TextWriter.Null, TextWriter.Null)
    {
        RemoveErrorListeners();
        ErrorHandler = new BailErrorStrategy();
        Interpreter.PredictionMode = PredictionMode.SLL;
    }

    /// <summary>The parse tree of the line under an entry rule, or null after adding one diagnostic.</summary>
    public static T? Parse<T>(List<Token> line, Func<EpiParser, T> rule, LineContext context, List<Diagnostic> diagnostics)
        where T : ParserRuleContext
    {
        var end = new Token(Eof, line[^1].Span with { Start = line[^1].Span.End });
        List<Token> tokens = [.. NumberCommas.Mend(LabelTokens.Join(line), diagnostics), end];
        var parser = new LineParser(tokens);
        try
        {
            return rule(parser);
        }
        catch (ParseCanceledException failure)
        {
            var offender = (failure.InnerException as RecognitionException)?.OffendingToken ?? parser.CurrentToken;
            diagnostics.Add(new SyntaxAdvisor(tokens, offender.TokenIndex, context).Explain());
        }
        catch (InsufficientExecutionStackException)
        {
            diagnostics.Add(SyntaxErrors.TooDeep(((Token)parser.CurrentToken).Span));
        }

        return null;
    }

    public override void EnterRule(ParserRuleContext localctx, int state, int ruleIndex)
    {
        if (++depth > DeepestRule)
        {
            throw new InsufficientExecutionStackException();
        }

        base.EnterRule(localctx, state, ruleIndex);
    }

    public override void ExitRule()
    {
        depth--;
        base.ExitRule();
    }
}

/// <summary>Where a line stands, which decides what it may be.</summary>
internal enum LineContext
{
    File,
    Scenario,
    Event,
    Expressions,
}
