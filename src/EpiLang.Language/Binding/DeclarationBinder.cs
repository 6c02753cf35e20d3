namespace EpiLang.Language;

/// <summary>
/// Binds the indices, compartments, parameters, inputs and <c>let</c>s, and then any expression that uses them.
/// </summary>
internal sealed class DeclarationBinder
{
    private readonly List<Diagnostic> diagnostics;
    private readonly DataFiles files;
    private readonly Dictionary<Family, DeclarationSyntax> declarations;

    public DeclarationBinder(
        ImmutableArray<StatementSyntax> statements,
        Sizes sizes,
        DataFiles files,
        List<Diagnostic> diagnostics
    )
    {
        (this.files, this.diagnostics) = (files, diagnostics);
        var broken = statements.OfType<BrokenSyntax>().ToList();
        var indexBinder = new IndexBinder(sizes, files, diagnostics);
        var indices = indexBinder.Bind(statements.OfType<IndexSyntax>());
        var declarer = new FamilyDeclarer(
            indices,
            sizes,
            [.. indexBinder.Broken, .. broken.SelectMany(line => line.Declares)],
            diagnostics
        );
        declarations = declarer.Declare(statements.OfType<DeclarationSyntax>());

        Names = new NameResolver(new Scope(declarations.Keys, indices), diagnostics);
        Names.Silence([.. indexBinder.Broken, .. declarer.Broken]);
        broken.ForEach(Names.Excuse);
        new FunctionDeclarer(Names, diagnostics) { Sizes = sizes }.Declare(declarer.Functions);
        Expressions = new ExpressionBinder(Names, diagnostics);
        Expressions.Subscripts.Sizes = sizes;
        Names.MarkUsed(sizes.Symbols.Select(size => size.Name));
        Values = new ValueBinder(Expressions, Lets, files, diagnostics);
        BindLets();
        Parameters = [.. OfKind(DeclarationKind.Parameter).SelectMany(BindParameters)];
        Compartments = [.. OfKind(DeclarationKind.Compartment).SelectMany(BindCompartments)];
        var calendar = new Calendar(diagnostics);
        Inputs = calendar.Align([.. OfKind(DeclarationKind.Input).SelectMany(family => BindInputs(family, calendar))]);
    }

    public NameResolver Names { get; }

    public ExpressionBinder Expressions { get; }

    public ValueBinder Values { get; }

    public LetTable Lets { get; } = new([]);

    public ImmutableArray<Compartment> Compartments { get; }

    public ImmutableArray<Parameter> Parameters { get; }

    public ImmutableArray<Input> Inputs { get; }

    public IEnumerable<Family> OfKind(DeclarationKind kind) => declarations.Keys.Where(family => family.Kind == kind);

    public Interval? BindRange(RangeSyntax? range, string what)
    {
        var (low, high) = range is null ? default : (Values.BindConstant(range.Low, what), Values.BindConstant(range.High, what));
        return low is null || high is null ? null : new Interval(low, high, range!.Span);
    }

    /// <summary>Binds a declaration's value with a counter in force for each of its subscripts.</summary>
    private T? Within<T>(Family family, Func<Shape, T?> bind)
        where T : class
    {
        var (syntax, subscripts, own) = (declarations[family], Expressions.Subscripts, family.OwnCounters());
        return subscripts.Within(syntax.Loops, () =>
        {
            var inLoops = syntax.Target.Subscripts.Select(subscript => subscripts.Find(subscript.Span.Text)).ToList();
            var loops = inLoops.Select((loop, i) => loop ?? new Loop(own[i], family.Dimensions[i])).ToList();
            loops.Except(inLoops).ToList().ForEach(loop => subscripts.Enter(loop!));
            return bind(new Shape(family.Dimensions, [.. loops.Select(loop => loop.Counter)]));
        });
    }

    private void BindLets()
    {
        var rules = new Dictionary<Symbol, LetRule>();
        foreach (var family in OfKind(DeclarationKind.Let))
        {
            var syntax = declarations[family];
            diagnostics.AddRange(syntax.Value is null ? [BindingErrors.LetWithoutBody(family.Span)] : []);
            var rule = Within(family, shape =>
                syntax.Value is not null && Values.ForShape(syntax.Value, shape, allowsLiterals: false) is { } body
                    ? new LetRule(family, shape.Counters, body, syntax.Description)
                    : null
            );
            if (rule is not null)
            {
                rules[family.Symbol] = rule;
            }
        }

        var order = DefinitionOrder.Sort(rules.ToDictionary(pair => pair.Key, pair => pair.Value.Body), cycle =>
            diagnostics.Add(BindingErrors.Cycle(rules[cycle[0]].Family.Span, [.. cycle.Select(symbol => symbol.Name)]))
        );
        foreach (var rule in order.Select(symbol => rules[symbol]).Where(rule => !Lets.IsBroken(rule.Body)))
        {
            Admit(rule);
        }
    }

    // A `let` that fails here stays out of the table, which marks whatever uses it as already reported.
    private void Admit(LetRule rule)
    {
        var expanded = Values.ExpandFirst(rule.Counters, rule.Body);
        if (ValueChecks.Fault(expanded, rule.Family.Span) is { } fault)
        {
            diagnostics.Add(fault);
        }
        else
        {
            Lets.Add(rule);
        }
    }

    private List<Expr>? CellValues(Family family, string what) =>
        declarations[family].Value is { } value ? Within(family, shape => Values.Cells(value, shape, what)) : null;

    private IEnumerable<Parameter> BindParameters(Family family)
    {
        var (syntax, values) = (declarations[family], CellValues(family, "a parameter"));
        var range = BindRange(syntax.Range, "a range");
        values = Expressions.Subscripts.Sizes.ValueOf(family.Symbol) is { } size ? [size] : values;
        return family.Cells.Select((cell, i) => new Parameter(cell, values?[i], range, syntax.Description, family.Span));
    }

    private IEnumerable<Compartment> BindCompartments(Family family)
    {
        var values = CellValues(family, "an initial value");
        return family.Cells.Select((cell, i) =>
            new Compartment(cell, values?[i] ?? Expr.Zero, declarations[family].Description, family.Span)
            {
                IsSigned = family.IsSigned,
            }
        );
    }

    private IEnumerable<Input> BindInputs(Family family, Calendar calendar)
    {
        var syntax = declarations[family];
        if (syntax.Value is not CallSyntax { Name.Text: "csv" } call || family.Dimensions.Length > 1)
        {
            const string Form =
                "write `input m = csv(\"file\", \"column\")`, or `input m[region] = csv(\"file\")` "
 + "with a column for each label; use `let` for a formula";
            diagnostics.Add(BindingErrors.Misplaced(syntax.Span, "this input", Form));
            return [];
        }

        calendar.Note(call);
        var series = files.Read(call, table =>
            table.Series(family.Dimensions.FirstOrDefault(), isStepwise: syntax.Manner?.Text == "stepwise")
        );
        return series?.Select((each, i) => new Input(family.Cells[i], each, syntax.Description, family.Span)) ?? [];
    }
}
