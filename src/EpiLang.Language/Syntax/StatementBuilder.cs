using Antlr4.Runtime;
using static EpiLang.Language.Generated.EpiParser;

namespace EpiLang.Language;

/// <summary>Turns the parse tree of a line into statement records, so that no ANTLR type goes further.</summary>
internal sealed class StatementBuilder(List<Diagnostic> diagnostics)
{
    private readonly ExpressionBuilder expressions = new(diagnostics);

    /// <param name="line">The tree of a whole line.</param>
    /// <param name="block">The statements in the braces that the line opens.</param>
    public IEnumerable<StatementSyntax> Build(ParserRuleContext line, ImmutableArray<StatementSyntax> block) =>
        line.GetChild(0) switch
        {
            ModelNameContext model =>
            [
                new ModelNameSyntax(model.Span(), Unquote(model.title) ?? model.name().GetText(), Unquote(model.description)),
            ],
            DeclarationsContext list => list.declaration().Select(declaration => Build(list.kind, declaration)),
            IndexSetContext index =>
            [
                new IndexSyntax(index.Span(), Name(index.name()), All(index.expression()), IsRange: index.DOTS() is not null),
            ],
            TimeSpanContext time => [new TimeSyntax(time.Span(), Build(time.range()))],
            ScenarioHeaderContext header =>
            [
                new ScenarioSyntax(Name(header.name()), Unquote(header.STRING()?.Symbol), block),
                .. block.OfType<BrokenSyntax>(),
            ],
            EventHeaderContext header =>
            [
                new EventSyntax(header.Span(), IsTimed: header.WHEN() is null, All(header.expression()), block),
                .. block.OfType<BrokenSyntax>(),
            ],
            RepeatHeaderContext header => [Build(header, block), .. block.OfType<BrokenSyntax>()],
            LoopHeaderContext header when header.loop().Select(expressions.Loop).ToImmutableArray() is var loops => block.Select(
                statement => statement with { Loops = loops.AddRange(statement.Loops) }
            ),
            ExpectationContext expectation => [Build(expectation)],
            InfectedOverrideContext infected =>
            [
                new InfectedSyntax(infected.Span(), [.. infected.reference().Select(expressions.Reference)]),
            ],
            DfeOverrideContext dfe => Build(dfe.assignments()).Select(assignment => new DfeSyntax(assignment.Span, assignment)),
            AssignmentsContext assignments => Build(assignments),
            ChangesContext changes => changes.change().Select(Build),
            EquationContext equation => [Build(equation)],
            var flow => [Build((FlowContext)flow)],
        };

    private static NameSyntax Name(NameContext name) => new(name.Span());

    private static string? Unquote(IToken? quoted) => quoted?.Text[1..^1];

    private DeclarationSyntax Build(IToken keyword, DeclarationContext declaration)
    {
        var kind = keyword.Type switch
        {
            COMPARTMENT => DeclarationKind.Compartment,
            PARAM => DeclarationKind.Parameter,
            INPUT => DeclarationKind.Input,
            _ => DeclarationKind.Let,
        };
        var range = declaration.range() is null ? null : Build(declaration.range());
        var description = Unquote(declaration.STRING()?.Symbol);
        var (target, manner) = (expressions.Reference(declaration.reference()), ((Token?)declaration.manner)?.Span);
        return new DeclarationSyntax(
            declaration.Span(),
            kind,
            target,
            [.. declaration.variables()?.name().Select(Name) ?? []],
            Optional(declaration.expression()),
            manner,
            range,
            description
        );
    }

    private RangeSyntax Build(RangeContext range) =>
        new(range.Span(), expressions.Build(range.expression(0)), expressions.Build(range.expression(1)));

    private IEnumerable<AssignmentSyntax> Build(AssignmentsContext list) => list.assignment().Select(Build);

    private AssignmentSyntax Build(AssignmentContext assignment) =>
        new(expressions.Reference(assignment.reference()), expressions.Build(assignment.expression()));

    private StatementSyntax Build(ChangeContext change) => change.flow() is { } flow ? Build(flow) : Build(change.assignment());

    private EventSyntax Build(RepeatHeaderContext header, ImmutableArray<StatementSyntax> block) =>
        new(header.Span(), IsTimed: true, [expressions.Build(header.period)], block)
        {
            Repeats = true,
            From = Optional(header.origin),
            To = Optional(header.last),
        };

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
        return new ExpectationSyntax(
            expectation.Span(),
            quantity,
            expressions.Reference(expectation.reference()),
            claim,
            Optional(expectation.tolerance)
        );
    }

    private EquationSyntax Build(EquationContext equation)
    {
        var subject = expressions.Reference(equation.reference());
        var rate = expressions.Build(equation.expression());
        if (equation.differential is null)
        {
            return new EquationSyntax(equation.Span(), subject, rate);
        }

        var hasD = subject.Name.Text is ['d', _, ..];
        TextSpan WithoutD(TextSpan span) => hasD ? span with { Start = span.Start + 1 } : span;

        var compartment = subject with { Span = WithoutD(subject.Span), Name = new NameSyntax(WithoutD(subject.Name.Span)) };
        if (!hasD || equation.differential.GetText() != "dt")
        {
            diagnostics.Add(SyntaxErrors.NotADerivative(subject.Span.To(equation.differential.Span()), compartment.Span.Text));
        }

        return new EquationSyntax(equation.Span(), compartment, rate);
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
            flow.label is null ? null : expressions.Reference(flow.label),
            [.. flow._sources.Select(Build)],
            Build(flow.target),
            expressions.Build(flow.expression()),
            flow.PER() is null ? null : ((Token)flow.PER().Symbol).Span.To(((Token)flow.CAPITA().Symbol).Span),
            role
        );
    }

    private ExpressionSyntax Build(EndpointContext endpoint) =>
        endpoint.reference() is { } reference ? expressions.Reference(reference) : expressions.Number(endpoint.Span());

    private ExpressionSyntax? Optional(ExpressionContext? expression) =>
        expression is null ? null : expressions.Build(expression);

    private ImmutableArray<ExpressionSyntax> All(ExpressionContext[] list) => [.. list.Select(expressions.Build)];
}
