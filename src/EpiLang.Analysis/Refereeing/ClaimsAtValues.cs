namespace EpiLang.Analysis;

/// <summary>That a state is the disease-free equilibrium, and that R0 is the threshold there.</summary>
/// <param name="State">The state. A counter is 0.</param>
/// <param name="Infected">The indices of the infected compartments.</param>
/// <param name="Settled">The indices of the healthy ones that are said to be at a stable rest.</param>
/// <param name="R0">R0.</param>
/// <param name="GrowthRate">The growth rate of an outbreak; NaN if none is claimed.</param>
internal sealed record ThresholdClaim(double[] State, int[] Infected, int[] Settled, double R0, double GrowthRate = double.NaN)
{
    public static ThresholdClaim Of(ReproductionAnalysis analysis) =>
        new(
            Array.ConvertAll(analysis.Dfe.Values, level => double.IsNaN(level) ? 0 : level),
            [.. analysis.Infected.Select(Ranks.Index)],
            [.. analysis.Dfe.Settled.Select(Ranks.Index)],
            analysis.Radius,
            analysis.Derivation?.Numeric.GrowthRate ?? double.NaN
        );
}

/// <summary>That a state is an equilibrium.</summary>
/// <param name="State">The state. A counter is 0.</param>
/// <param name="IsEndemic">Whether anyone is infected there.</param>
/// <param name="IsIsolated">False if it stands for a continuum.</param>
/// <param name="IsStable">Whether it is stable; null if that is left open.</param>
internal sealed record EquilibriumClaim(double[] State, bool IsEndemic, bool IsIsolated, bool? IsStable);

/// <summary>That a weighted total of the compartments has a certain size.</summary>
internal sealed record ConservedTotal(double[] Weights, double Size)
{
    public double Excess(double[] state) => Weights.Select((weight, i) => weight * state[i]).Sum() - Size;
}

/// <summary>That a list holds every non-negative equilibrium with certain totals.</summary>
/// <param name="Equilibria">The list.</param>
/// <param name="Variables">The indices of the compartments that are not counters.</param>
/// <param name="Infected">The indices of the infected ones.</param>
/// <param name="Totals">The totals.</param>
/// <param name="IsBounded">Whether every population is said to stay within a bound.</param>
internal sealed record CompletenessClaim(
    List<EquilibriumClaim> Equilibria,
    int[] Variables,
    int[] Infected,
    List<ConservedTotal> Totals,
    bool IsBounded
);
