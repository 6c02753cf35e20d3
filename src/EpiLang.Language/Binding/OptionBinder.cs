namespace EpiLang.Language;

/// <summary>
/// An expression given outside the model's file, such as an output column, with the text that was typed for it.
/// </summary>
/// <param name="Text">What was typed; for a name with an index, the name of one cell.</param>
/// <param name="Value">Its meaning, with every sum and <c>let</c> written out.</param>
/// <param name="Span">Where it was typed.</param>
internal sealed record Output(string Text, Expr Value, TextSpan Span);

/// <summary>Binds text from outside a model's file, such as command-line options, against the model's names.</summary>
internal sealed class OptionBinder
{
    private readonly List<Diagnostic> diagnostics = [];
    private readonly ModelStructure structure;
    private readonly string origin;
    private readonly ValueBinder values;

    /// <param name="structure">The model.</param>
    /// <param name="origin">What messages call the text, such as <c>--set</c>.</param>
    public OptionBinder(ModelStructure structure, string origin)
    {
        (this.structure, this.origin) = (structure, origin);
        Expressions = new ExpressionBinder(new NameResolver(structure.Scope.Copy(), diagnostics), diagnostics);
        Expressions.Subscripts.Sizes = structure.Sizes;
        values = new ValueBinder(Expressions, new LetTable(structure.Lets), new DataFiles("", null, diagnostics), diagnostics);
    }

    public ExpressionBinder Expressions { get; }

    private IEnumerable<FlowRule> InEvents =>
        structure.Events.SelectMany(rule => rule.Moves).Select(move => move.Flow with { Rate = Expr.Zero });

    private IEnumerable<FlowRule> AllFlows => structure.Flows.Concat(InEvents);

    /// <summary>The cells of the parameter or compartment that a name means: one, or all if it has no subscripts.</summary>
    public List<Symbol> Settable(string name) =>
        Checked(
            Reference(name) is var reference
                ? values.CellsNamed(reference, Expressions.Names.ResolveSettable(reference.Name))
                : []
        );

    /// <summary>Finds the single parameter that a name means.</summary>
    public Symbol Parameter(string name)
    {
        var reference = Reference(name);
        var family = Expressions.Names.ResolveParameter(reference.Name);
        if (family is { IsIndexed: true } && reference.Subscripts.IsEmpty)
        {
            throw new ModelException(
                StrataErrors.SubscriptCount(reference.Span, family) with
                {
                    Fix = $"name one cell, as in `{family.Cells[0]}`",
                }
            );
        }

        var cell = family is null ? null : Expressions.BindCell(reference, family);
        return structure.Sizes.RequireContinuous((Symbol)values.Expand(Checked(cell)!));
    }

    /// <summary>Binds new values for a parameter or for initial values.</summary>
    public ImmutableArray<Setting> Settings(string name, string value)
    {
        var target = Reference(name);
        var syntax = Checked(FileParser.ParseExpressions(new SourceText(value, origin), diagnostics));
        if (syntax is not [var only])
        {
            throw new ModelException(
                SyntaxErrors.Unexpected(
                    syntax[1].Span,
                    "one value",
                    "another",
                    "give each name one value, or a list in square brackets"
                )
            );
        }

        return Settings(target, only);
    }

    /// <summary>The same, from their syntax.</summary>
    public ImmutableArray<Setting> Settings(ReferenceSyntax target, ExpressionSyntax value)
    {
        var line = new AssignmentSyntax(target, value) { Span = value.Span };
        var settings = values.Settings([line], Expressions.Names.ResolveSettable, "a value");
        return Checked(ImmutableArray.CreateRange(settings, setting => setting with { Span = value.Span, Written = line }));
    }

    /// <summary>
    /// Binds a list of expressions with commas between them. A name with an index gives an output for each cell.
    /// </summary>
    public ImmutableArray<Output> Outputs(string list) =>
        Checked(FileParser.ParseExpressions(new SourceText(list, origin), diagnostics).SelectMany(OutputsOf).ToImmutableArray());

    /// <summary>The total rate of the flows with a name, or with two ends. It keeps its loops.</summary>
    /// <param name="syntax">The name, as in <c>infection[child]</c>, or the ends, as in <c>S -&gt; E</c>.</param>
    /// <param name="model">Gives the flows cell by cell where that is needed. Those inside events have a rate of 0.</param>
    public Expr? FlowRate(ExpressionSyntax syntax, Model model)
    {
        List<Expr?> rates = syntax switch
        {
            ReferenceSyntax name =>
            [
                .. AllFlows.Where(rule => rule.Label?.Name == name.Name.Text).Select(rule => Labelled(rule, name)),
            ],
            ArrowSyntax arrow when (End(arrow.Source), End(arrow.Target)) is ({ } sources, { } targets) =>
            [
                .. Between(sources, targets, () => model.Flows),
                .. InEvents.SelectMany(model.Flat.EndsOf).Where(FlowTest(arrow)).Take(1).Select(flow => flow.Rate),
            ],
            _ => [],
        };
        if (rates.Count == 0 && diagnostics.Count == 0)
        {
            diagnostics.Add(
                StrataErrors.UnknownFlow(
                    syntax.Span,
                    [.. AllFlows.Select(rule => rule.Label?.Name).OfType<string>().Distinct()]
                )
            );
        }

        return rates.Count == 0 || rates.Contains(null) ? null : Expr.Add(rates!);
    }

    /// <summary>Tells the flows, cell by cell, that make up a <see cref="FlowRate"/>.</summary>
    public Func<Flow, bool> FlowTest(ExpressionSyntax syntax)
    {
        if (syntax is ArrowSyntax arrow)
        {
            var (sources, targets) = (End(arrow.Source)!, End(arrow.Target)!);
            return flow => sources.Contains(flow.Source) && targets.Contains(flow.Target);
        }

        var name = (ReferenceSyntax)syntax;
        if (name.Subscripts.IsEmpty)
        {
            return flow => flow.Label?.Split('[')[0] == name.Name.Text;
        }

        var loops = AllFlows.First(rule => rule.Label?.Name == name.Name.Text).Label!.Subscripts;
        var labels = name.Subscripts.Zip(loops, (subscript, loop) =>
            loop.Index.Labels[(int)Expressions.Subscripts.Bind(subscript, loop.Index)!.ToDouble() - loop.Index.First]
        );
        var label = Family.CellName(name.Name.Text, labels);
        return flow => flow.Label == label;
    }

    private Expr? Labelled(FlowRule rule, ReferenceSyntax name)
    {
        var loops = rule.Label!.Subscripts;
        if (!name.Subscripts.IsEmpty && name.Subscripts.Length != loops.Length)
        {
            diagnostics.Add(StrataErrors.UnknownFlow(name.Span, [name.Name.Text]));
            return null;
        }

        var chosen = name
            .Subscripts.Select((subscript, i) => Expressions.Subscripts.Bind(subscript, loops[i].Index))
            .OfType<Expr>()
            .ToList();
        return chosen.Count < name.Subscripts.Length
            ? null
            : Total(rule, chosen.Select((value, i) => Expr.Apply(Function.Equal, loops[i].Counter, value)));
    }

    private List<Expr?> Between(HashSet<Symbol?> sources, HashSet<Symbol?> targets, Func<IEnumerable<Flow>> all)
    {
        bool IsWhole(HashSet<Symbol?> cells, Expr? end) =>
            end is null ? cells.Contains(null) : structure.Scope.FamilyOf(end.Symbols[0])!.Cells.All(cells.Contains);

        // Whole families keep their loops; single cells and equations need the flows written out.
        var rules = structure.Flows.Where(rule => IsWhole(sources, rule.Source) && IsWhole(targets, rule.Target)).ToList();
        return rules.Count > 0 && structure.Equations.IsEmpty
            ? [.. rules.Select(rule => Total(rule, []))]
            : [.. all().Where(flow => sources.Contains(flow.Source) && targets.Contains(flow.Target)).Select(flow => flow.Rate)];
    }

    // A flow from a cell to itself moves nobody.
    private static Expr Total(FlowRule rule, IEnumerable<Expr> conditions)
    {
        var moves =
            rule is { Source: Element from, Target: Element to } && from.Table == to.Table
                ? from
                    .Subscripts.Zip(to.Subscripts, (a, b) => a == b ? Expr.Zero : Expr.Apply(Function.NotEqual, a, b))
                    .Aggregate((a, b) => Expr.Apply(Function.Or, a, b))
                : Expr.One;
        return Summation.Over(rule.Counters, Expr.Multiply([moves, .. conditions, rule.Rate]));
    }

    private HashSet<Symbol?>? End(ExpressionSyntax syntax) =>
        syntax switch
        {
            NumberSyntax { Value.IsZero: true } => [null],
            ReferenceSyntax reference => [.. values.CellsNamed(reference, Expressions.Names.ResolveCompartment(reference.Name))],
            _ => null,
        };

    private IEnumerable<Output> OutputsOf(ExpressionSyntax syntax)
    {
        if (syntax is ReferenceSyntax { Plain: { } name } && structure.Scope.Matches(name) is [{ IsIndexed: true } family])
        {
            return family.Cells.Select(cell => new Output(cell.Name, values.Expand(cell), syntax.Span));
        }

        return Expressions.Bind(syntax) is { } value ? [new Output(syntax.Span.Text, values.Expand(value), syntax.Span)] : [];
    }

    private ReferenceSyntax Reference(string name)
    {
        var syntax = Checked(FileParser.ParseExpressions(new SourceText(name, origin), diagnostics));
        return syntax is [ReferenceSyntax reference]
            ? reference
            : throw new ModelException(
                SyntaxErrors.Unexpected(syntax[0].Span, "a name", $"`{name}`", "write a name such as `β` or `C[child, adult]`")
            );
    }

    private T Checked<T>(T result) =>
        diagnostics.Exists(diagnostic => diagnostic.Severity == Severity.Error)
            ? throw new ModelException([.. diagnostics.Distinct()])
            : result;
}
