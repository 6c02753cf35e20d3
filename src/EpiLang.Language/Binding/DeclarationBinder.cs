namespace EpiLang.Language;

/// <summary>Binds the compartments, parameters and <c>let</c>s, and then any expression that uses them.</summary>
internal sealed class DeclarationBinder
{
    private readonly List<Diagnostic> diagnostics;
    private readonly Dictionary<Symbol, DeclarationSyntax> declarations = [];
    private readonly Dictionary<Symbol, Expr> expandedLets = [];

    public DeclarationBinder(ImmutableArray<StatementSyntax> statements, List<Diagnostic> diagnostics)
    {
        this.diagnostics = diagnostics;
        Declare(statements.OfType<DeclarationSyntax>());
        Names = new NameResolver(new Scope(declarations.Select(pair => new Declared(pair.Value.Kind, pair.Key, pair.Value.Span))), diagnostics);
        foreach (var broken in statements.OfType<BrokenSyntax>())
        {
            Names.Excuse(broken);
        }

        Expressions = new ExpressionBinder(Names, diagnostics);
        Constants = new ConstantBinder(Expressions, expandedLets, diagnostics);
        Lets = BindLets();
        Parameters = [.. OfKind(DeclarationKind.Parameter).Select(BindParameter)];
        Compartments = [.. OfKind(DeclarationKind.Compartment).Select(BindCompartment)];
    }

    public NameResolver Names { get; }

    public ExpressionBinder Expressions { get; }

    public ConstantBinder Constants { get; }

    public ImmutableArray<Compartment> Compartments { get; }

    public ImmutableArray<Parameter> Parameters { get; }

    /// <summary>The <c>let</c>s that are in order, each after those it uses.</summary>
    public ImmutableArray<Let> Lets { get; }

    public IReadOnlyDictionary<Symbol, Expr> ExpandedLets => expandedLets;

    public Interval? BindRange(RangeSyntax? range, string what)
    {
        var (low, high) = range is null ? default : (Constants.Bind(range.Low, what), Constants.Bind(range.High, what));
        return low is null || high is null ? null : new Interval(low, high, range!.Span);
    }

    private void Declare(IEnumerable<DeclarationSyntax> all)
    {
        var first = new Dictionary<string, DeclarationSyntax>();
        var compartmentCount = 0;
        foreach (var declaration in all)
        {
            var name = declaration.Name;
            if (name.Text == Model.Time.Name)
            {
                diagnostics.Add(BindingErrors.TimeDeclared(name.Span));
            }

            if (!first.TryAdd(name.Text, declaration))
            {
                diagnostics.Add(BindingErrors.Duplicate(name.Span, $"`{name.Text}`", first[name.Text].Span));
                continue;
            }

            if (declaration is { Range: { } range, Kind: not DeclarationKind.Parameter })
            {
                diagnostics.Add(BindingErrors.RangeOnNonParameter(range.Span));
            }

            var rank = declaration.Kind switch
            {
                DeclarationKind.Parameter => Ranks.Parameter,
                DeclarationKind.Let => Ranks.Let,
                _ => Ranks.FirstCompartment + compartmentCount++,
            };
            declarations[Symbol.Named(name.Text, rank)] = declaration;
        }
    }

    private IEnumerable<Symbol> OfKind(DeclarationKind kind) => declarations.Keys.Where(symbol => declarations[symbol].Kind == kind);

    private ImmutableArray<Let> BindLets()
    {
        var bodies = new Dictionary<Symbol, Expr>();
        foreach (var symbol in OfKind(DeclarationKind.Let))
        {
            if (declarations[symbol].Value is not { } syntax)
            {
                diagnostics.Add(BindingErrors.LetWithoutBody(declarations[symbol].Span));
            }
            else if (Expressions.Bind(syntax) is { } body)
            {
                bodies[symbol] = body;
            }
        }

        var order = DefinitionOrder.Sort(
            bodies, cycle => diagnostics.Add(BindingErrors.Cycle(declarations[cycle[0]].Span, [.. cycle.Select(symbol => symbol.Name)])));
        order.ForEach(symbol => Expand(symbol, bodies[symbol]));
        return [.. order.Where(expandedLets.ContainsKey)
            .Select(symbol => new Let(symbol, bodies[symbol], declarations[symbol].Description, declarations[symbol].Span))];
    }

    // A `let` that fails here keeps its symbol, which marks whatever uses it as already reported.
    private void Expand(Symbol let, Expr body)
    {
        var expanded = body.Substitute(expandedLets);
        var span = declarations[let].Span;
        if (expanded == Expr.Undefined || expanded.Depth > DefinitionOrder.DeepestExpression)
        {
            diagnostics.Add(expanded == Expr.Undefined ? BindingErrors.NoFiniteValue(span, $"`{let}`") : SyntaxErrors.TooDeep(span));
        }
        else if (!Ranks.HasLet(expanded))
        {
            expandedLets[let] = expanded;
        }
    }

    private Parameter BindParameter(Symbol symbol)
    {
        var syntax = declarations[symbol];
        var value = syntax.Value is null ? null : Constants.Bind(syntax.Value, "a parameter");
        return new Parameter(symbol, value, BindRange(syntax.Range, "a range"), syntax.Description, syntax.Span);
    }

    private Compartment BindCompartment(Symbol symbol)
    {
        var syntax = declarations[symbol];
        var initial = syntax.Value is null ? null : Constants.Bind(syntax.Value, "an initial value");
        return new Compartment(symbol, initial ?? Expr.Zero, syntax.Description, syntax.Span);
    }
}
