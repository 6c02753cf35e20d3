namespace EpiLang.Language;

/// <summary>The values of a model's parameters and its initial state, worked out exactly as far as they are given.</summary>
internal sealed class Valuation
{
    // Definitions can square a number again and again; past this size, exactness is given up.
    private const int LargestExactSize = 2000;

    private readonly Dictionary<Symbol, Expr> exact;
    private readonly Dictionary<Symbol, Expr> definitions;

    public Valuation(ImmutableArray<Parameter> parameters, ImmutableArray<Compartment> compartments)
    {
        Parameters = parameters;
        Compartments = compartments;
        IsComplete = parameters.All(parameter => parameter.Value is not null);

        // Most cells of a large model are plain numbers, which need no ordering.
        exact = parameters.Where(parameter => parameter.Value is Constant).ToDictionary(p => p.Symbol, p => p.Value!);
        definitions = parameters
            .Where(parameter => parameter.Value is not (null or Constant))
            .ToDictionary(p => p.Symbol, p => p.Value!);
        var cycles = new List<IReadOnlyList<Symbol>>();
        Order = DefinitionOrder.Sort(definitions, cycles.Add);
        Cycles = cycles;
        foreach (var symbol in Order)
        {
            var value = definitions[symbol].Substitute(exact);
            if (value.Symbols.IsEmpty)
            {
                exact[symbol] = value.Size <= LargestExactSize ? value : Rounded(value.ToDouble());
            }
        }
    }

    public ImmutableArray<Parameter> Parameters { get; }

    public ImmutableArray<Compartment> Compartments { get; }

    /// <summary>Whether every parameter has a value.</summary>
    public bool IsComplete { get; }

    /// <summary>The parameters whose value is not a plain number, each after those it uses.</summary>
    public IReadOnlyList<Symbol> Order { get; }

    public IReadOnlyList<IReadOnlyList<Symbol>> Cycles { get; }

    /// <summary>The value of each parameter, in order; NaN where it has none.</summary>
    public double[] Numbers =>
        field ??= [.. Parameters.Select(parameter => ValueOf(parameter.Value as Constant ?? (Expr)parameter.Symbol))];

    /// <summary>The definitions that use other parameters, such as <c>γ = 1/D</c>.</summary>
    public Dictionary<Symbol, Expr> Relations =>
        definitions
            .Keys.Where(symbol => !definitions[symbol].Symbols.IsEmpty)
            .ToDictionary(symbol => symbol, symbol => definitions[symbol]);

    /// <summary>The expression with each parameter that has a value replaced by it.</summary>
    public Expr Exact(Expr expression) => expression is Constant ? expression : expression.Substitute(exact);

    /// <summary>The value of an expression over the parameters; NaN if it needs one that has no value.</summary>
    public double ValueOf(Expr expression) => Exact(expression).ToDouble();

    /// <summary>The parameters without a value that the expressions need, directly or through other parameters.</summary>
    public ImmutableArray<Parameter> Missing(IEnumerable<Expr> expressions)
    {
        var needed = expressions.SelectMany(expression => expression.Symbols).ToHashSet();
        foreach (var symbol in Order.Reverse().Where(needed.Contains))
        {
            needed.UnionWith(definitions[symbol].Symbols);
        }

        return [.. Parameters.Where(parameter => parameter.Value is null && needed.Contains(parameter.Symbol))];
    }

    /// <summary>Writes out each parameter that has a value, but for one that is to stay a symbol.</summary>
    public Rewriter Resolver(Symbol? except = null) =>
        Rewriter.Expanding(
            Parameters
                .Where(each => each.Symbol != except && each.Value is not null)
                .ToDictionary(each => each.Symbol, each => each.Value!)
        );

    public Valuation With(IEnumerable<Setting> settings)
    {
        var changes = settings.ToLookup(setting => setting.Target, setting => setting.Value);
        var parameters = Parameters.Select(parameter =>
            changes.Contains(parameter.Symbol) ? parameter with { Value = Changed(parameter.Symbol, parameter.Value) } : parameter
        );
        var compartments = Compartments.Select(state => state with { Initial = Changed(state.Symbol, state.Initial)! }).ToList();
        Expr InitialOf(Expr definition) =>
            definition.Substitute(
                definition.Compartments().ToDictionary(each => each, each => compartments[each.Index()].Initial)
            );

        var derived = compartments.Select(each =>
            each.Definition is null ? each : each with { Initial = InitialOf(each.Definition) }
        );
        return new Valuation([.. parameters], [.. derived]);

        Expr? Changed(Symbol symbol, Expr? value) =>
            changes[symbol].Aggregate(value, (before, change) => before is null ? change : change.Substitute(symbol, before));
    }

    private static Expr Rounded(double value) =>
        double.IsFinite(value) ? Expr.Number(Rational.FromDouble(value)) : Expr.Undefined;
}
