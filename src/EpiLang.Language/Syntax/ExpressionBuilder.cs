using System.Buffers;
using Antlr4.Runtime;
using static EpiLang.Language.Generated.EpiParser;

namespace EpiLang.Language;

/// <summary>Turns the parse tree of an expression into syntax records.</summary>
internal sealed class ExpressionBuilder(List<Diagnostic> diagnostics)
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";
    private const string OnTheLine = "0123456789+-";
    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("0123456789.eE+");

    public ExpressionSyntax Build(ParserRuleContext node) =>
        node switch
        {
            ReferenceContext reference => Reference(reference),
            _ when node is VariableContext || (node.ChildCount == 1 && node is not PrimaryContext) => Build(
                (ParserRuleContext)node.GetChild(0)
            ),
            ExpressionContext or => Operator(node, or.conjunction(), x => Chain(Function.Or, x)),
            ConjunctionContext and => Operator(node, and.negation(), x => Chain(Function.And, x)),
            NegationContext not => Operator(node, [not.negation()], x => Expr.Apply(Function.Not, x)),
            ComparisonContext comparison => Operator(node, comparison.sum(), x => Compare(comparison._operators, x)),
            SumContext sum => Operator(node, sum.product(), x => Expr.Add(Invert(x, sum._operators, MINUS, term => -term))),
            ProductContext product => Operator(node, product.signed(), x =>
                Expr.Multiply(Invert(x, product._operators, SLASH, factor => 1 / factor))
            ),
            SignedContext signed => Operator(node, [signed.signed()], x => signed.sign.Type == MINUS ? -x[0] : x[0]),
            PowerContext power => Power(power),
            ChoiceContext choice => new ChoiceSyntax(
                node.Span(),
                Build(choice.expression(0)),
                Build(choice.expression(1)),
                Build(choice.expression(2))
            ),
            BracketedContext bracketed => Operator(node, [bracketed.expression()], x => x[0]),
            CallContext call => new CallSyntax(
                node.Span(),
                new NameSyntax(call.name().Span()),
                [.. call.argument().Select(Build)]
            ),
            ArgumentContext { target: { } target } flow => new ArrowSyntax(node.Span(), Build(flow.expression(0)), Build(target)),
            ArgumentContext option => new OptionSyntax(
                node.Span(),
                new NameSyntax(option.name().Span()),
                Build(option.expression(0))
            ),
            SummationContext sum => new SumSyntax(
                node.Span(),
                new NameSyntax(sum.name().Span()),
                [.. sum.loop().Select(Loop)],
                Build(sum.expression())
            ),
            ListContext list => new ListSyntax(node.Span(), [.. list.expression().Select(Build)]),
            TextContext text => new TextSyntax(node.Span(), text.STRING() is null ? node.Span().Text : node.Span().Text[1..^1]),
            _ => Number(node.Span()),
        };

    public ReferenceSyntax Reference(ReferenceContext reference) =>
        new(reference.Span(), new NameSyntax(reference.name().Span()), [.. reference.expression().Select(Build)]);

    public LoopSyntax Loop(LoopContext loop) =>
        new(
            loop.Span(),
            new NameSyntax(loop.name().Span()),
            Build(loop.expression(0)),
            loop.DOTS() is null ? null : Build(loop.expression(1))
        );

    public NumberSyntax Number(TextSpan span)
    {
        if (span.Text.Contains(',') || span.Text.Count('.') > 1)
        {
            return new NumberSyntax(span, null);
        }

        var value = Rational.ParseDecimal(string.Concat(span.Text.Select(Plain)));
        if (value is null || !double.IsFinite(value.ToDouble()))
        {
            diagnostics.Add(SyntaxErrors.NumberOutOfRange(span));
            value = null;
        }

        return new NumberSyntax(span, value);
    }

    // The only other characters that the lexer lets into a number are dashes.
    private static char Plain(char letter) =>
        Superscripts.IndexOf(letter) is >= 0 and var i ? OnTheLine[i]
        : NumberCharacters.Contains(letter) ? letter
        : '-';

    private static Expr Chain(Function function, IEnumerable<Expr> operands) =>
        operands.Aggregate((left, right) => Expr.Apply(function, left, right));

    private static IEnumerable<Expr> Invert(
        ImmutableArray<Expr> operands,
        IList<IToken> operators,
        int inverting,
        Func<Expr, Expr> invert
    ) => operands.Select((operand, i) => i > 0 && operators[i - 1].Type == inverting ? invert(operand) : operand);

    // a < b < c means a < b and b < c, as it does in mathematics.
    private static Expr Compare(IList<IToken> operators, ImmutableArray<Expr> operands) =>
        Chain(Function.And, operators.Select((sign, i) => Expr.Apply(Comparison(sign), operands[i], operands[i + 1])));

    private static Function Comparison(IToken sign) =>
        sign.Type switch
        {
            LESS => Function.Less,
            LESS_OR_EQUAL => Function.LessOrEqual,
            GREATER => Function.Greater,
            GREATER_OR_EQUAL => Function.GreaterOrEqual,
            SAME => Function.Equal,
            _ => Function.NotEqual,
        };

    private OperatorSyntax Operator(
        ParserRuleContext node,
        IEnumerable<ParserRuleContext> operands,
        Func<ImmutableArray<Expr>, Expr> build
    ) => new(node.Span(), [.. operands.Select(Build)], build);

    private OperatorSyntax Power(PowerContext power)
    {
        var superscript = power.SUPERSCRIPT() is null ? null : Number(((Token)power.SUPERSCRIPT().Symbol).Span);
        var exponent = power.signed() is null ? null : Build(power.signed());
        ExpressionSyntax?[] operands = [Build(power.primary()), superscript, exponent];
        return new OperatorSyntax(power.Span(), [.. operands.OfType<ExpressionSyntax>()], x =>
            x.Skip(1).Aggregate(x[0], (a, b) => a.Pow(b))
        );
    }
}

internal static class ParseTreeSpans
{
    public static TextSpan Span(this ParserRuleContext node) => ((Token)node.Start).Span.To(((Token)node.Stop).Span);
}
