using System.Numerics;

namespace EpiLang.Analysis;

/// <summary>How trajectories behave near an equilibrium, by its eigenvalues.</summary>
public enum EquilibriumType
{
    /// <summary>All are real, and of one sign.</summary>
    Node,

    /// <summary>Their real parts have one sign, and some are complex.</summary>
    Spiral,

    /// <summary>Their real parts have both signs.</summary>
    Saddle,

    /// <summary>
    /// One has real part zero without a conservation law or a continuum to account for it, so they do not decide.
    /// </summary>
    NonHyperbolic,
}

/// <summary>An eigenvalue and its eigenvector, whose largest entry is 1.</summary>
/// <param name="Value">The eigenvalue.</param>
/// <param name="Vector">One entry for each variable of the Jacobian.</param>
public sealed record Eigenpair(Complex Value, ImmutableArray<Complex> Vector);

/// <summary>The linear stability of an equilibrium, at the model's values.</summary>
/// <param name="Variables">The compartments, without counters.</param>
/// <param name="Jacobian">The Jacobian there.</param>
/// <param name="Eigenpairs">Its eigenvalues and eigenvectors, the largest real part first.</param>
/// <param name="NeutralCount">How many of the eigenvalues are zero because of a conserved total or a continuum.</param>
/// <param name="IsStable">Whether all the others have a negative real part.</param>
/// <param name="Type">The type.</param>
public sealed record LinearStability(
    ImmutableArray<Symbol> Variables,
    Matrix<double> Jacobian,
    ImmutableArray<Eigenpair> Eigenpairs,
    int NeutralCount,
    bool IsStable,
    EquilibriumType Type
);

/// <summary>An equilibrium, or one point that stands for a continuum of them.</summary>
public sealed record Equilibrium
{
    internal Equilibrium() { }

    /// <summary>Whether anyone is infected there.</summary>
    public required bool IsEndemic { get; init; }

    /// <summary>Every compartment. Both parts of a counter's level are null.</summary>
    public required ImmutableArray<CompartmentLevel> State { get; init; }

    /// <summary>The dimension of the continuum; 0 for an isolated equilibrium.</summary>
    public required int Freedom { get; init; }

    /// <summary>Its stability at the model's values; null if values are missing, or a rate has no derivative there.</summary>
    public required LinearStability? Stability { get; init; }

    /// <summary>The level of every compartment; NaN for a counter.</summary>
    internal double[] Values => [.. State.Select(each => each.Level.Value ?? double.NaN)];

    /// <summary>Whether it is stable, also where only the rightmost eigenvalue is known.</summary>
    internal bool? IsStable => Stability?.IsStable ?? (Rightmost is { } rate ? rate < 0 : null);

    /// <summary>The eigenvalues that are known.</summary>
    internal IEnumerable<Complex> Eigenvalues =>
        Stability?.Eigenpairs.Select(pair => pair.Value) ?? (Rightmost is { } rate ? [rate] : []);

    /// <summary>For a model that is analysed in numbers alone, the rightmost eigenvalue of F - V.</summary>
    internal double? Rightmost { get; init; }

    /// <summary>The special values that its formulas are for.</summary>
    internal IReadOnlyList<Expr> Given { get; init; } = [];

    internal EquilibriumForm? Form { get; init; }

    /// <summary>It takes most of the algebra, and only a report reads it.</summary>
    internal Lazy<CharacteristicPolynomial?>? Characteristic { get; init; }
}
