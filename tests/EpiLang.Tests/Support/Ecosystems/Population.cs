namespace EpiLang.Tests.Support;

/// <summary>One species: its uninfected classes, and the births and deaths of all its members.</summary>
internal sealed class Population
{
    private readonly Draft draft;
    private readonly Demography demography;
    private readonly Vaccine? vaccine;
    private readonly Amount? vaccinated;
    private readonly List<Amount> members = [];
    private readonly List<Amount> infectedParents = [];
    private decimal othersAtStart;

    public Population(Draft draft, bool isVector = false)
    {
        this.draft = draft;
        demography = new Demography(draft, isVector);

        // Were the vaccinated barren, the size would depend on the coverage, and the closed forms would not hold.
        if (!isVector && !demography.OnlySusceptibleBreed && draft.Chance(0.3))
        {
            vaccine = Vaccine.Draw(draft, hasBirths: demography.Fertility is not null);
            vaccinated = Add(Total.Value * vaccine.Coverage(demography.Mortality?.Value ?? 0), initial: 0);
        }

        Susceptible = draft.Undeclared(Total.Value - (vaccinated?.Value ?? 0));
        members.Add(Susceptible);
    }

    public Amount Susceptible { get; }

    public Amount Total => demography.Total;

    // Where births cancel the deaths of a vector's two classes, infected births have exactly the equations of a recovery.
    public bool CanInfectOffspring =>
        demography.Fertility is not null
        && !demography.OnlySusceptibleBreed
        && !(demography.BirthsCancelDeaths && members.Count < 3);

    /// <summary>The classes that can catch a first infection, each with its relative risk.</summary>
    public IEnumerable<(Amount Class, Amount Risk)> AtRisk
    {
        get
        {
            yield return (Susceptible, Amount.One);
            if (vaccine?.Efficacy is { } efficacy)
            {
                yield return (vaccinated, Amount.One - efficacy);
            }
        }
    }

    /// <summary>Adds a class of those who are or were infected, which is empty at the disease-free state.</summary>
    public Amount AddClass(bool startsOccupied) => Add(level: 0, startsOccupied ? demography.Start.Value / 100 : 0);

    /// <summary>Lets a share of a class's offspring be born infected, and so not susceptible.</summary>
    public void InfectOffspring(Amount parent, Amount target)
    {
        var share = draft.Share();
        var perParent = share * demography.Fertility;
        draft.Inflow(target, perParent * parent);
        draft.Linearisation.AddInfectedBirth(parent, target, perParent.Value);
        infectedParents.Add(share * parent);
    }

    /// <summary>Writes what has to wait until all members are known.</summary>
    public void Finish()
    {
        WriteBirths();
        WriteDeaths();
        WriteVaccination();

        var hasFixedTotal = Total == demography.Start;
        var rest = demography.Start - Amount.Number(othersAtStart);
        draft.DeclareCompartment(Susceptible, hasFixedTotal ? rest : Amount.Number(rest.Value));
        if (!hasFixedTotal)
        {
            draft.DeclareLet(Total, Amount.Sum(members));
        }
    }

    private Amount Add(decimal level, decimal initial)
    {
        var member = draft.Compartment(level, initial);
        members.Add(member);
        othersAtStart += initial;
        return member;
    }

    private void WriteBirths()
    {
        if (demography.Larvae is var (larvae, maturation))
        {
            draft.Move(larvae, Susceptible, maturation);
        }
        else if (vaccine?.ShareAtBirth is { } share)
        {
            var births = HealthyBirths();
            draft.Inflow(vaccinated, share * births);
            draft.Inflow(Susceptible, (Amount.One - share) * births);
        }
        else if (demography.Fertility is not null)
        {
            draft.Inflow(Susceptible, HealthyBirths());
        }
    }

    private Amount HealthyBirths()
    {
        var fertility = demography.Fertility;
        var parents = demography.OnlySusceptibleBreed ? Susceptible : Total;

        // Papers write both b*(N - q*I) and b*N - b*q*I.
        if (demography.Recruitment is null && draft.Chance(0.5))
        {
            return fertility * infectedParents.Aggregate(parents, (healthy, infected) => healthy - infected);
        }

        var all = demography.Recruitment ?? fertility * parents;
        return infectedParents.Aggregate(all, (healthy, infected) => healthy - fertility * infected);
    }

    private void WriteDeaths()
    {
        if (demography.Mortality is { } mortality)
        {
            var mortal = members.FindAll(member => member != Susceptible || !demography.HasNetGrowth);
            mortal.ForEach(member => draft.Move(member, null, mortality));
        }
    }

    private void WriteVaccination()
    {
        if (vaccine?.Rate is { } rate)
        {
            draft.Move(Susceptible, vaccinated, rate);
        }

        if (vaccine?.Waning is { } waning)
        {
            draft.Move(vaccinated, Susceptible, waning);
        }
    }
}
