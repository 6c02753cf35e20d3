namespace EpiLang.Language;

/// <summary>The rate of change of one compartment, as its equation gives it.</summary>
internal sealed record Equation(Symbol Compartment, Expr Rate, TextSpan Span);

/// <summary>Binds the flows and the equations, and warns of those that can drain an empty compartment.</summary>
internal sealed class FlowBinder(DeclarationBinder declarations, List<Diagnostic> diagnostics)
{
    private readonly Dictionary<string, TextSpan> labels = [];
    private readonly Dictionary<Symbol, TextSpan> withEquation = [];
    private readonly HashSet<Symbol> reportedInBothForms = [];

    /// <summary>Binds an equation. All equations must be bound before any flow.</summary>
    public Equation? Bind(EquationSyntax syntax)
    {
        var compartment = declarations.Names.ResolveCompartment(syntax.Compartment);
        var rate = BindRate(syntax.Rate);
        if (compartment is not null && !withEquation.TryAdd(compartment, syntax.Span))
        {
            diagnostics.Add(BindingErrors.Duplicate(syntax.Compartment.Span, $"the equation of `{compartment}`", withEquation[compartment]));
            return null;
        }

        return compartment is null || rate is null ? null : new Equation(compartment, rate, syntax.Span);
    }

    public List<Flow> Bind(FlowSyntax syntax)
    {
        var errorsBefore = ErrorCount();
        if (syntax.Label is { } label && !labels.TryAdd(label.Text, label.Span))
        {
            diagnostics.Add(BindingErrors.Duplicate(label.Span, $"the flow name `{label.Text}`", labels[label.Text]));
        }

        var sources = syntax.Sources.Select(BindEnd).ToList();
        var target = BindEnd(syntax.Target);
        var rate = BindRate(syntax.Rate);
        if (rate is null || target is null || sources.Contains(null))
        {
            return [];
        }

        var ends = sources.OfType<End>().ToList();
        CheckEnds(syntax, ends, target);
        return ErrorCount() > errorsBefore ? [] : ends.ConvertAll(source => Build(syntax, source.Compartment, target.Compartment, rate));
    }

    /// <summary>Warns of the first flow of a statement that goes on when its source is empty.</summary>
    public void WarnOfDrain(FlowSyntax syntax, List<Flow> flows)
    {
        if (flows.Find(flow => flow.Source is not null && !Vanishing.Vanishes(Expand(flow.Rate), flow.Source)) is { Source: { } source } drain)
        {
            var rate = drain.Rate is Sum or Call { Function: Function.If } ? $"({syntax.Rate.Span.Text})" : syntax.Rate.Span.Text;
            diagnostics.Add(Warnings.DrainsEmpty(syntax.Rate.Span, source.Name, $"{rate}*{source.Name}"));
        }
    }

    private int ErrorCount() => diagnostics.Count(diagnostic => diagnostic.Severity == Severity.Error);

    private Expr Expand(Expr rate) => rate.Substitute(declarations.ExpandedLets);

    private Expr? BindRate(ExpressionSyntax syntax)
    {
        var rate = declarations.Expressions.Bind(syntax);
        if (rate is not null && Expand(rate) == Expr.Undefined)
        {
            diagnostics.Add(BindingErrors.NoFiniteValue(syntax.Span, "this rate"));
            return null;
        }

        return rate is null || Ranks.HasLet(Expand(rate)) ? null : rate;
    }

    private End? BindEnd(ExpressionSyntax syntax)
    {
        if (syntax is not NameSyntax name)
        {
            if (syntax is NumberSyntax { Value.IsZero: false })
            {
                diagnostics.Add(BindingErrors.NotAnEndpoint(syntax.Span));
            }

            return syntax is NumberSyntax { Value.IsZero: true } ? new End(null, syntax.Span) : null;
        }

        var compartment = declarations.Names.ResolveCompartment(name);
        if (compartment is not null && withEquation.TryGetValue(compartment, out var equation) && reportedInBothForms.Add(compartment))
        {
            diagnostics.Add(BindingErrors.BothForms(name.Span, compartment.Name, equation));
        }

        return compartment is null ? null : new End(compartment, name.Span);
    }

    private void CheckEnds(FlowSyntax syntax, List<End> sources, End target)
    {
        foreach (var source in sources)
        {
            var first = sources.Find(other => other.Compartment == source.Compartment)!;
            var problem = source switch
            {
                _ when first != source => BindingErrors.Duplicate(source.Span, $"the source `{source.Span.Text}`", first.Span),
                _ when source.Compartment == target.Compartment => BindingErrors.FlowToItself(source.Span),
                { Compartment: null } when syntax.PerCapita is { } words => BindingErrors.PerCapitaFromOutside(words),
                _ => null,
            };
            diagnostics.AddRange(problem is null ? [] : [problem]);
        }
    }

    private Flow Build(FlowSyntax syntax, Symbol? source, Symbol? target, Expr rate)
    {
        if (syntax.PerCapita is not null && syntax.Sources.Length == 1 && target is not null && rate.Factors.Contains(source!))
        {
            diagnostics.Add(Warnings.CountedTwice(syntax.Rate.Span.To(syntax.PerCapita), source!.Name));
        }

        return new Flow(source, target, syntax.PerCapita is null ? rate : rate * source!, syntax.Label?.Text, syntax.Role, syntax.Span);
    }

    private sealed record End(Symbol? Compartment, TextSpan Span);
}
