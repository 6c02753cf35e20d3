namespace EpiLang.LanguageServer;

/// <summary>Finds what each name in the syntax means, by the binder's rules: a local first, then exactly, then folded.</summary>
internal sealed class NameWalker
{
    private readonly ILookup<string, Definition> byFolded;
    private readonly Dictionary<int, Occurrence> found = [];

    public NameWalker(ImmutableArray<Definition> definitions)
    {
        byFolded = definitions.ToLookup(definition => Spelling.Fold(definition.Name));
        foreach (var definition in definitions)
        {
            found[definition.Span.Start] = new Occurrence(definition.Span, definition);
        }
    }

    public ImmutableArray<Occurrence> Walk(ImmutableArray<StatementSyntax> statements)
    {
        foreach (var statement in statements)
        {
            Visit(statement, []);
        }

        return [.. found.Values.OrderBy(occurrence => occurrence.Span.Start)];
    }

    private static IEnumerable<ExpressionSyntax?> ExpressionsOf(StatementSyntax statement) =>
        statement switch
        {
            DeclarationSyntax each => [each.Target, each.Value, each.Range?.Low, each.Range?.High],
            TimeSyntax time => [time.Range.Low, time.Range.High],
            FlowSyntax flow => [flow.Label, .. flow.Sources, flow.Target, flow.Rate],
            EquationSyntax equation => [equation.Compartment, equation.Rate],
            AssignmentSyntax assignment => [assignment.Target, assignment.Value],
            DfeSyntax dfe => ExpressionsOf(dfe.Assignment),
            EventSyntax happening => happening.Timing,
            InfectedSyntax infected => infected.Compartments,
            ExpectationSyntax { Quantity: Quantity.R0 } claim => [claim.Claim, claim.Tolerance],
            ExpectationSyntax claim => [claim.Subject, claim.Claim, claim.Tolerance],
            _ => [],
        };

    private void Visit(StatementSyntax statement, ImmutableList<Definition> outer)
    {
        var locals = Enter(statement.Loops, outer);
        if (statement is DeclarationSyntax { IsFunction: true } function)
        {
            locals = locals.AddRange(function.Variables.Select(Local));
        }

        foreach (var expression in ExpressionsOf(statement).OfType<ExpressionSyntax>())
        {
            Visit(expression, locals, isSubscript: false);
        }

        foreach (var entry in (statement as ScenarioSyntax)?.Entries ?? (statement as EventSyntax)?.Entries ?? [])
        {
            Visit(entry, locals);
        }

        if (statement is BrokenSyntax line)
        {
            var tokens = Declared.TokensOf(line);
            tokens
                .Where(token => token.IsName)
                .Except(Keywords.In(tokens))
                .ToList()
                .ForEach(name => Use(name.Span, locals, isSubscript: false));
        }
    }

    private void Visit(ExpressionSyntax syntax, ImmutableList<Definition> locals, bool isSubscript)
    {
        if (((syntax as ReferenceSyntax)?.Name ?? (syntax as CallSyntax)?.Name) is { } name)
        {
            Use(name.Span, syntax is CallSyntax ? [] : locals, isSubscript);
        }

        locals = syntax is SumSyntax sum ? Enter(sum.Loops, locals) : locals;
        foreach (var part in syntax.Parts)
        {
            Visit(part, locals, isSubscript: syntax is ReferenceSyntax);
        }
    }

    private ImmutableList<Definition> Enter(ImmutableArray<LoopSyntax> loops, ImmutableList<Definition> locals)
    {
        foreach (var loop in loops)
        {
            Visit(loop.First, locals, isSubscript: true);
            Visit(loop.Last ?? loop.First, locals, isSubscript: true);
            locals = locals.Add(Local(loop.Variable));
        }

        return locals;
    }

    private Definition Local(NameSyntax name)
    {
        var local = new Definition(NameKind.Local, name.Span, name.Span);
        found[name.Span.Start] = new Occurrence(name.Span, local);
        return local;
    }

    private void Use(TextSpan name, ImmutableList<Definition> locals, bool isSubscript)
    {
        var alike = byFolded[Spelling.Fold(name.Text)].ToList();
        var values = alike.FindAll(each => each.Kind < NameKind.Index);
        var ofIndex = alike.Find(each => each.Kind is NameKind.Index or NameKind.Label && each.Name == name.Text);
        var meaning = locals.FindLast(local => local.Name == name.Text)
            ?? (isSubscript ? ofIndex : null)
            ?? values.Find(each => each.Name == name.Text)
            ?? locals.FindLast(local => Spelling.Fold(local.Name) == Spelling.Fold(name.Text))
            ?? (values is [var only] && name.Text != "pi" ? only : ofIndex);
        found.TryAdd(name.Start, new Occurrence(name, meaning));
    }
}
