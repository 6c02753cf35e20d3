namespace EpiLang.Analysis;

/// <summary>An equilibrium at one value of the parameter.</summary>
/// <param name="Parameter">The value.</param>
/// <param name="State">Each variable of the diagram.</param>
/// <param name="IsStable">Whether it is stable.</param>
public sealed record BranchPoint(double Parameter, ImmutableArray<double> State, bool IsStable)
{
    /// <summary>Whether no eigenvalue grows but some lie on the imaginary axis, as at a centre. It is then not called stable.</summary>
    public bool IsUndecided { get; init; }

    internal bool HasStabilityOf(BranchPoint other) => IsStable == other.IsStable && IsUndecided == other.IsUndecided;
}

/// <summary>A curve of equilibria.</summary>
/// <param name="IsEndemic">Whether anyone is infected on it.</param>
/// <param name="Points">Points along it, in order. The parameter turns back at a fold.</param>
public sealed record Branch(bool IsEndemic, ImmutableArray<BranchPoint> Points);

/// <summary>The ways in which a branch changes its nature.</summary>
public enum BifurcationKind
{
    /// <summary>Another branch crosses it, as at R0 = 1.</summary>
    Transcritical,

    /// <summary>It turns back, so that two equilibria meet and vanish.</summary>
    Fold,

    /// <summary>A pair of complex eigenvalues crosses the imaginary axis, and oscillations begin or end.</summary>
    Hopf,
}

/// <summary>A point at which a branch changes its nature.</summary>
/// <param name="Kind">How.</param>
/// <param name="Branch">The position of the branch in the diagram.</param>
/// <param name="Point">Where.</param>
/// <param name="R0">R0 there.</param>
/// <param name="Period">At a Hopf point, the period of the smallest oscillations.</param>
public sealed record SpecialPoint(BifurcationKind Kind, int Branch, BranchPoint Point, double? R0, double? Period);

/// <summary>The equilibria of a model along one parameter.</summary>
/// <param name="Model">The model.</param>
/// <param name="Parameter">The parameter.</param>
/// <param name="From">Its least value.</param>
/// <param name="To">Its greatest.</param>
/// <param name="Variables">The compartments, without counters.</param>
/// <param name="Branches">The branches.</param>
/// <param name="SpecialPoints">The bifurcations, in ascending order of the parameter.</param>
public sealed record BifurcationDiagram(
    Model Model,
    Symbol Parameter,
    double From,
    double To,
    ImmutableArray<Symbol> Variables,
    ImmutableArray<Branch> Branches,
    ImmutableArray<SpecialPoint> SpecialPoints
);
