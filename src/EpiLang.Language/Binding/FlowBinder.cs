namespace EpiLang.Language;

/// <summary>Binds the flows and the equations, and warns of flows that can drain an empty compartment.</summary>
internal sealed class FlowBinder(DeclarationBinder declarations, List<Diagnostic> diagnostics)
{
    private readonly Dictionary<string, TextSpan> labels = [];
    private readonly Dictionary<Symbol, TextSpan> equationOfCell = [];
    private readonly Dictionary<Family, TextSpan> withEquation = [];
    private readonly HashSet<Family> reportedInBothForms = [];

    /// <summary>The compartments that some flow or equation changes.</summary>
    public HashSet<Family> Moving { get; } = [];

    private SubscriptBinder Subscripts => declarations.Expressions.Subscripts;

    /// <summary>Binds an equation. All equations must be bound before any flow.</summary>
    public CellRule? Bind(EquationSyntax syntax) => Subscripts.Within(syntax.Loops, () =>
        {
            Subscripts.EnterImplied([syntax.Compartment]);
            var (end, rate) = (BindEnd(syntax.Compartment), BindRate(syntax.Rate));
            if (end is not { Cell: { } cell, Family: { } family })
            {
                return null;
            }

            withEquation.TryAdd(family, syntax.Span);
            var cells = declarations.Values.SettingsOf(new CellRule(Subscripts.Counters, cell, Expr.Zero, syntax.Span));
            if (cells.Find(each => !equationOfCell.TryAdd(each.Target, syntax.Span)) is { Target: var again })
            {
                diagnostics.Add(
                    BindingErrors.Duplicate(syntax.Compartment.Span, $"the equation of `{again}`", equationOfCell[again])
                );
            }

            return rate is null ? null : new CellRule(Subscripts.Counters, cell, rate, syntax.Span);
        });

    public List<FlowRule> Bind(FlowSyntax syntax) => Bind(syntax, isInEvent: false);

    /// <summary>Binds a flow inside an event. Its counters are those of the loops inside the event alone.</summary>
    public List<MoveRule> BindMove(FlowSyntax syntax)
    {
        var outer = Subscripts.Counters.Length;
        if (syntax.Role != FlowRole.Inferred)
        {
            diagnostics.Add(
                BindingErrors.Misplaced(syntax.Span, "a flow with `as`", "delete `as` and its word: an event is no part of R0")
            );
        }

        return Bind(syntax, isInEvent: true)
            .ConvertAll(rule => new MoveRule(rule with { Counters = rule.Counters[outer..] }, syntax.PerCapita is not null));
    }

    private List<FlowRule> Bind(FlowSyntax syntax, bool isInEvent) => Subscripts.Within(syntax.Loops, () =>
        {
            Subscripts.EnterImplied([.. syntax.Sources, syntax.Target]);
            var label = syntax.Label is null ? null : BindLabel(syntax.Label);
            var sources = syntax.Sources.Select(BindEnd).OfType<End>().ToList();
            var target = BindEnd(syntax.Target);
            var rate = BindRate(syntax.Rate);
            if (rate is null || target is null || sources.Count < syntax.Sources.Length)
            {
                return null;
            }

            if (!AreSound(syntax, sources, target, isInEvent))
            {
                return null;
            }

            var rules = sources.ConvertAll(source => new FlowRule(
                Subscripts.Counters,
                source.Cell,
                target.Cell,
                syntax.PerCapita is null || isInEvent ? rate : rate * source.Cell!,
                label,
                syntax.Role,
                syntax.Span
            ));
            WarnOfSquare(syntax, sources, rate);
            if (!isInEvent)
            {
                WarnOfDrain(syntax, sources, rate);
            }

            return rules;
        }) ?? [];

    private FlowLabel BindLabel(ReferenceSyntax label)
    {
        if (!labels.TryAdd(label.Name.Text, label.Name.Span))
        {
            diagnostics.Add(
                BindingErrors.Duplicate(label.Name.Span, $"the flow name `{label.Name.Text}`", labels[label.Name.Text])
            );
        }

        var strangers = label.Subscripts.Where(subscript => Subscripts.Find(subscript.Span.Text) is null);
        diagnostics.AddRange(
            strangers.Select(subscript =>
                BindingErrors.Misplaced(
                    subscript.Span,
                    $"`{subscript.Span.Text}`",
                    "a flow's name takes the variables of its loops"
                )
            )
        );
        return new FlowLabel(
            label.Name.Text,
            [.. label.Subscripts.Select(subscript => Subscripts.Find(subscript.Span.Text)).OfType<Loop>()]
        );
    }

    private Expr First(Expr expression) => declarations.Values.ExpandFirst(Subscripts.Counters, expression);

    private Expr? BindRate(ExpressionSyntax syntax)
    {
        var rate = declarations.Expressions.Bind(syntax);
        if (rate is null || declarations.Lets.IsBroken(rate))
        {
            return null;
        }

        var fault = ValueChecks.Fault(First(rate), syntax.Span, "this rate");
        diagnostics.AddRange(fault is null ? [] : [fault]);
        return fault is null ? rate : null;
    }

    private End? BindEnd(ExpressionSyntax syntax)
    {
        if (syntax is not ReferenceSyntax reference)
        {
            diagnostics.AddRange(
                syntax is NumberSyntax { Value.IsZero: false } ? [BindingErrors.NotAnEndpoint(syntax.Span)] : []
            );
            return syntax is NumberSyntax { Value.IsZero: true } ? new End(null, null, syntax.Span) : null;
        }

        var family = declarations.Names.ResolveCompartment(reference.Name);
        Moving.UnionWith(family is null ? [] : [family]);
        return family is not null && declarations.Expressions.BindCell(reference, family) is { } cell
            ? new End(family, cell, syntax.Span)
            : null;
    }

    private bool AreSound(FlowSyntax syntax, List<End> sources, End target, bool isInEvent)
    {
        var problems = sources.Select(source =>
            source switch
            {
                _ when sources.Find(other => other.Cell == source.Cell) is { } first && first != source =>
                    BindingErrors.Duplicate(source.Span, $"the source `{source.Span.Text}`", first.Span),
                _ when source.Cell == target.Cell => BindingErrors.FlowToItself(source.Span),
                { Cell: null } when syntax.PerCapita is { } words => BindingErrors.PerCapitaFromOutside(words),
                { Family.IsSigned: true } when isInEvent => EventErrors.SignedSource(source.Span),
                _ => null,
            }
        );
        var mixed = sources
            .Append(target)
            .Where(_ => !isInEvent)
            .Where(end => end.Family is not null && withEquation.ContainsKey(end.Family) && reportedInBothForms.Add(end.Family));
        List<Diagnostic> found =
        [
            .. problems.OfType<Diagnostic>(),
            .. mixed.Select(end => BindingErrors.BothForms(end.Span, end.Family!.Name, withEquation[end.Family])),
        ];
        diagnostics.AddRange(found);
        return found.Count == 0;
    }

    private void WarnOfSquare(FlowSyntax syntax, List<End> sources, Expr rate)
    {
        if (
            syntax.PerCapita is not null
            && sources is [{ Cell: { } only } source]
            && syntax.Target is ReferenceSyntax
            && rate.Factors.Contains(only)
        )
        {
            diagnostics.Add(Warnings.CountedTwice(syntax.Rate.Span.To(syntax.PerCapita), source.Span.Text));
        }
    }

    private void WarnOfDrain(FlowSyntax syntax, List<End> sources, Expr rate)
    {
        if (syntax.Rate.Span.Text[0] is '-' or '−' && Signs.Of(rate) < 0 && !rate.Symbols.Any(MayBeNegative))
        {
            diagnostics.Add(Warnings.NegativeRate(syntax.Rate.Span));
        }

        if (
            syntax.PerCapita is null
            && sources.Find(end =>
                end.Family is { IsSigned: false } && !Vanishing.Vanishes(First(rate), (Symbol)First(end.Cell!))
            )
                is { } drained
        )
        {
            var written = rate is Sum or Call { Function: Function.If } ? $"({syntax.Rate.Span.Text})" : syntax.Rate.Span.Text;
            diagnostics.Add(
                Warnings.DrainsEmpty(
                    syntax.Rate.Span,
                    drained.Span.Text,
                    $"{written}*{drained.Span.Text}",
                    !First(rate).HasCompartment()
                )
            );
        }
    }

    private bool MayBeNegative(Symbol symbol) =>
        declarations.Names.Scope.FamilyOf(symbol)
            is not { IsSigned: false, Kind: DeclarationKind.Compartment or DeclarationKind.Parameter }
        || declarations.Parameters.Any(parameter =>
            parameter.Symbol == symbol && parameter.Value is { } value && Signs.Of(value) < 0
        );

    /// <summary>One end of a flow; the outside has neither a family nor a cell.</summary>
    private sealed record End(Family? Family, Expr? Cell, TextSpan Span);
}
