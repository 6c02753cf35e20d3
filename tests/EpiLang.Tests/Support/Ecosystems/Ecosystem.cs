namespace EpiLang.Tests.Support;

/// <summary>Decides which species and strains there are, and who infects whom.</summary>
internal sealed class Ecosystem
{
    // The illnesses beside the main one are plainer, to keep a model to the size that papers have.
    private const double SideDetail = 0.3;

    private readonly Draft draft;
    private readonly Population host;
    private readonly Illness main;
    private readonly List<(Illness Illness, Force Force)> exposures = [];

    private Ecosystem(Draft draft)
    {
        this.draft = draft;
        host = new Population(draft);
        main = Illness.InHost(draft, host, detail: 1);
    }

    public static Draft Draw(Random random)
    {
        var ecosystem = new Ecosystem(new Draft(random));
        ecosystem.DrawRoutes();
        ecosystem.Finish();
        return ecosystem.draft;
    }

    private void DrawRoutes()
    {
        var reservoir = draft.Draws(Feature.Reservoir, 0.35) ? new Reservoir(draft, main) : null;
        if (reservoir is not null)
        {
            exposures.Add((main, reservoir.Expose(host)));
        }

        if (draft.Draws(Feature.Vector, 0.25))
        {
            AddVector();
        }

        if (exposures.Count == 0 || draft.Chance(0.5))
        {
            Transmit(main, main);
        }

        if (draft.Chance(0.3))
        {
            AddSecondHost(reservoir);
        }

        if (draft.Draws(Feature.TwoStrains, 0.2))
        {
            AddSecondStrain();
        }
    }

    private Force Transmit(Illness source, Illness target, Population? crowd = null)
    {
        var force = Force.Draw(draft, source, (crowd ?? target.Population).Total);
        exposures.Add((target, force));
        return force;
    }

    // Bites are shared out among the hosts, whichever way the infection goes.
    private void AddVector()
    {
        var vector = Illness.InVector(draft, new Population(draft, isVector: true));
        Transmit(main, vector, crowd: host);
        Transmit(vector, main, crowd: host);
    }

    private void AddSecondHost(Reservoir? reservoir)
    {
        var second = Illness.InHost(draft, new Population(draft), SideDetail);
        if (reservoir is not null && draft.Draws(Feature.SecondHostThroughReservoir, 0.6))
        {
            exposures.Add((second, reservoir.Expose(second.Population)));
        }
        else
        {
            Transmit(main, second);
            if (draft.DrawOneOf(Feature.SecondHostBothWays, Feature.SecondHostOneWay) == Feature.SecondHostBothWays)
            {
                Transmit(second, main);
            }
        }

        if (draft.DrawOneOf(Feature.SecondHostTransmits, Feature.SecondHostDoesNotTransmit) == Feature.SecondHostTransmits)
        {
            Transmit(second, second);
        }
    }

    private void AddSecondStrain()
    {
        var rival = Illness.InHost(draft, host, SideDetail);
        var force = Transmit(rival, rival);
        if (draft.Draws(Feature.Mutation, 0.35))
        {
            draft.Move(main.Ill, rival.Ill, draft.RateOrZero(0.005m, 0.05m));
        }

        // A meeting of two infected is of second order, and so in neither F nor V.
        if (draft.Draws(Feature.Superinfection, 0.35))
        {
            draft.Flow(main.Ill, rival.Ill, draft.Share() * force.Rate);
        }
    }

    private void Finish()
    {
        foreach (var forces in exposures.GroupBy(exposure => exposure.Illness, exposure => exposure.Force))
        {
            var total = forces.Aggregate((sum, force) => sum + force);
            total.Infect(draft, forces.Key);
        }

        foreach (var population in exposures.Select(exposure => exposure.Illness.Population).Distinct())
        {
            population.Finish();
        }
    }
}
