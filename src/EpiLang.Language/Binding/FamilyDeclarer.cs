namespace EpiLang.Language;

/// <summary>
/// Makes a family for each declaration, before any value is bound, so that the order of statements does not matter.
/// </summary>
internal sealed class FamilyDeclarer(
    IReadOnlyDictionary<string, IndexSet> indices,
    Sizes sizes,
    IEnumerable<string> brokenIndices,
    List<Diagnostic> diagnostics
)
{
    private int compartmentCount;
    private int cellCount;

    /// <summary>The names whose subscripts were wrong. Whatever uses them is not reported again.</summary>
    public List<string> Broken { get; } = [];

    /// <summary>The <c>let</c>s that have variables, and so are no families.</summary>
    public List<DeclarationSyntax> Functions { get; } = [];

    public Dictionary<Family, DeclarationSyntax> Declare(IEnumerable<DeclarationSyntax> all)
    {
        var names = new NameResolver(new Scope([], indices), diagnostics);
        names.Silence(brokenIndices);
        var subscripts = new ExpressionBinder(names, diagnostics).Subscripts;
        subscripts.Sizes = sizes;
        var (families, first) = (new Dictionary<Family, DeclarationSyntax>(), new Dictionary<string, TextSpan>());
        foreach (var syntax in all)
        {
            var name = syntax.Target.Name;
            diagnostics.AddRange(Misuses(syntax));
            if (!first.TryAdd(name.Text, name.Span))
            {
                diagnostics.Add(BindingErrors.Duplicate(name.Span, $"`{name.Text}`", first[name.Text]));
            }
            else if (syntax.IsFunction)
            {
                Functions.Add(syntax);
            }
            else if (subscripts.Within(syntax.Loops, () => Create(syntax, subscripts)) is { } family)
            {
                families[family] = syntax;
            }
            else
            {
                diagnostics.AddRange(subscripts.WasEmpty ? [SizeErrors.DeclaredInEmptyLoop(name.Span)] : []);
                Broken.Add(name.Text);
            }
        }

        return families;
    }

    private static IEnumerable<Diagnostic> Misuses(DeclarationSyntax syntax) =>
        new[]
        {
            syntax.Target.Name.Text == Model.Time.Name ? BindingErrors.TimeDeclared(syntax.Target.Span) : null,
            syntax is { Range: { } range, Kind: not DeclarationKind.Parameter }
                ? BindingErrors.RangeOnNonParameter(range.Span)
                : null,
            syntax.Manner is { } word && syntax.Kind != (syntax.IsSigned ? DeclarationKind.Compartment : DeclarationKind.Input)
                ? BindingErrors.WrongManner(word, syntax.IsSigned ? "compartment" : "input")
                : null,
            syntax is { Variables.IsEmpty: false, Kind: not DeclarationKind.Let }
                ? BindingErrors.VariablesOnNonLet(syntax.Target.Span, syntax.Variables[0].Text)
                : null,
        }.OfType<Diagnostic>();

    private Family? Create(DeclarationSyntax syntax, SubscriptBinder subscripts)
    {
        var (name, written) = (syntax.Target.Name, syntax.Target.Subscripts);
        var variables = subscripts.Counters.Select(counter => counter.Name).ToList();
        if (!variables.TrueForAll(variable => written.Count(subscript => subscript.Span.Text == variable) == 1))
        {
            diagnostics.Add(StrataErrors.NeedsSubscripts(name.Span, string.Join(", ", variables)));
            return null;
        }

        var dimensions = written
            .Select(subscript =>
                subscripts.Find(subscript.Span.Text) is { } loop
                    ? Covered(loop, subscript.Span)
                    : subscripts.ResolveIndex(subscript)
            )
            .OfType<IndexSet>()
            .ToImmutableArray();
        if (
            dimensions.Length < written.Length
            || !HasRoom(syntax, dimensions.Aggregate(1.0, (size, index) => size * index.Labels.Length))
        )
        {
            return null;
        }

        var rank = syntax.Kind switch
        {
            DeclarationKind.Parameter => Ranks.Parameter,
            DeclarationKind.Input => Ranks.Time,
            DeclarationKind.Let => Ranks.Let,
            _ => Ranks.FirstCompartment + compartmentCount,
        };
        var family = new Family(syntax.Kind, Symbol.Named(name.Text, rank), dimensions, name.Span) { IsSigned = syntax.IsSigned };
        compartmentCount += syntax.Kind == DeclarationKind.Compartment ? family.Size : 0;
        return family;
    }

    private bool HasRoom(DeclarationSyntax syntax, double size)
    {
        const string Fix = "use fewer or smaller indices";
        var problem =
            syntax.Kind == DeclarationKind.Compartment && compartmentCount + size > Limits.Compartments
                ? StrataErrors.PastLimit(syntax.Target.Span, "compartments", Limits.Compartments, Fix)
            : cellCount + size > Limits.Cells ? StrataErrors.PastLimit(syntax.Target.Span, "cells", Limits.Cells, Fix)
            : null;
        diagnostics.AddRange(problem is null ? [] : [problem]);
        cellCount += problem is null ? (int)size : 0;
        return problem is null;
    }

    private IndexSet? Covered(Loop loop, TextSpan span)
    {
        if (loop.Counter.Count < loop.Index.Labels.Length)
        {
            diagnostics.Add(
                BindingErrors.Misplaced(
                    span,
                    $"a declaration over a part of `{loop.Index.Name}`",
                    $"declare it in a loop over the whole of `{loop.Index.Name}`"
                )
            );
        }

        return loop.Counter.Count < loop.Index.Labels.Length ? null : loop.Index;
    }
}
