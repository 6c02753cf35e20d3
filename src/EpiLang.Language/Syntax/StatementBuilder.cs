using Antlr4.Runtime;
using static EpiLang.Language.Generated.EpiParser;

namespace EpiLang.Language;

/// <summary>Turns the parse tree of a line into statement records, so that no ANTLR type goes further.</summary>
internal sealed class StatementBuilder(List<Diagnostic> diagnostics)
{
    private readonly ExpressionBuilder expressions = new(diagnostics);

    public IEnumerable<StatementSyntax> Build(StatementContext statement, ImmutableArray<StatementSyntax> block) => statement.GetChild(0) switch
    {
        ModelNameContext model =>
            [new ModelNameSyntax(model.Span(), Unquote(model.title) ?? model.name().GetText(), Unquote(model.description))],
        DeclarationsContext list => list.declaration().Select(declaration => Build(list.kind, declaration)),
        TimeSpanContext time => [new TimeSyntax(time.Span(), Build(time.range()))],
        ScenarioHeaderContext header => [new ScenarioSyntax(Name(header.name()), Unquote(header.STRING()?.Symbol), block)],
        ExpectationContext expectation => [Build(expectation)],
        InfectedOverrideContext infected => [new InfectedSyntax(infected.Span(), [.. infected.name().Select(Name)])],
        DfeOverrideContext dfe => Build(dfe.assignments()).Select(assignment => new DfeSyntax(assignment)),
        EquationContext equation => [Build(equation)],
        var flow => [Build((FlowContext)flow)],
    };

    public IEnumerable<StatementSyntax> Build(ScenarioEntryContext entry) =>
        entry.expectation() is { } expectation ? [Build(expectation)] : Build(entry.assignments());

    private static NameSyntax Name(NameContext name) => new(name.Span());

    private static string? Unquote(IToken? quoted) => quoted?.Text[1..^1];

    private DeclarationSyntax Build(IToken keyword, DeclarationContext declaration)
    {
        var kind = keyword.Type switch
        {
            COMPARTMENT => DeclarationKind.Compartment,
            PARAM => DeclarationKind.Parameter,
            _ => DeclarationKind.Let,
        };
        var range = declaration.range() is null ? null : Build(declaration.range());
        var description = Unquote(declaration.STRING()?.Symbol);
        return new DeclarationSyntax(kind, Name(declaration.name()), Optional(declaration.expression()), range, description);
    }

    private RangeSyntax Build(RangeContext range) =>
        new(range.Span(), expressions.Build(range.expression(0)), expressions.Build(range.expression(1)));

    private IEnumerable<AssignmentSyntax> Build(AssignmentsContext list) =>
        list.assignment().Select(assignment => new AssignmentSyntax(Name(assignment.name()), expressions.Build(assignment.expression())));

    private ExpectationSyntax Build(ExpectationContext expectation)
    {
        var quantity = expectation.quantity?.Type switch
        {
            DFE => Quantity.DiseaseFree,
            ENDEMIC => Quantity.Endemic,
            SENSITIVITY => Quantity.Sensitivity,
            _ => Quantity.R0,
        };
        var claim = expressions.Build(expectation.claim);
        return new ExpectationSyntax(expectation.Span(), quantity, Name(expectation.name()), claim, Optional(expectation.tolerance));
    }

    private EquationSyntax Build(EquationContext equation)
    {
        var subject = equation.subject.Span();
        var rate = expressions.Build(equation.expression());
        if (equation.differential is null)
        {
            return new EquationSyntax(equation.Span(), new NameSyntax(subject), rate);
        }

        var hasD = subject.Text is ['d', _, ..];
        var name = new NameSyntax(hasD ? subject with { Start = subject.Start + 1 } : subject);
        if (!hasD || equation.differential.GetText() != "dt")
        {
            diagnostics.Add(SyntaxErrors.NotADerivative(subject.To(equation.differential.Span()), name.Text));
        }

        return new EquationSyntax(equation.Span(), name, rate);
    }

    private FlowSyntax Build(FlowContext flow)
    {
        var role = flow.role?.Type switch
        {
            INFECTION => FlowRole.Infection,
            TRANSITION => FlowRole.Transition,
            _ => FlowRole.Inferred,
        };
        return new FlowSyntax(
            flow.Span(),
            flow.label is null ? null : Name(flow.label),
            [.. flow._sources.Select(Build)],
            Build(flow.target),
            expressions.Build(flow.expression()),
            flow.PER() is null ? null : ((Token)flow.PER().Symbol).Span.To(((Token)flow.CAPITA().Symbol).Span),
            role);
    }

    private ExpressionSyntax Build(EndpointContext endpoint) =>
        endpoint.name() is { } name ? Name(name) : expressions.Number(endpoint.Span());

    private ExpressionSyntax? Optional(ExpressionContext? expression) => expression is null ? null : expressions.Build(expression);
}
