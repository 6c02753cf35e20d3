namespace EpiLang.Tests.Support;

/// <summary>What a <see cref="RandomEpidemic"/> can be made of.</summary>
internal enum Feature
{
    // Demography
    Closed,
    Recruitment,
    BalancedBirths,
    BalancedBirthsOfFixedTotal,
    LogisticBirthsOfSusceptible,
    LogisticBirthsOfAll,
    LinearCrowding,
    CrowdingToCapacity,
    CrowdingWithBirthsOfSusceptible,
    AquaticStage,

    // Incidence
    MassAction,
    StandardIncidence,
    SaturatingIncidence,

    // The course of the disease
    Latency,
    FastAndSlow,
    SymptomaticShare,
    ThreeWaySplit,
    SeveralStages,
    DiseaseDeaths,
    RecoveryToSusceptible,
    Immunity,
    Waning,
    Relapse,
    Quarantine,
    ReinfectionOfRecovered,
    ReinfectionOfLatent,
    VerticalIntoInfectious,
    VerticalIntoLatent,

    // Values at the edge of their range
    ShareOfZero,
    ShareOfOne,
    SharesThatLeaveNothing,
    RateOfZero,

    // Vaccination
    VaccinationAtBirth,
    VaccinationAtRate,
    LeakyVaccine,
    WaningVaccine,

    // Beyond one host and one strain
    Reservoir,
    ReservoirUptake,
    ReservoirGrowth,
    Vector,
    SecondHostBothWays,
    SecondHostOneWay,
    SecondHostThroughReservoir,
    SecondHostTransmits,
    SecondHostDoesNotTransmit,
    TwoStrains,
    Mutation,
    Superinfection,
}
