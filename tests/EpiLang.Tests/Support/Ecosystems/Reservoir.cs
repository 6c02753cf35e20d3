namespace EpiLang.Tests.Support;

/// <summary>Pathogen in the environment. All that enters or leaves it is a transition, in V.</summary>
internal sealed class Reservoir
{
    private readonly Draft draft;
    private readonly Amount pathogen;

    public Reservoir(Draft draft, Illness shedder)
    {
        this.draft = draft;
        pathogen = draft.Compartment(level: 0, initial: draft.Pick(0, 0.1m));
        draft.Linearisation.MarkInfected(pathogen);

        var decay = draft.Parameter(0.2m, 0.8m);
        draft.Move(pathogen, null, decay);
        foreach (var stage in shedder.Infectious.Where(stage => stage == shedder.Ill || draft.Chance(0.5)))
        {
            Feed(stage, draft.RateOrZero(0.1m, 0.8m));
        }

        if (draft.Draws(Feature.ReservoirGrowth, 0.3))
        {
            var growth = draft.Parameter(0.1m * decay.Value, 0.8m * decay.Value);
            Feed(pathogen, draft.Chance(0.5) ? growth : growth * (Amount.One - pathogen / draft.Parameter(100, 900)));
        }
    }

    /// <summary>Draws the force on a population, and what that takes out of the reservoir.</summary>
    public Force Expose(Population population)
    {
        var isSaturating = draft.Chance(0.4);
        var divisor = isSaturating ? draft.Parameter(population.Total.Value / 2, population.Total.Value) + pathogen : Amount.One;
        var unit = divisor.Value / population.Total.Value;
        var contact = draft.Parameter(0.05m * unit, 0.6m * unit);
        if (draft.Draws(Feature.ReservoirUptake, 0.3))
        {
            // With the very term of the infection, equations leave open whether the host or the pathogen becomes the case.
            var isSameTerm = !isSaturating && draft.Chance(0.5);
            draft.Move(pathogen, null, isSameTerm ? contact * population.Susceptible : UptakeByAll(population));
        }

        return new Force(contact * pathogen / divisor, [(pathogen, contact.Value / divisor.Value)]);
    }

    private Amount UptakeByAll(Population population) =>
        draft.Parameter(0.05m / population.Total.Value, 0.3m / population.Total.Value) * population.Total;

    private void Feed(Amount cause, Amount perCapita)
    {
        draft.Inflow(pathogen, perCapita * cause);
        draft.Linearisation.AddTransition(cause, pathogen, perCapita.Value);
    }
}
