namespace EpiLang.Analysis;

/// <summary>
/// Every stage of the next-generation method for one snapshot. Its formulas may hold placeholders such as <c>S°</c>, which
/// reports show with their definitions and <see cref="Unabbreviated"/> writes out.
/// </summary>
internal sealed class NextGenerationDerivation
{
    private const double Agreement = 1e-7;

    private readonly Dictionary<Symbol, Expr> placeholderFormulas = [];
    private readonly Dictionary<Symbol, double> placeholderValues = [];
    private readonly Lazy<FullMatrices?> fullMatrices;
    private readonly List<Expr> balances;

    /// <exception cref="ModelException">The model has no R0.</exception>
    public NextGenerationDerivation(FrozenModel frozen, long budget)
    {
        Frozen = frozen;
        var field = new FunctionField(new WorkBudget(AnalysisBudget.Operations), ValueOf);
        Structure = InfectionStructure.Of(frozen, field.Budget, Notes);
        Dfe = new DiseaseFreeState(frozen, Structure, field, Notes);
        foreach (var (compartment, level) in Dfe.Levels)
        {
            var placeholder = Linearisation.Placeholder(compartment);
            (placeholderValues[placeholder], placeholderFormulas[placeholder]) = (level.Value, level.Formula ?? placeholder);
        }

        Linear = new Linearisation(frozen, Structure, Dfe, field);
        Notes.AddRange(
            Linear.FixedExponents.Select(exponent => new Remark(
                $"The formulas are for {exponent} = {frozen.Numeric(exponent)}.",
                $"As an exponent of the infected passes 1, R0 jumps from 0 to having no value."
            ))
        );
        balances = Dfe.Balanced.FindAll(each => Linear.DependsOnSizeOf(each.Members)).ConvertAll(each => each.Growth);
        Notes.AddRange(
            balances
                .Select(growth => new Remark($"{growth} = {Expr.Zero}"))
                .Select(balance => new Remark($"The formulas are for {balance}."))
        );
        Numeric = new NumericGeneration(Linear);
        Blocks = SymbolicGeneration.Blocks(Linear, Numeric);
        Symbolic = Checked(
            SymbolicGeneration.Shortest(Linear, Numeric, Blocks, new FunctionField(new WorkBudget(budget), ValueOf))
        );
        fullMatrices = new(() => Symbolic?.Derive());
    }

    public FrozenModel Frozen { get; }

    public InfectionStructure Structure { get; }

    public DiseaseFreeState Dfe { get; }

    public Linearisation Linear { get; }

    public NumericGeneration Numeric { get; }

    /// <summary>The irreducible blocks, by positions among the entries.</summary>
    public List<int[]> Blocks { get; }

    public SymbolicGeneration? Symbolic { get; }

    public List<Remark> Notes { get; } = [];

    /// <summary>Whether the formulas rest on a choice that other values might make otherwise.</summary>
    public bool IsLocal =>
        Dfe.IsOneOfSeveral
        || balances.Count > 0
        || Frozen.HasChosenBranch
        || Linear.HasChosenBranch
        || Linear.FixedExponents.Count > 0;

    /// <summary>Whether the formulas stay true as one parameter moves. They do not if they took it to be 0, or wrote it out.</summary>
    public bool HoldsAlong(Symbol parameter) =>
        !IsLocal
        && !Frozen.Zeros.Any(zero => Sensitivity.InTermsOf(Frozen.Model, zero, parameter).DependsOn(parameter))
        && !(Frozen.UsesDefinitions && Frozen.Model.Values.Relations.ContainsKey(parameter));

    public FullMatrices? FullMatrices => fullMatrices.Value;

    /// <summary>R0, or null if some block has no closed form.</summary>
    public Expr? R0 =>
        Symbolic is null || Symbolic.Roots.Contains(null) ? null : Largest(Symbolic.Roots.Select(root => root!.Formula));

    public static Expr Largest(IEnumerable<Expr> numbers) =>
        numbers.ToImmutableArray() is { IsEmpty: false } all ? Expr.Apply(Function.Max, all) : Expr.Zero;

    public double ValueOf(Expr formula) => Frozen.Numeric(formula).Evaluate(placeholderValues);

    /// <summary>The formula over the parameters alone, or null if it needs a level that has no closed form.</summary>
    public Expr? Unabbreviated(Expr? formula) =>
        formula?.Substitute(placeholderFormulas) is { Rank: Ranks.Parameter } full ? full : null;

    private SymbolicGeneration? Checked(SymbolicGeneration? symbolic)
    {
        if (symbolic is null)
        {
            Notes.Add(
                new Remark($"A formula for R0 would take more algebra than the budget allows, so only its value is given.")
            );
            return null;
        }

        for (var i = 0; i < Blocks.Count; i++)
        {
            var expected = Spectrum.Radius(Numeric.Block(Blocks[i]));
            if (
                symbolic.Roots[i] is { } root
                && !(Math.Abs(ValueOf(root.Formula) - expected) <= Agreement * Math.Max(expected, 1e-3))
            )
            {
                Notes.Add(
                    new Remark(
                        $"The formula found for R0 does not hold at these values, so only the numeric spectral radius is given."
                    )
                );
                return null;
            }
        }

        return symbolic;
    }
}
