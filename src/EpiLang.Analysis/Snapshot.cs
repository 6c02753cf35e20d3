namespace EpiLang.Analysis;

/// <summary>A model as it stands at the start of its span, with its <c>let</c>s written out and a value for every parameter.</summary>
internal sealed class Snapshot
{
    private readonly Rewriter freezer;

    /// <param name="model">The model, in which no parameter may lack a value.</param>
    /// <param name="zeros">Parameters to take as exactly 0 in formulas too.</param>
    public Snapshot(Model model, IReadOnlyCollection<Symbol> zeros)
    {
        Model = model;
        Zeros = zeros;
        State = model.State;
        var replacements = new Dictionary<Symbol, Expr>(model.Structure.ExpandedLets) { [Model.Time] = model.StartTime };
        foreach (var zero in zeros)
        {
            replacements[zero] = Expr.Zero;
        }

        freezer = Rewriter.Expanding(replacements);
        Derivatives = [.. model.Derivatives.Select(Freeze)];
        Initial = [.. model.Compartments.Select(compartment => Freeze(compartment.Initial))];
    }

    public Model Model { get; }

    public IReadOnlyCollection<Symbol> Zeros { get; }

    public ImmutableArray<Symbol> State { get; }

    public ImmutableArray<Expr> Derivatives { get; }

    public ImmutableArray<Expr> Initial { get; }

    public bool ChangesWithTime => Model.Derivatives.Any(derivative => Model.Expand(derivative).DependsOn(Model.Time));

    public static List<Symbol> ZeroParameters(Model model) =>
        [.. model.Parameters.Select(parameter => parameter.Symbol).Where(symbol => model.Values.ValueOf(symbol) == 0)];

    public Expr Freeze(Expr expression) => freezer.Rewrite(expression);

    /// <summary>The expression with numbers in place of the parameters.</summary>
    public Expr Numeric(Expr expression) => Model.Values.Exact(expression);

    /// <summary>The value of an expression over the parameters.</summary>
    public double ValueOf(Expr expression) => Model.Values.ValueOf(expression);

    /// <summary>The value of an expression over the parameters and the compartments.</summary>
    public double ValueAt(Expr expression, ReadOnlySpan<double> state) => ValuesAt([expression], state)[0];

    public double[] ValuesAt(IEnumerable<Expr> expressions, ReadOnlySpan<double> state) =>
        new Evaluator(State, [.. expressions.Select(Numeric)]).Evaluate(state);
}
