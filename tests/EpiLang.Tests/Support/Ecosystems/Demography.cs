namespace EpiLang.Tests.Support;

/// <summary>
/// How a population is born and dies. Each kind has a closed form for its disease-free size, and ranges of values in
/// which that size is positive and attracts.
/// </summary>
internal sealed class Demography
{
    private static readonly Feature[] OpenKinds =
    [
        Feature.Recruitment,
        Feature.BalancedBirths,
        Feature.BalancedBirthsOfFixedTotal,
        Feature.LogisticBirthsOfSusceptible,
        Feature.LogisticBirthsOfAll,
        Feature.LinearCrowding,
        Feature.CrowdingToCapacity,
    ];

    private readonly Draft draft;
    private readonly decimal scale;

    public Demography(Draft draft, bool isVector)
    {
        this.draft = draft;
        scale = draft.Pick(1, 100, 1000);
        Start = Amount.Number(scale);

        // Vectors never recover, so they have to die.
        var ownKind = isVector ? Feature.AquaticStage : Feature.Closed;
        var kind = draft.DrawOneOf([ownKind, ownKind, Feature.Recruitment, .. OpenKinds]);
        if (kind == Feature.Closed)
        {
            Close();
        }
        else
        {
            Open(kind, isVector ? draft.Parameter(0.05m, 0.2m) : draft.Parameter(0.01m, 0.08m));
        }
    }

    /// <summary>The total at the start, which is also the disease-free size where the total is conserved.</summary>
    public Amount Start { get; private set; }

    /// <summary>N, whose value is the disease-free size. It is <see cref="Start"/>, or else a let yet to be declared.</summary>
    public Amount Total { get; private set; }

    /// <summary>The death rate of each individual. Null in a closed population.</summary>
    public Amount? Mortality { get; private set; }

    /// <summary>The birth rate of each individual, where it makes sense to speak of parents.</summary>
    public Amount? Fertility { get; private set; }

    /// <summary>The whole inflow, where it is not written as <see cref="Fertility"/> times the parents.</summary>
    public Amount? Recruitment { get; private set; }

    /// <summary>The aquatic stage, and the rate at which it matures into the susceptible.</summary>
    public (Amount Stage, Amount Maturation)? Larvae { get; private set; }

    public bool OnlySusceptibleBreed { get; private set; }

    public bool BirthsCancelDeaths { get; private set; }

    /// <summary>Whether the deaths of the susceptible are left out, being part of their net growth.</summary>
    public bool HasNetGrowth { get; private set; }

    private void Close() => Total = draft.Chance(0.3) ? FixedTotal() : draft.Undeclared(scale);

    private void Open(Feature kind, Amount deaths)
    {
        Action<Amount> write = kind switch
        {
            Feature.Recruitment => Recruit,
            Feature.BalancedBirths => Balance,
            Feature.BalancedBirthsOfFixedTotal => BalanceFixedTotal,
            Feature.LogisticBirthsOfSusceptible => LimitBirthsOfSusceptible,
            Feature.LogisticBirthsOfAll => LimitBirths,
            Feature.LinearCrowding => CrowdLinearly,
            Feature.CrowdingToCapacity => CrowdToCapacity,
            _ => BreedInWater,
        };
        Mortality = deaths;
        write(deaths);
    }

    private Amount FixedTotal() => Start = draft.Parameter(scale);

    private Amount Capacity() => draft.Parameter(scale, 3 * scale);

    private Amount RateAbove(Amount deaths) => draft.Parameter(1.5m * deaths.Value, 5 * deaths.Value);

    private void Recruit(Amount deaths)
    {
        Recruitment = draft.Parameter(0.5m * scale * deaths.Value, 2 * scale * deaths.Value);
        Total = draft.Undeclared(Recruitment.Value / deaths.Value);
        Fertility = deaths;
    }

    private void Balance(Amount deaths) => (Total, Fertility, BirthsCancelDeaths) = (draft.Undeclared(scale), deaths, true);

    private void BalanceFixedTotal(Amount deaths) => (Total, Fertility) = (FixedTotal(), deaths);

    private void LimitBirthsOfSusceptible(Amount deaths)
    {
        OnlySusceptibleBreed = true;
        HasNetGrowth = draft.Chance(0.5);
        LimitBirths(deaths);
    }

    private void LimitBirths(Amount deaths)
    {
        var (births, capacity) = (RateAbove(deaths), Capacity());
        var filled = HasNetGrowth ? 1 : 1 - deaths.Value / births.Value;
        Total = draft.Undeclared(filled * capacity.Value);
        Fertility = births * (Amount.One - Total / capacity);
    }

    private void CrowdLinearly(Amount deaths)
    {
        var births = RateAbove(deaths);
        var surplus = births.Value - deaths.Value;
        var crowding = draft.Parameter(0.5m * surplus / scale, 2 * surplus / scale);
        Total = draft.Undeclared(surplus / crowding.Value);
        Crowd(births, deaths + crowding * Total);
    }

    private void CrowdToCapacity(Amount deaths)
    {
        var (births, capacity) = (RateAbove(deaths), Capacity());
        Total = draft.Undeclared(capacity.Value);
        Crowd(births, deaths + (births - deaths) * Total / capacity);
    }

    private void Crowd(Amount births, Amount deaths)
    {
        Fertility = births;
        Mortality = draft.Chance(0.3) ? draft.Let(deaths) : deaths;
        OnlySusceptibleBreed = draft.Draws(Feature.CrowdingWithBirthsOfSusceptible, 0.35);
    }

    private void BreedInWater(Amount deaths)
    {
        var (eggs, capacity) = (draft.Parameter(1, 6), Capacity());
        var (maturation, larvalDeaths) = (draft.Parameter(0.1m, 0.3m), draft.Parameter(0.05m, 0.2m));

        // At rest, crowding leaves each adult exactly one of the offspring that it would have without.
        var offspring = eggs.Value / deaths.Value * maturation.Value / (maturation.Value + larvalDeaths.Value);
        var larvae = draft.Compartment(capacity.Value * (1 - 1 / offspring), initial: scale / 2);
        Total = draft.Undeclared(maturation.Value * larvae.Value / deaths.Value);
        Larvae = (larvae, maturation);
        draft.Inflow(larvae, eggs * (Amount.One - larvae / capacity) * Total);
        draft.Move(larvae, null, larvalDeaths);
    }
}
