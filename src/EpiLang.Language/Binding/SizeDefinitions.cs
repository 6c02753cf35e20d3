namespace EpiLang.Language;

/// <summary>A new value for a name: as it was written, or else as an expression over the parameters.</summary>
internal sealed record SizeChange(string Name, ExpressionSyntax? Written, Expr? Value);

/// <summary>
/// Works out the parameters and <c>let</c>s that have no index, before any index is known. It reports nothing, as the same lines
/// are bound again with the rest of the file.
/// </summary>
internal sealed class SizeDefinitions
{
    private readonly List<Diagnostic> ignored = [];
    private readonly Dictionary<Symbol, DeclarationSyntax> scalars = [];
    private readonly Dictionary<Symbol, Evaluation?> evaluated = [];
    private readonly ExpressionBinder binder;
    private readonly ILookup<Symbol?, SizeChange> changes;

    public SizeDefinitions(ImmutableArray<StatementSyntax> statements, IReadOnlyList<SizeChange> changes)
    {
        var declarations = statements.OfType<DeclarationSyntax>().DistinctBy(syntax => syntax.Target.Name.Text).ToList();
        var families = declarations.Where(syntax => !syntax.IsFunction).Select(Declare).ToList();
        var names = new NameResolver(new Scope(families, new Dictionary<string, IndexSet>()), ignored);
        new FunctionDeclarer(names, ignored).Declare(declarations.FindAll(syntax => syntax.IsFunction));
        binder = new ExpressionBinder(names, ignored);
        this.changes = changes.ToLookup(change => names.Scope.Matches(change.Name) is [var only] ? only.Symbol : null);
    }

    public bool IsScalar(Symbol symbol) => scalars.ContainsKey(symbol);

    public Expr? Bind(ExpressionSyntax syntax)
    {
        lock (evaluated)
        {
            ignored.Clear();
            return binder.Bind(syntax);
        }
    }

    /// <summary>The value of a name; null if it has none, is defined by itself, or is no parameter without an index.</summary>
    public Evaluation? Evaluate(Symbol symbol, int depth = 0)
    {
        lock (evaluated)
        {
            // The entry is null while it is being worked out, which ends a cycle.
            if (IsScalar(symbol) && depth < Limits.Depth && evaluated.TryAdd(symbol, null))
            {
                evaluated[symbol] = DefinitionOf(symbol) is { } definition ? Evaluate(symbol, definition, depth) : null;
            }

            return evaluated.GetValueOrDefault(symbol);
        }
    }

    private Evaluation? Evaluate(Symbol symbol, Expr definition, int depth)
    {
        var (known, uses) = (new Dictionary<Symbol, Expr>(), new Dictionary<Symbol, Expr>());
        foreach (var used in definition.Symbols)
        {
            if (Evaluate(used, depth + 1) is not { } part)
            {
                return null;
            }

            known[used] = part.Value;
            part.Uses.ToList().ForEach(each => uses[each.Key] = each.Value);
        }

        var value = definition.Substitute(known);
        if (value.IsIndexed || ValueChecks.Fault(value, scalars[symbol].Span) is not null)
        {
            return null;
        }

        if (scalars[symbol].Kind == DeclarationKind.Parameter)
        {
            uses[symbol] = value;
        }

        return new Evaluation(value, uses);
    }

    // In a change such as `n = n + 1`, the name means its value before.
    private Expr? DefinitionOf(Symbol symbol)
    {
        var definition = scalars[symbol].Value is { } declared ? Bind(declared) : null;
        foreach (var change in changes[symbol])
        {
            var value = change.Written is null ? change.Value : Bind(change.Written);
            definition = definition is null ? value : value?.Substitute(symbol, definition);
        }

        return definition;
    }

    private Family Declare(DeclarationSyntax syntax)
    {
        var rank = syntax.Kind switch
        {
            DeclarationKind.Parameter => Ranks.Parameter,
            DeclarationKind.Let => Ranks.Let,
            _ => Ranks.Time,
        };
        var symbol = Symbol.Named(syntax.Target.Name.Text, rank);
        if (rank != Ranks.Time && syntax.Target.Subscripts.IsEmpty)
        {
            scalars[symbol] = syntax;
        }

        return new Family(syntax.Kind, symbol, [], syntax.Target.Name.Span);
    }

    /// <summary>A value, and the parameters that it comes from with theirs.</summary>
    internal sealed record Evaluation(Expr Value, Dictionary<Symbol, Expr> Uses);
}
