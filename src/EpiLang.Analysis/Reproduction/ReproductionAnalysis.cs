namespace EpiLang.Analysis;

/// <summary>A result as a formula and as a number.</summary>
/// <param name="Formula">Over the model's parameters, with no abbreviations; null where there is no closed form.</param>
/// <param name="Value">At the model's values; null if a parameter that it needs has none.</param>
public sealed record Result(Expr? Formula, double? Value);

/// <summary>One compartment at an equilibrium.</summary>
/// <param name="Compartment">The compartment.</param>
/// <param name="Level">Its size there. Both parts are null for a counter that never settles.</param>
public sealed record CompartmentLevel(Symbol Compartment, Result Level);

/// <summary>One way in which cases cause cases.</summary>
/// <param name="Via">The compartments that transmit along it, in order.</param>
/// <param name="Contribution">Its term in the sum over routes.</param>
/// <param name="Share">That term as a fraction of the sum.</param>
internal sealed record Route(ImmutableArray<Symbol> Via, Result Contribution, double? Share);

/// <summary>The structure of a block of the next-generation matrix that gives its spectral radius.</summary>
internal enum BlockShape
{
    /// <summary>One entry.</summary>
    OneEntry,

    /// <summary>Rank one: the radius is the trace.</summary>
    RankOne,

    /// <summary>All rows, or all columns, have the same sum, which is the radius.</summary>
    EqualSums,

    /// <summary>Two rows: the quadratic formula.</summary>
    TwoByTwo,

    /// <summary>Rank two: the quadratic formula on the two eigenvalues that are not zero.</summary>
    RankTwo,

    /// <summary>None that gives a formula.</summary>
    General,
}

/// <summary>An irreducible block of the next-generation matrix, such as one strain. R0 is the largest of their numbers.</summary>
/// <param name="Entries">The compartments that its new infections enter.</param>
/// <param name="Number">Its spectral radius.</param>
/// <param name="Shape">The structure of the block, or of its power if <paramref name="Period"/> is above 1.</param>
/// <param name="Period">The generations in one round of transmission: 2 for host and vector.</param>
/// <param name="Routes">The routes whose sum is the number raised to the period; empty if it is no such sum.</param>
/// <param name="Matrix">The block itself.</param>
internal sealed record TransmissionBlock(
    ImmutableArray<Symbol> Entries,
    Result Number,
    BlockShape Shape,
    int Period,
    ImmutableArray<Route> Routes,
    Matrix<Result> Matrix
);

/// <summary>The next-generation analysis of a model.</summary>
public sealed class ReproductionAnalysis
{
    internal ReproductionAnalysis(FrozenModel frozen, InfectionStructure structure, DiseaseFreeState dfe) =>
        (Frozen, Structure, Dfe) = (frozen, structure, dfe);

    /// <summary>The model.</summary>
    public required Model Model { get; init; }

    /// <summary>The infected compartments, in the order of the model and of the rows of F and V.</summary>
    public required ImmutableArray<Symbol> Infected { get; init; }

    /// <summary>The flows that are new infections.</summary>
    public required ImmutableArray<Flow> NewInfections { get; init; }

    /// <summary>Every compartment at the disease-free equilibrium.</summary>
    public required ImmutableArray<CompartmentLevel> DiseaseFree { get; init; }

    /// <summary>The rates of new infection at that equilibrium; null for a model that is analysed in numbers alone.</summary>
    public required Matrix<Result>? F { get; init; }

    /// <summary>The rates of transition at that equilibrium; null where <see cref="F"/> is.</summary>
    public required Matrix<Result>? V { get; init; }

    /// <summary>The spectral radius of F·V⁻¹.</summary>
    public required Result R0 { get; init; }

    /// <summary>The irreducible blocks of F·V⁻¹ that have a cycle; empty where <see cref="F"/> is null.</summary>
    internal ImmutableArray<TransmissionBlock> Blocks { get; init; } = [];

    /// <summary>The rate at which a small outbreak grows: the largest real part of an eigenvalue of F - V.</summary>
    public double? GrowthRate => Growth.Value;

    /// <summary>The choices that were made, and anything else that a reader should know.</summary>
    public ImmutableArray<string> Notes => [.. Remarks.Select(remark => remark.ToString())];

    internal ImmutableArray<Remark> Remarks { get; init; } = [];

    /// <summary>The one of the notes that must stand beside the number, if there is one.</summary>
    internal Remark? Caution { get; init; }

    internal Lazy<double?> Growth { get; init; } = new();

    /// <summary>The model that was analysed. It has placeholder values where <see cref="Model"/> has none.</summary>
    internal FrozenModel Frozen { get; }

    internal InfectionStructure Structure { get; }

    internal DiseaseFreeState Dfe { get; }

    /// <summary>R0 of <see cref="Frozen"/>.</summary>
    internal double Radius { get; init; }

    /// <summary>The stages of the method in symbols; null for a model that is analysed in numbers alone.</summary>
    internal NextGenerationDerivation? Derivation { get; init; }

    /// <summary>
    /// Whether the formulas hold at all values that meet the method's assumptions, and not just at special ones.
    /// </summary>
    internal bool IsGeneral => Derivation is { IsLocal: false } && Frozen.Substitutions.Count == 0;

    /// <summary>1 or -1 if R0 is above or below 1, and 0 at the threshold; null if it has no value.</summary>
    internal int? SideOfThreshold => R0.Value is { } r0 ? (Math.Abs(r0 - 1) <= 1e-12 ? 0 : Math.Sign(r0 - 1)) : null;

    /// <summary>The method for many compartments, where it serves: it needs no algebra at other values.</summary>
    internal Lazy<SparseNextGeneration?> Sparse { get; init; } = new(() => null);

    /// <summary>Whether a block's number is R0 at these values.</summary>
    internal bool IsLargest(TransmissionBlock block) =>
        R0.Value is { } r0 && block.Number.Value is { } number && Vectors.AreClose(number, r0, 1e-12);

    /// <summary>Whether the formulas stay true as one parameter moves.</summary>
    internal bool HoldsAlong(Symbol parameter) => Derivation is { IsLocal: false } && !IsPinned(parameter);

    /// <summary>Whether moving a parameter would break an equation that the analysis took to hold, such as <c>p = 1</c>.</summary>
    internal bool IsPinned(Symbol parameter) =>
        Frozen.Substitutions.Any(each =>
            Sensitivity.InTermsOf(Model, each.Parameter - each.Value, parameter).DependsOn(parameter)
        );

    /// <summary>R0 at other values, without the search for a formula; NaN if there is none. Any thread may call it.</summary>
    internal double R0With(IReadOnlyList<Setting> settings)
    {
        // A large model lacks the flows whose rates are 0, and another start may hold other populations.
        var keepsStructure = settings.All(each =>
            !each.Target.HasCompartment() && Model.Values.ValueOf(each.Target) != 0 && !IsPinned(each.Target)
        );
        return keepsStructure && Sparse.Value is { } sparse
            ? sparse.RadiusAt(Frozen.Model.Values.With(settings))
            : NextGeneration.Numerically(Model, settings)?.R0.Value ?? double.NaN;
    }
}

/// <summary>V⁻¹ and F·V⁻¹ in full.</summary>
internal sealed record FullMatrices(Matrix<Expr> InverseOfV, Matrix<Expr> NextGeneration);
