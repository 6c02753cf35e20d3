namespace EpiLang.Analysis;

/// <summary>
/// The stages of the next-generation method in symbols. Its formulas may hold placeholders such as <c>S°</c>, which reports
/// show with their definitions and <see cref="Unabbreviated"/> writes out.
/// </summary>
/// <param name="Frozen">The model.</param>
/// <param name="Dfe">Its disease-free state.</param>
/// <param name="Linear">F and V.</param>
/// <param name="Numeric">Their spectral radius in numbers.</param>
/// <param name="Blocks">The irreducible blocks of F·V⁻¹, by positions among the entries.</param>
internal sealed record NextGenerationDerivation(
    FrozenModel Frozen,
    DiseaseFreeState Dfe,
    Linearisation Linear,
    NumericGeneration Numeric,
    List<int[]> Blocks
)
{
    private const double Agreement = 1e-7;

    private readonly Dictionary<Symbol, Expr> placeholderFormulas = Dfe
        .Levels.Where(pair => pair.Value.Formula is not null)
        .ToDictionary(pair => Linearisation.Placeholder(pair.Key), pair => pair.Value.Formula!);

    /// <summary>The formulas of the blocks; null if the budget did not allow them, or they do not hold at these values.</summary>
    public SymbolicGeneration? Symbolic { get; private init; }

    public IReadOnlyList<Remark> Notes { get; private init; } = [];

    /// <summary>Whether the formulas rest on a choice that other values might make otherwise.</summary>
    public bool IsLocal =>
        Dfe.IsOneOfSeveral
        || Balances.Count > 0
        || Frozen.HasChosenBranch
        || Linear.HasChosenBranch
        || Linear.FixedExponents.Count > 0;

    public FullMatrices? FullMatrices => field ??= Symbolic?.Derive();

    /// <summary>R0, or null if some block has no closed form.</summary>
    public Expr? R0 =>
        Symbolic is null || Symbolic.Roots.Contains(null) ? null : Largest(Symbolic.Roots.Select(root => root!.Formula));

    // The rates of growth that must be zero for the formulas to hold.
    private List<Expr> Balances =>
        field ??= [.. Dfe.Balanced.Where(each => Linear.DependsOnSizeOf(each.Members)).Select(each => each.Growth)];

    /// <summary>
    /// Settles the infection-free system, linearises there, and finds the radius in numbers and then in symbols.
    /// </summary>
    /// <exception cref="ModelException">The model has no R0.</exception>
    public static NextGenerationDerivation Of(
        FrozenModel frozen,
        InfectionStructure structure,
        DiseaseFreeStart start,
        long budget
    )
    {
        var dfe = DiseaseFreeSolver.Solve(frozen, structure, start, AnalysisBudget.Field(frozen.ValueOf));
        var field = AnalysisBudget.Field(formula => frozen.Numeric(formula).Evaluate(dfe.ValuesByPlaceholder));
        var linear = new Linearisation(frozen, structure, dfe, field);
        var numeric = new NumericGeneration(linear);
        var inNumbers = new NextGenerationDerivation(frozen, dfe, linear, numeric, SymbolicGeneration.Blocks(linear, numeric));
        return inNumbers.WithFormulas(new FunctionField(new WorkBudget(budget), inNumbers.ValueOf));
    }

    public static Expr Largest(IEnumerable<Expr> numbers) =>
        numbers.ToImmutableArray() is { IsEmpty: false } all ? Expr.Apply(Function.Max, all) : Expr.Zero;

    public double ValueOf(Expr formula) => Frozen.Numeric(formula).Evaluate(Dfe.ValuesByPlaceholder);

    /// <summary>The formula over the parameters alone, or null if it needs a level that has no closed form.</summary>
    public Expr? Unabbreviated(Expr? formula) =>
        formula?.Substitute(placeholderFormulas) is { Rank: Ranks.Parameter } full ? full : null;

    private NextGenerationDerivation WithFormulas(FunctionField field)
    {
        var symbolic = SymbolicGeneration.Shortest(Linear, Numeric, Blocks, field);
        var whyNone = symbolic switch
        {
            null => new Remark($"A formula for R0 would take more algebra than the budget allows, so only its value is given."),
            _ when !AgreesWithTheNumbers(symbolic) => new Remark(
                $"The formula found for R0 does not hold at these values, so only the numeric spectral radius is given."
            ),
            _ => null,
        };
        return this with
        {
            Symbolic = whyNone is null ? symbolic : null,
            Notes = [.. Provisos().Append(whyNone).OfType<Remark>()],
        };
    }

    private bool AgreesWithTheNumbers(SymbolicGeneration symbolic) =>
        symbolic
            .Roots.Zip(Blocks, (root, block) => (root, expected: Spectrum.Radius(Numeric.Block(block))))
            .All(each =>
                each.root is null
                || Math.Abs(ValueOf(each.root.Formula) - each.expected) <= Agreement * Math.Max(each.expected, 1e-3)
            );

    private IEnumerable<Remark?> Provisos() =>
        [
            .. Linear.FixedExponents.Select(exponent => new Remark(
                $"The formulas are for {exponent} = {Frozen.Numeric(exponent)}.",
                $"As an exponent of the infected passes 1, R0 jumps from 0 to having no value."
            )),
            .. Balances.Select(growth => new Remark($"The formulas are for {Relation.Equal(growth, Expr.Zero)}.")),
            Blocks.Count == 0
                ? new Remark($"At the disease-free equilibrium no case leads on to further cases, so R0 is 0.")
                : null,
        ];
}
