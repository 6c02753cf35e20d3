namespace EpiLang.Tests.Support;

/// <summary>The stages of one strain in one population, from infection to recovery.</summary>
internal sealed class Illness
{
    private readonly Draft draft;

    private Illness(Draft draft, Population population)
    {
        (this.draft, Population) = (draft, population);
        Ill = Stage(startsOccupied: true);
        Infectious = [Ill];
        Entries = [(Ill, Amount.One)];
    }

    public Population Population { get; }

    /// <summary>The first infectious stage, which every illness has.</summary>
    public Amount Ill { get; }

    public Amount? Latent { get; private set; }

    public Amount? Recovered { get; private set; }

    public List<Amount> Infectious { get; }

    /// <summary>The stages in which new infections arrive, each with its share.</summary>
    public List<(Amount Stage, Amount Share)> Entries { get; private set; }

    /// <summary>Draws an illness whose optional parts grow rarer as <paramref name="detail"/> falls from 1 to 0.</summary>
    public static Illness InHost(Draft draft, Population host, double detail)
    {
        var illness = new Illness(draft, host);
        illness.DrawOnset(detail);
        illness.DrawOutcome(detail);
        illness.DrawVerticalTransmission();
        return illness;
    }

    public static Illness InVector(Draft draft, Population vector)
    {
        var illness = new Illness(draft, vector);
        if (draft.Draws(Feature.Latency, 0.5))
        {
            illness.Incubate([(illness.Ill, Amount.One)]);
        }

        illness.DrawVerticalTransmission();
        return illness;
    }

    private Amount Stage(bool startsOccupied = false)
    {
        var stage = Population.AddClass(startsOccupied);
        draft.Linearisation.MarkInfected(stage);
        return stage;
    }

    private Amount InfectiousStage()
    {
        var stage = Stage();
        Infectious.Add(stage);
        return stage;
    }

    private Amount Pace() => draft.Parameter(0.1m, 0.5m);

    private void DrawOnset(double detail)
    {
        if (draft.Draws(Feature.ThreeWaySplit, 0.2 * detail))
        {
            var shares = draft.ThreeShares();
            Branch([(Ill, shares[0]), (InfectiousStage(), shares[1]), (InfectiousStage(), shares[2])]);
        }
        else if (draft.Draws(Feature.SymptomaticShare, 0.25 * detail))
        {
            var symptomatic = draft.Share();
            Branch([(Ill, symptomatic), (InfectiousStage(), Amount.One - symptomatic)]);
        }
        else if (draft.Draws(Feature.FastAndSlow, 0.35 * detail))
        {
            var fast = draft.Share();
            Incubate([(Ill, Amount.One)]);
            Entries = [(Ill, fast), (Latent, Amount.One - fast)];
        }
        else if (draft.Draws(Feature.Latency, 0.5))
        {
            Incubate([(Ill, Amount.One)]);
        }
    }

    // Shares at infection go into F, and shares at the end of latency into V.
    private void Branch(List<(Amount Stage, Amount Share)> branches)
    {
        Entries = branches;
        if (draft.Draws(Feature.Latency, 0.5))
        {
            Incubate(branches);
        }
    }

    private void Incubate(List<(Amount Stage, Amount Share)> branches)
    {
        Latent = Stage(startsOccupied: draft.Chance(0.3));
        Entries = [(Latent, Amount.One)];
        var onset = Pace();
        branches.ForEach(branch => draft.Move(Latent, branch.Stage, branch.Share * onset));
    }

    private void DrawOutcome(double detail)
    {
        var recovering = Infectious.ToList();
        if (draft.Draws(Feature.SeveralStages, 0.25 * detail))
        {
            recovering[0] = InfectiousStage();
            draft.Move(Ill, recovering[0], Pace());
        }

        if (draft.Draws(Feature.DiseaseDeaths, 0.4))
        {
            draft.Move(recovering[0], null, draft.RateOrZero(0.01m, 0.1m));
        }

        if (draft.Draws(Feature.Quarantine, 0.2 * detail))
        {
            recovering.Add(Stage());
            draft.Move(Ill, recovering[^1], draft.RateOrZero(0.05m, 0.3m));
        }

        Recover(recovering);
    }

    private void Recover(List<Amount> stages)
    {
        if (!draft.Draws(Feature.RecoveryToSusceptible, 0.3))
        {
            DrawImmunity();
        }

        var sharedPace = draft.Chance(0.3) ? Pace() : null;
        stages.ForEach(stage => draft.Move(stage, Recovered ?? Population.Susceptible, sharedPace ?? Pace()));
    }

    private void DrawImmunity()
    {
        draft.Features.Add(Feature.Immunity);
        Recovered = Population.AddClass(startsOccupied: draft.Chance(0.3));
        if (draft.Draws(Feature.Waning, 0.4))
        {
            draft.Move(Recovered, Population.Susceptible, draft.RateOrZero(0.01m, 0.1m));
        }

        // Those who can relapse still carry the infection.
        if (draft.Draws(Feature.Relapse, 0.2))
        {
            draft.Linearisation.MarkInfected(Recovered);
            draft.Move(Recovered, Ill, draft.RateOrZero(0.005m, 0.05m));
        }
    }

    private void DrawVerticalTransmission()
    {
        if (!Population.CanInfectOffspring)
        {
            return;
        }

        if (Latent is not null && draft.Draws(Feature.VerticalIntoLatent, 0.15))
        {
            Population.InfectOffspring(Ill, Latent);
        }
        else if (draft.Draws(Feature.VerticalIntoInfectious, 0.15))
        {
            Population.InfectOffspring(Ill, Ill);
        }
    }
}
