namespace EpiLang.Language;

/// <summary>
/// A checked, immutable model with one set of values. <see cref="WithScenario"/> and <see cref="With(string, double)"/>
/// give the same model with other values. A name with an index appears here as its cells, such as <c>S[child]</c>.
/// A new value of a parameter that is a size, as in <c>index stage = 1..n</c>, gives the model of that size.
/// </summary>
public sealed class Model
{
    internal const int DefaultEnd = 100;

    private const int MostToShow = 24;
    private const int MostForFormulas = 64;
    private const int MostWithoutStrata = 150;

    // Only a model with sizes has one.
    private readonly Blueprint? blueprint;

    internal Model(ModelStructure structure, Valuation values, Blueprint? blueprint = null, string? scenarioName = null)
        : this(structure, values, new FlatModel(structure, values), scenarioName, blueprint) { }

    private Model(ModelStructure structure, Valuation values, FlatModel flat, string? scenarioName, Blueprint? blueprint)
    {
        this.blueprint = blueprint;
        (Structure, Values, Flat, ScenarioName) = (structure, values, flat, scenarioName);
        State = [.. values.Compartments.Select(compartment => compartment.Symbol)];
    }

    /// <summary>The symbol <c>t</c>.</summary>
    public static Symbol Time { get; } = Symbol.Named("t", Ranks.Time);

    /// <summary>The name from the <c>model</c> line, or else that of the file.</summary>
    public string Name => Structure.Name;

    /// <summary>The description on the <c>model</c> line.</summary>
    public string? Description => Structure.Description;

    /// <summary>The scenario whose values are in force, if any.</summary>
    public string? ScenarioName { get; }

    /// <summary>The compartments in the order of their declarations, which is the order of every state.</summary>
    public ImmutableArray<Compartment> Compartments => Values.Compartments;

    /// <summary>The parameters, in the order of their declarations.</summary>
    public ImmutableArray<Parameter> Parameters => Values.Parameters;

    /// <summary>The named expressions, each after those it uses.</summary>
    public ImmutableArray<Let> Lets => Flat.Lets;

    /// <summary>The time series that drive it.</summary>
    public ImmutableArray<Input> Inputs => Structure.Inputs;

    /// <summary>The flows as written, then those recovered from equations.</summary>
    public ImmutableArray<Flow> Flows => Flat.Flows;

    /// <summary>The rate of change of each compartment. They may use <c>let</c>s; see <see cref="Expand"/>.</summary>
    public ImmutableArray<Expr> Derivatives => Flat.Derivatives;

    /// <summary>The span of the <c>time</c> line, if there is one.</summary>
    public Interval? TimeSpan => Structure.TimeSpan;

    /// <summary>The scenarios, in the order of the file.</summary>
    public ImmutableArray<Scenario> Scenarios => Structure.Scenarios;

    /// <summary>The <c>expect</c> lines outside any scenario.</summary>
    internal ImmutableArray<Expectation> Expectations => Structure.Expectations;

    internal ModelStructure Structure { get; }

    internal Valuation Values { get; }

    internal FlatModel Flat { get; }

    /// <summary>
    /// The cells to work with. For a large model they lack the terms whose weight in a table is 0 and stays so.
    /// </summary>
    internal FlatModel Lean => IsLarge ? field ??= new FlatModel(Structure, Values, LastingZeros().Contains) : Flat;

    /// <summary>Whether it has too many compartments for a reader to want its matrices.</summary>
    internal bool IsWide => IsLarge || (State.Length > MostToShow && Structure.IsStratified);

    /// <summary>Whether it has too many compartments for formulas.</summary>
    internal bool IsLarge => State.Length > MostWithoutStrata || (State.Length > MostForFormulas && Structure.IsStratified);

    internal ImmutableArray<Symbol> State { get; }

    internal List<Symbol> Signed => [.. Compartments.Where(each => each.IsSigned).Select(each => each.Symbol)];

    internal Expr StartTime => TimeSpan?.Low ?? Expr.Zero;

    internal Expr EndTime => TimeSpan?.High ?? DefaultEnd;

    /// <summary>Reads a model from text. <see cref="ModelReader.Read"/> also gives the warnings.</summary>
    /// <param name="text">The text of a <c>.epi</c> file.</param>
    /// <param name="name">The file's name, for messages.</param>
    /// <param name="readFile">
    /// Reads the data files that the model names, as <c>File.ReadAllBytes</c> does. Without it there are none.
    /// </param>
    /// <exception cref="ModelException">The text has errors.</exception>
    public static Model Parse(string text, string name = "model.epi", Func<string, byte[]>? readFile = null)
    {
        var result = ModelReader.Read(new SourceText(text, name), readFile);
        return result.Model ?? throw new ModelException(result.Diagnostics);
    }

    /// <summary>The model with the values of one of its scenarios.</summary>
    /// <exception cref="ModelException">There is no such scenario.</exception>
    public Model WithScenario(string name)
    {
        var matches = Scenarios.Where(scenario => Spelling.Fold(scenario.Name) == Spelling.Fold(name)).ToList();
        var chosen = matches.Find(scenario => scenario.Name == name)
            ?? (matches.Count == 1 ? matches[0] : null)
            ?? throw new ModelException(BindingErrors.UnknownScenario(name, [.. Scenarios.Select(scenario => scenario.Name)]));
        return blueprint?.With(new ValueChange(chosen.Name, [])).Build()
            ?? new Model(Structure, With(chosen.Settings).Values, Flat, chosen.Name, null);
    }

    /// <summary>The model with a new value for a parameter, or a new initial value for a compartment.</summary>
    /// <exception cref="ModelException">The name is unknown, or the value makes another one undefined.</exception>
    public Model With(string name, double value) =>
        blueprint is null
            ? With(new OptionBinder(Structure, "name").Settable(name).ConvertAll(cell => Setting.To(cell, value)))
            : With(name, FormattableString.Invariant($"{value:R}"));

    /// <summary>The same, with the value as an expression over the parameters, such as <c>1/7</c> or <c>β/2</c>.</summary>
    /// <exception cref="ModelException">The name or the expression is wrong.</exception>
    public Model With(string name, string value) => With(new OptionBinder(Structure, "value").Settings(name, value));

    /// <summary>The expression with every <c>let</c> written out.</summary>
    public Expr Expand(Expr expression) => Flat.Expand(expression);

    /// <summary>The value of an expression over the parameters, or null if it has no finite one.</summary>
    public double? ValueOf(Expr expression) =>
        Values.ValueOf(Expand(expression)) is var value && double.IsFinite(value) ? value : null;

    /// <summary>
    /// The partial derivatives of <see cref="Derivatives"/>: a row for each equation, a column for each compartment.
    /// </summary>
    public Matrix<Expr> Jacobian()
    {
        var rates = Derivatives.Select(Expand).ToList();
        var differentiators = State.Select(compartment => new Differentiator(compartment)).ToList();
        return new Matrix<Expr>(rates.Count, rates.Count, (row, column) => differentiators[column].Differentiate(rates[row]));
    }

    internal Model With(IReadOnlyList<Setting> settings)
    {
        var changed = blueprint?.With(new ValueChange(null, settings));
        return changed is not null && settings.Any(setting => Structure.Sizes.Contains(setting.Target))
            ? changed.Build()
            : new Model(Structure, ValueChecks.Changed(TimeSpan, Values, settings), Flat, ScenarioName, changed);
    }

    /// <summary>Whether a name, as a user would type it, means a parameter that is a size.</summary>
    internal bool IsSize(string name) => Structure.Scope.Matches(name) is [var only] && Structure.Sizes.Contains(only.Symbol);

    /// <summary>The model with other values, which are not checked.</summary>
    internal Model WithUnchecked(IEnumerable<Setting> settings) =>
        new(Structure, Values.With(settings), Flat, ScenarioName, blueprint);

    internal Model WithoutRanges(IReadOnlyCollection<Symbol> parameters) =>
        WithEach(each => parameters.Contains(each.Symbol) ? each with { Range = null } : each);

    /// <summary>The model with a word of warning on each size, for code that lists it among the parameters.</summary>
    internal Model WithSizesMarked() =>
        WithEach(each =>
            Structure.Sizes.Contains(each.Symbol)
                ? each with { Description = "a size that is built in; changing it here has no effect", Range = null }
                : each
        );

    /// <summary>The parameters without a value that the expressions need. It writes out no loop.</summary>
    internal ImmutableArray<Parameter> MissingIn(IEnumerable<Expr> expressions)
    {
        if (Values.IsComplete)
        {
            return [];
        }

        var all = expressions.ToList();
        var indexed = Structure.Uses(all.Where(expression => expression.IsIndexed || Ranks.HasLet(expression)));
        return Values.Missing([
            .. all,
            .. Structure.Scope.All.Where(family => indexed.Contains(family.Symbol)).SelectMany(family => family.Cells),
        ]);
    }

    /// <exception cref="ModelException">The expressions need a parameter that has no value.</exception>
    internal void RequireValues(IEnumerable<Expr> expressions)
    {
        if (MissingIn(expressions) is { IsEmpty: false } missing)
        {
            throw new ModelException(BindingErrors.MissingValues(missing));
        }
    }

    private Model WithEach(Func<Parameter, Parameter> change) =>
        new(Structure, new Valuation([.. Parameters.Select(change)], Compartments), Flat, ScenarioName, blueprint);

    private HashSet<Symbol> LastingZeros()
    {
        var changing = Structure.EventTargets.SelectMany(family => family.Cells);
        return
        [
            .. Parameters
                .Where(parameter => parameter.Value is Constant { IsZero: true })
                .Select(parameter => parameter.Symbol)
                .Except(changing),
        ];
    }
}
