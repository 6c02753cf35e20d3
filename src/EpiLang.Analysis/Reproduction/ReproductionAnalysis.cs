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
    internal ReproductionAnalysis() { }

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

    /// <summary>The stages of the method. It is there unless <see cref="Large"/> is.</summary>
    internal NextGenerationDerivation Derivation { get; init; } = null!;

    internal LargeModel? Large { get; init; }

    /// <inheritdoc cref="LargeModel.Beside"/>
    internal LargeModel? Quick => field ??= Large ?? LargeModel.Beside(this);
}

/// <summary>V⁻¹ and F·V⁻¹ in full.</summary>
internal sealed record FullMatrices(Matrix<Expr> InverseOfV, Matrix<Expr> NextGeneration);
