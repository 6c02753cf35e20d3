namespace EpiLang.Analysis;

/// <summary>
/// The passes from a frozen model to its R0: what is infected, where the infection-free system starts, and then the
/// next-generation method, in symbols or, for a large model, in numbers alone.
/// </summary>
internal static class ReproductionPipeline
{
    /// <param name="model">The model as it was asked about, which may lack values.</param>
    /// <param name="frozen">The same with a value for every parameter.</param>
    /// <param name="budget">The operations that the search for a formula may take.</param>
    /// <exception cref="ModelException">The model has no R0.</exception>
    public static ReproductionAnalysis Run(Model model, FrozenModel frozen, long budget)
    {
        var structure = InfectionStructure.Of(frozen);
        var start = DiseaseFreeStart.Of(frozen, structure);
        var sparse = new SparseNextGeneration(model, structure, start);
        var outcome = model.IsLarge
            ? InNumbers(frozen, sparse)
            : InSymbols(model, NextGenerationDerivation.Of(frozen, structure, start, budget));
        var caution = outcome.Dfe.Emptied.Count == 0 ? null : AnalysisErrors.Emptied(outcome.Dfe.Emptied);
        return new ReproductionAnalysis(frozen, structure, outcome.Dfe)
        {
            Model = model,
            Infected = structure.InfectedInOrder,
            NewInfections = [.. structure.NewInfections.Select(flow => flow.Written)],
            DiseaseFree = [.. outcome.Dfe.Levels.Select(pair => new CompartmentLevel(pair.Key, outcome.ResultOf(pair.Value)))],
            F = outcome.Conclusions?.F,
            V = outcome.Conclusions?.V,
            R0 = outcome.Conclusions?.R0 ?? new Result(null, outcome.Radius),
            Radius = outcome.Radius,
            Blocks = outcome.Conclusions?.Blocks ?? [],
            Growth = outcome.Growth,
            Derivation = outcome.Derivation,
            Sparse = new(() => model.IsLarge || (model.IsWide && Reproduces(sparse, frozen, outcome.Radius)) ? sparse : null),
            Caution = caution,
            Remarks =
            [
                .. Notes(frozen, structure, outcome).Prepend(caution).OfType<Remark>().DistinctBy(note => note.ToString()),
            ],
        };
    }

    private static Outcome InSymbols(Model model, NextGenerationDerivation derivation)
    {
        var conclusions = new Conclusions(model, derivation);
        return new Outcome(derivation.Dfe, derivation.Numeric.R0, new(() => conclusions.GrowthRate), derivation, conclusions);
    }

    private static Outcome InNumbers(FrozenModel frozen, SparseNextGeneration sparse)
    {
        var (dfe, matrices) = sparse.Linearise(frozen);
        return new Outcome(
            dfe,
            matrices.Radius() is >= 0 and var radius ? radius : throw AnalysisErrors.NoConvergence(),
            new(() => matrices.GrowthRate() is var rate && double.IsFinite(rate) ? rate : null)
        );
    }

    private static bool Reproduces(SparseNextGeneration sparse, FrozenModel frozen, double radius) =>
        radius > 0 && Vectors.AreClose(sparse.RadiusAt(frozen.Model.Values), radius, 1e-9);

    private static IEnumerable<Remark?> Notes(FrozenModel frozen, InfectionStructure structure, Outcome outcome)
    {
        // What the model itself defines needs no mention.
        var relations = frozen.Model.Values.Relations;
        var special = frozen
            .Substitutions.Where(each => each.Value.IsZero || !relations.ContainsKey(each.Parameter))
            .Select(each => Relation.Of(each.Equation))
            .ToList();
        return
        [
            .. NextGeneration.TimeNote(frozen.Model),
            NoteOnSizes(frozen.Model),
            special.Count > 0 && outcome.Derivation is not null ? new Remark($"The formulas are for {special}.") : null,
            .. structure.Notes,
            NoteOnBirths(frozen, structure),
            outcome.Derivation is null
                ? new Remark($"With {frozen.State.Length} compartments, the model is analysed in numbers and not in formulas.")
                : null,
            .. outcome.Dfe.Notes,
            .. outcome.Derivation?.Notes ?? [],
        ];
    }

    private static Remark? NoteOnSizes(Model model) =>
        Relation.Values(model.Structure.Sizes.Symbols, size => model.Values.ValueOf(size)) is [_, ..] sizes
            ? new Remark($"The size of the model is held at {sizes}. It is a number in formulas, and has no sensitivity index.")
            : null;

    // Equations do not say whether a gain in proportion to the infected is a birth or a smaller loss. The threshold is the same.
    private static Remark? NoteOnBirths(FrozenModel frozen, InfectionStructure structure)
    {
        var recovered = frozen.Model.IsLarge ? [] : frozen.Model.Flat.Recovered;
        bool IsBirth(FrozenFlow flow) =>
            flow.Source is null
            && recovered.Contains(flow.Written)
            && structure.Network.PopulationOf(flow.Target!).Intersect(flow.Drivers).Any(flow.RunsOn);

        // A term such as α*i^2 adds nothing to F.
        var inF = structure.NewInfections.FindAll(flow =>
            !(flow.Rate.Compartments().All(structure.Infected.Contains) && flow.IsOfSecondOrder)
        );
        var births = inF.FindAll(IsBirth).ConvertAll(flow => flow.Rate);
        return births.Count == 0 || births.Count == inF.Count
            ? null
            : new Remark(
                $"The equations are read with {births} as new infections, as infected births are.",
                $"Counted as transitions, they give another R0 with the same threshold; for that, write the flows and mark them `as transition`."
            );
    }

    private sealed record Outcome(
        DiseaseFreeState Dfe,
        double Radius,
        Lazy<double?> Growth,
        NextGenerationDerivation? Derivation = null,
        Conclusions? Conclusions = null
    )
    {
        public Result ResultOf(Level level) =>
            Conclusions?.ResultOf(level.Formula, level.Value)
            ?? new Result(level.Formula, double.IsNaN(level.Value) ? null : level.Value);
    }
}
