namespace EpiLang.Analysis;

/// <summary>How well a claim is established.</summary>
public enum FindingStatus
{
    /// <summary>It holds for all positive parameters that meet its assumptions, which the model's values do.</summary>
    Proved,

    /// <summary>It holds at the model's values.</summary>
    Computed,

    /// <summary>It is false at the model's values.</summary>
    Disproved,

    /// <summary>It could not be decided, or was withdrawn because the equations contradict it.</summary>
    Unknown,
}

/// <summary>One conclusion of an analysis.</summary>
public sealed class Finding
{
    internal Finding(string claim, FindingStatus status, Remark statement) =>
        (Claim, Status, Statement) = (claim, status, statement);

    /// <summary>What it is about, such as <c>positivity</c>. These names stay the same from release to release.</summary>
    public string Claim { get; }

    /// <summary>How well it is established.</summary>
    public FindingStatus Status { get; }

    /// <summary>The conditions on the parameters, beyond their being positive, under which a proof holds.</summary>
    public ImmutableArray<Expr> Assumptions { get; private init; } = [];

    /// <summary>The conclusion and its assumptions, in English.</summary>
    public string Text => Remark.ToString();

    /// <summary>The same, for a report to typeset and translate.</summary>
    internal Remark Remark =>
        Assumptions.IsEmpty ? Statement : new Remark($"{Statement}", $"{Analysis.Assumptions.Note(Assumptions)}");

    internal bool IsWithdrawn { get; private init; }

    /// <summary>Whether its formulas are too long for a summary.</summary>
    internal bool IsLong { get; private init; }

    private Remark Statement { get; }

    /// <inheritdoc cref="Text"/>
    public override string ToString() => Text;

    internal static Finding Computed(string claim, Remark statement) => new(claim, FindingStatus.Computed, statement);

    internal static Finding Proved(string claim, Remark statement, ImmutableArray<Expr> assumptions) =>
        new(claim, FindingStatus.Proved, statement) { Assumptions = assumptions };

    /// <summary>The finding, or its withdrawal if the referee objects.</summary>
    internal Finding Unless(Remark? objection) =>
        objection is null
            ? this
            : new(Claim, FindingStatus.Unknown, new Remark($"This is withdrawn: “{Statement}”", $"{objection}"))
            {
                IsWithdrawn = true,
            };

    /// <summary>The finding, marked as too long for a summary unless it has been withdrawn.</summary>
    internal Finding LongIf(bool isLong) =>
        isLong && !IsWithdrawn ? new(Claim, Status, Statement) { Assumptions = Assumptions, IsLong = true } : this;
}

/// <summary>The names of what findings are about. Users' scripts depend on them.</summary>
internal static class Claims
{
    public const string R0Formula = "r0_formula";
    public const string R0Value = "r0_value";
    public const string Positivity = "positivity";
    public const string InvariantRegion = "invariant_region";
    public const string DiseaseFreeStability = "disease_free_stability";
    public const string EndemicExistence = "endemic_existence";
    public const string DiseaseFreeEquilibrium = "disease_free_equilibrium";
    public const string EndemicEquilibrium = "endemic_equilibrium";
    public const string EquilibriaComplete = "equilibria_complete";
    public const string GrowthRate = "growth_rate";
    public const string HerdImmunity = "herd_immunity";
    public const string FinalSize = "final_size";
    public const string Sensitivity = "sensitivity";
    public const string Bifurcation = "bifurcation";
}
