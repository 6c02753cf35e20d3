namespace EpiLang.Analysis;

/// <summary>
/// The whole analysis of a modelling paper: positivity, R0, equilibria, stability, sensitivity and the bifurcation.
/// </summary>
/// <remarks>
/// Each part is worked out when it is first asked for. <see cref="Of"/> asks for all, so its result is immutable.
/// </remarks>
public sealed class ModelAnalysis
{
    private const int MostProbes = 40;

    private readonly Lazy<(ReproductionAnalysis? Found, ImmutableArray<Diagnostic> WhyNot)> reproduction;
    private readonly Lazy<ImmutableArray<Expr>> conserved;
    private readonly Lazy<RegionAnalysis> region;
    private readonly Lazy<EquilibriumSearch> search;
    private readonly Lazy<EquilibriumList> equilibria;
    private readonly Lazy<Dictionary<Equilibrium, Finding?>> existence;
    private readonly Lazy<ImmutableArray<SensitivityIndex>> sensitivity;
    private readonly Lazy<TranscriticalBifurcation?> bifurcation;
    private readonly Lazy<FinalSize?> finalSize;
    private readonly Lazy<ImmutableArray<Finding>> findings;
    private readonly Lazy<Referee> referee;

    /// <param name="model">The model.</param>
    /// <param name="withFormulas">Whether to seek formulas, which takes most of the time.</param>
    /// <param name="referee">Checks the findings; by default, against the model's own equations.</param>
    internal ModelAnalysis(Model model, bool withFormulas = true, Referee? referee = null)
    {
        (Model, Domain) = (model, new ParameterDomain(model));
        HasValues = NextGeneration.MissingValues(model).IsEmpty;
        this.referee = new(() => referee ?? new Referee(new FrozenModel(HasValues ? model : Search.General.Model, [])));
        reproduction = Part(() => FindReproduction(withFormulas ? NextGeneration.BudgetFor(model) : 0));
        conserved = Part(() => model.IsLarge ? [] : ConservationLaws.Of(model));
        region = Part(() => RegionAnalysis.Of(model, Domain, Referee, HasValues));
        search = Part(SearchEquilibria);
        equilibria = Part(() =>
            model.IsLarge ? EquilibriumList.DiseaseFreeOnly(RequireReproduction()) : EquilibriumList.Of(this, withFormulas)
        );
        existence = Part(() => Equilibria.ToDictionary(each => each, new ThresholdFindings(this).Existence));
        sensitivity = Part(() => Reproduction is null ? [] : Analysis.Sensitivity.Of(Reproduction));
        bifurcation = Part(() => IsDerivedAtValues ? CentreManifold.Of(Reproduction!, Search) : null);
        finalSize = Part(() => IsDerivedAtValues ? FinalSize.Of(Reproduction!) : null);
        findings = Part(GatherFindings);
    }

    /// <summary>The model.</summary>
    public Model Model { get; }

    /// <summary>The conclusions, each with its status. Each has been checked against the numeric equations.</summary>
    public ImmutableArray<Finding> Findings => findings.Value;

    /// <summary>R0 and what it is found from; null if the model has none.</summary>
    public ReproductionAnalysis? Reproduction => reproduction.Value.Found;

    /// <summary>Why <see cref="Reproduction"/> is null, if it is.</summary>
    public ImmutableArray<Diagnostic> WhyNoR0 => reproduction.Value.WhyNot;

    /// <summary>A basis of the weighted totals that never change.</summary>
    public ImmutableArray<Expr> Conserved => conserved.Value;

    /// <summary>
    /// The non-negative equilibria that have the initial values' conserved totals, the disease-free ones first.
    /// </summary>
    public ImmutableArray<Equilibrium> Equilibria => equilibria.Value.All;

    /// <summary>Whether exact elimination showed that there are no others.</summary>
    public bool EquilibriaAreComplete => equilibria.Value.IsComplete;

    /// <summary>The sensitivity indices of R0, the largest in size first.</summary>
    public ImmutableArray<SensitivityIndex> Sensitivity => sensitivity.Value;

    /// <summary>The bifurcation at R0 = 1; null where the centre-manifold theorem does not apply.</summary>
    public TranscriticalBifurcation? Bifurcation => bifurcation.Value;

    /// <summary>The outcome of a closed epidemic; null for any other model.</summary>
    public FinalSize? FinalSize => finalSize.Value;

    /// <summary>The share of transmission that must be blocked to bring R0 to 1; null unless R0 is above 1.</summary>
    public double? HerdImmunity => Reproduction?.R0.Value is > 1 and var r0 ? 1 - 1 / r0 : null;

    /// <summary>The time in which a small outbreak doubles; null unless it grows.</summary>
    public double? DoublingTime => Reproduction?.GrowthRate is > 0 and var rate ? Math.Log(2) / rate : null;

    internal bool HasValues { get; }

    internal ParameterDomain Domain { get; }

    internal Referee Referee => referee.Value;

    /// <summary>Positivity and bounds. A large model has none.</summary>
    internal RegionAnalysis Region => region.Value;

    /// <summary>The findings on the equilibria alone.</summary>
    internal ImmutableArray<Finding> EquilibriumFindings => equilibria.Value.Findings;

    /// <summary>The bounds that are proved.</summary>
    internal IEnumerable<PopulationBound> Bounds => Model.IsLarge ? [] : Region.Bounds.Where(bound => bound.Bound is not null);

    /// <summary>The equilibria in numbers, at placeholder values if the model lacks some.</summary>
    /// <exception cref="ModelException">The model is large.</exception>
    internal EquilibriumSearch Search => search.Value;

    /// <summary>
    /// Whether formulas for equilibria hold beyond these values. They do not if the values chose a branch or a total.
    /// </summary>
    internal bool HasGeneralEquilibria =>
        !Domain.SwitchesOnState && !Search.General.HasChosenBranch && !Search.System.ConservesByValues;

    /// <summary>What a reader should know beside the results: the choices that were made, and what was withdrawn.</summary>
    internal IEnumerable<Remark> Notes =>
        [
            .. Reproduction?.Remarks ?? [],
            .. Equilibria
                .Where(each => each.Given.Count > 0)
                .Take(1)
                .Select(each => new Remark($"The formulas of the equilibria are for {each.Given.Select(Relation.Of).ToList()}.")),
            .. Findings.Where(finding => finding.IsWithdrawn).Select(finding => finding.Remark),
        ];

    private bool IsDerivedAtValues => HasValues && Reproduction?.Derivation is not null;

    /// <summary>
    /// Analyses a model as it stands at the start of its span. Without values it gives the formulas alone. For one with more
    /// than 64 compartments in strata, or 150 in all, it gives R0, its sensitivity and the disease-free equilibrium, in numbers.
    /// </summary>
    /// <exception cref="ModelException">The rates are too intricate to analyse.</exception>
    public static ModelAnalysis Of(Model model)
    {
        var analysis = new ModelAnalysis(model);
        _ = (analysis.Findings, analysis.Conserved, analysis.Sensitivity);
        return analysis;
    }

    /// <summary>The analysis with no search for formulas, for where that would take too long.</summary>
    /// <exception cref="ModelException">A value is missing.</exception>
    internal static ModelAnalysis InNumbers(Model model)
    {
        var analysis = new ModelAnalysis(model, withFormulas: false);
        analysis.RequireValues();
        return analysis;
    }

    /// <exception cref="ModelException">The model has no R0.</exception>
    internal ReproductionAnalysis RequireReproduction() => Reproduction ?? throw new ModelException(WhyNoR0);

    /// <exception cref="ModelException">A value is missing.</exception>
    internal void RequireValues() =>
        Model.RequireValues(NextGeneration.MissingValues(Model).Select(parameter => parameter.Symbol));

    /// <inheritdoc cref="ThresholdFindings.Existence"/>
    internal Finding? ExistenceOf(Equilibrium equilibrium) => existence.Value[equilibrium];

    private static Lazy<T> Part<T>(Func<T> workOut) => new(() => AnalysisErrors.Budgeted(workOut));

    private (ReproductionAnalysis?, ImmutableArray<Diagnostic>) FindReproduction(long budget)
    {
        try
        {
            return (NextGeneration.Analyze(Model, budget, HasValues ? Referee : null), []);
        }
        catch (ModelException exception)
        {
            return (null, exception.Diagnostics);
        }
    }

    // Closed forms are found from a known equilibrium, so placeholder values are sought under which there is an endemic one.
    private EquilibriumSearch SearchEquilibria()
    {
        if (Model.IsLarge)
        {
            throw AnalysisErrors.TooManyCompartments(Model, "the endemic equilibria");
        }

        if (HasValues)
        {
            return new EquilibriumSearch(Model, Reproduction);
        }

        var probes = Enumerable
            .Range(0, MostProbes)
            .Select(seed => NextGeneration.Numerically(PlaceholderValues.Fill(Model, seed), []));
        var chosen = probes.FirstOrDefault(probe => probe?.R0.Value > 1) ?? probes.FirstOrDefault(probe => probe is not null);
        return new EquilibriumSearch(chosen?.Model ?? PlaceholderValues.Fill(Model, 0), chosen);
    }

    private ImmutableArray<Finding> GatherFindings()
    {
        // Events that move people can break any bound.
        var hasRegion = !Model.IsLarge && Model.Structure.MovedByEvents.Count == 0;
        var threshold = new ThresholdFindings(this);
        Finding?[] all =
        [
            threshold.Formula(),
            .. hasRegion ? new[] { Region.NonNegative, Region.Invariant } : [],
            threshold.Stability(),
            .. Equilibria.Where(each => each.IsEndemic).Select(ExistenceOf),
            OutbreakFindings.Value(this),
            .. EquilibriumFindings,
            .. HasValues ? OutbreakFindings.Course(this) : [],
        ];
        return [.. all.OfType<Finding>()];
    }
}
