namespace EpiLang.Analysis;

/// <summary>
/// Cross-examines the conclusions of the analysis before they are shown. It sees only the numeric right-hand side, and knows
/// nothing of flows, of F and V, or of the algebra, so it cannot repeat their mistakes. Nor can it see a wrong split of F and V,
/// which leaves the threshold as it is. Each examination gives an objection, or null.
/// </summary>
/// <param name="frozen">The model, with no special value written in.</param>
internal sealed class Referee(FrozenModel frozen)
{
    // R0 is told from 1 at this distance, and an eigenvalue from 0 at this share of the fastest rate.
    private const double Margin = 1e-6;

    private double[] Values => frozen.Model.Values.Numbers;

    public Model Model => frozen.Model;

    /// <summary>The rates as they stand at the start of the span.</summary>
    public RightHandSide Rates => field ??= new RightHandSide(frozen.Model, frozen.WrittenDerivatives);

    public Remark? Examine(ThresholdClaim claim) => Examine(claim, Values);

    public Remark? Examine(ThresholdClaim claim, double[] parameters) =>
        NotAtRest(claim.State, parameters, [.. claim.Infected, .. claim.Settled])
        ?? UnstableWithoutInfection(claim, parameters)
        ?? WrongSide(claim, parameters);

    public Remark? Examine(EquilibriumClaim claim, int[] variables)
    {
        var (growth, scale) = Rates.GrowthOf(variables, claim.State, Values);
        var isContradicted = claim.IsStable switch
        {
            true => growth > Margin * scale,
            false => growth < -Margin * scale,
            null => false,
        };
        return NotAtRest(claim.State, Values, variables)
            ?? (isContradicted ? new Remark($"The rightmost eigenvalue there has the real part {new Rounded(growth)}.") : null);
    }

    public Remark? Examine(CompletenessClaim claim)
    {
        if (new RootSearch(Rates, Values, claim).FindUnlisted() is { } state)
        {
            var levels = Relation.Values(claim.Variables.Select(i => frozen.State[i]), each => state[each.Index()]);
            return new Remark($"A numerical search found another equilibrium, with {levels}.");
        }

        // A bounded system has an equilibrium that nothing absent can invade (Hofbauer, SIAM J. Math. Anal. 21, 1990), if its
        // rates are continuous. Under β*S*I/N they are not, and the disease may drive its hosts to extinction.
        var isInvaded =
            claim is { IsBounded: true, Equilibria: [_, ..] }
            && double.IsFinite(Vectors.Largest(Rates.At(new double[Rates.Dimension], Values)))
            && claim.Equilibria.TrueForAll(each => each is { IsEndemic: false, IsIsolated: true })
            && claim.Equilibria.Exists(each => CanGrow(claim.Infected, each.State))
            && claim.Equilibria.TrueForAll(each => CanGrow([.. claim.Variables.Where(i => each.State[i] == 0)], each.State));
        return isInvaded
            ? new Remark(
                $"Solutions are bounded and the disease-free equilibrium is unstable, so there must be another equilibrium."
            )
            : null;
    }

    public Remark? NotAtRest(double[] state, double[] parameters, int[] indices) =>
        Rates.FirstMoving(state, parameters, indices) is var (index, rate)
            ? new Remark($"The state is not at rest: {frozen.State[index]} changes there at the rate {new Rounded(rate)}.")
            : null;

    private bool CanGrow(int[] indices, double[] state) =>
        Rates.GrowthOf(indices, state, Values) is var (growth, scale) && growth > Margin * scale;

    private Remark? UnstableWithoutInfection(ThresholdClaim claim, double[] parameters) =>
        Rates.GrowthOf(claim.Settled, claim.State, parameters) is var (growth, scale) && growth > Margin * scale
            ? new Remark(
                $"The disease-free state is unstable even without infection: a disturbance grows at the rate {new Rounded(growth)}."
            )
            : null;

    // A dead end with no exit adds the eigenvalue 0, so rates of decay are not compared.
    private Remark? WrongSide(ThresholdClaim claim, double[] parameters)
    {
        var (growth, scale) = Rates.GrowthOf(claim.Infected, claim.State, parameters);
        var isContradicted =
            (claim.R0 > 1 + 1e3 * Margin && growth <= 1e-15 * scale)
            || (claim.R0 < 1 - Margin && growth > 1e-3 * Margin * scale)
            || Math.Abs(Math.Max(claim.GrowthRate, 0) - Math.Max(growth, 0)) > 1e2 * Margin * scale;

        // With a rate such as I^1.01, the slope still depends on the size of the trace.
        return
            isContradicted
            && Math.Abs(Rates.GrowthOf(claim.Infected, claim.State, parameters, 1e-60).Growth - growth) <= Margin * scale
            ? new Remark($"R0 is given as {new Rounded(claim.R0)}, but a few cases change at the rate {new Rounded(growth)}.")
            : null;
    }
}
