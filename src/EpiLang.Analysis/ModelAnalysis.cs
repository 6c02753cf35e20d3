namespace EpiLang.Analysis;

/// <summary>
/// The whole analysis of a modelling paper: positivity, R0, equilibria, stability, sensitivity and the bifurcation.
/// </summary>
public sealed class ModelAnalysis
{
    private const int MostProbes = 40;

    private readonly FunctionField field;

    private ModelAnalysis(Model model)
    {
        Model = model;
        try
        {
            Reproduction = NextGeneration.Analyze(model);
        }
        catch (ModelException exception)
        {
            WhyNoR0 = exception.Diagnostics;
        }

        Sensitivity = Reproduction is null ? [] : Analysis.Sensitivity.Of(Reproduction);
        field = new FunctionField(
            new WorkBudget(2 * AnalysisBudget.Operations),
            Reproduction?.Derivation is { } derivation ? derivation.ValueOf : model.Values.ValueOf
        );
        if (model.IsLarge)
        {
            Equilibria = [DiseaseFreeInNumbers(Reproduction ?? throw new ModelException(WhyNoR0))];
            return;
        }

        Prover = new Prover(model, NamedNumber.AllOf(Reproduction), field);
        Positivity = [.. model.State.Select(compartment => Analysis.Positivity.Of(model, compartment))];
        Conserved =
        [
            .. ConservationLaws
                .Of(model.State, [.. model.Derivatives.Select(model.Expand)], field)
                .Where(total => total.Symbols.All(symbol => symbol.Rank != Ranks.Time)),
        ];
        Bounds = [.. new InvariantRegion(model, field, Prover).Find()];

        var points = HasValues ? new EquilibriumSearch(model, Reproduction?.Derivation) : AtPlaceholderValues(model);
        Equilibria =
        [
            .. points
                .All.Select(point => Describe(points, point))
                .Where(found => HasValues || found.Form is not null || !found.IsEndemic),
        ];
        EquilibriaAreComplete = points.IsComplete && HasValues;
        if (Reproduction is not null && HasValues)
        {
            var diseaseFree = points.All.Find(points.IsTheDiseaseFreeOne);
            Bifurcation = diseaseFree is { Freedom: 0 }
                ? CentreManifold.Of(Reproduction, points.System, diseaseFree.State)
                : null;
            FinalSize = FinalSize.Of(Reproduction);
        }
    }

    /// <summary>The model.</summary>
    public Model Model { get; }

    /// <summary>R0 and what it is found from; null if the model has none.</summary>
    public ReproductionAnalysis? Reproduction { get; }

    /// <summary>Why <see cref="Reproduction"/> is null, if it is.</summary>
    public ImmutableArray<Diagnostic> WhyNoR0 { get; } = [];

    /// <summary>For each compartment, why it stays non-negative.</summary>
    internal ImmutableArray<Positivity> Positivity { get; } = [];

    /// <summary>A basis of the weighted totals that never change.</summary>
    public ImmutableArray<Expr> Conserved { get; } = [];

    /// <summary>The invariant region: a bound for each population.</summary>
    internal ImmutableArray<PopulationBound> Bounds { get; } = [];

    /// <summary>
    /// The non-negative equilibria that have the initial values' conserved totals, the disease-free ones first.
    /// </summary>
    public ImmutableArray<Equilibrium> Equilibria { get; }

    /// <summary>Whether exact elimination showed that there are no others.</summary>
    public bool EquilibriaAreComplete { get; }

    /// <summary>The sensitivity indices of R0, the largest in size first.</summary>
    public ImmutableArray<SensitivityIndex> Sensitivity { get; }

    /// <summary>The bifurcation at R0 = 1; null where the centre-manifold theorem does not apply.</summary>
    public TranscriticalBifurcation? Bifurcation { get; }

    /// <summary>The outcome of a closed epidemic; null for any other model.</summary>
    public FinalSize? FinalSize { get; }

    /// <summary>The share of transmission that must be blocked to bring R0 to 1; null unless R0 is above 1.</summary>
    public double? HerdImmunity => Reproduction?.R0.Value is > 1 and var r0 ? 1 - 1 / r0 : null;

    /// <summary>The time in which a small outbreak doubles; null unless it grows.</summary>
    public double? DoublingTime => Reproduction?.GrowthRate is > 0 and var rate ? Math.Log(2) / rate : null;

    internal Prover Prover { get; } = null!;

    internal bool HasValues => NextGeneration.MissingValues(Model).IsEmpty;

    /// <summary>
    /// Analyses a model as it stands at the start of its span. Without values it gives the formulas alone. For one that is
    /// with more than 64 compartments in strata, or 150 in all, it gives R0, its sensitivity and the disease-free equilibrium, in numbers.
    /// </summary>
    /// <exception cref="ModelException">The rates are too intricate to analyse.</exception>
    public static ModelAnalysis Of(Model model)
    {
        try
        {
            return new ModelAnalysis(model);
        }
        catch (BudgetExceededException)
        {
            throw AnalysisErrors.TooLarge();
        }
    }

    private static Equilibrium DiseaseFreeInNumbers(ReproductionAnalysis reproduction) =>
        new()
        {
            IsEndemic = false,
            State = reproduction.DiseaseFree,
            Freedom = 0,
            Stability = null,
        };

    // Closed forms are found from a known equilibrium, so stand-in values are sought under which there is an endemic one.
    private static EquilibriumSearch AtPlaceholderValues(Model model)
    {
        var probes = Enumerable.Range(0, MostProbes).Select(seed => NextGeneration.Numerically(PlaceholderValues.Fill(model, seed), []));
        var chosen = probes.FirstOrDefault(probe => probe?.R0.Value > 1) ?? probes.FirstOrDefault(probe => probe is not null);
        return new EquilibriumSearch(chosen?.Model ?? PlaceholderValues.Fill(model, 0), chosen?.Derivation);
    }

    private Equilibrium Describe(EquilibriumSearch points, EquilibriumPoint point)
    {
        var (system, derivation) = (points.System, Reproduction?.Derivation);
        var isTheDfe = points.IsTheDiseaseFreeOne(point) && derivation is not null;
        List<Symbol> transmitters =
        [
            .. derivation?.Structure.NewInfections.SelectMany(flow => flow.Drivers).Where(derivation.Structure.Infected.Contains) ?? [],
        ];
        var form = isTheDfe ? null : EquilibriumForm.Of(system, point, transmitters, field, Prover);
        var formulas = isTheDfe
            ? derivation!
                .Dfe.Levels.Where(pair => pair.Value.Formula is not null)
                .ToDictionary(pair => pair.Key, pair => pair.Value.Formula!)
            : form?.Full;
        var stability = Linearised.At(system, point);
        return new Equilibrium
        {
            IsEndemic = points.IsEndemic(point),
            State = [.. Model.State.Select(compartment => new CompartmentLevel(compartment, LevelOf(compartment)))],
            Freedom = point.Freedom,
            Stability = HasValues ? stability : null,
            Form = form,
            Characteristic = stability is null ? null : new CharacteristicPolynomial(system, point, formulas, field, Prover),
        };

        Result LevelOf(Symbol compartment) =>
            point.State[compartment.Index()] switch
            {
                _ when !system.Variables.Contains(compartment) => new Result(null, null),
                var value => new Result(
                    formulas?.GetValueOrDefault(compartment) ?? (value == 0 ? Expr.Zero : null),
                    HasValues ? value : null
                ),
            };
    }
}
