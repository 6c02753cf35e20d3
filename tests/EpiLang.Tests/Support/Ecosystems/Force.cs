namespace EpiLang.Tests.Support;

/// <summary>A force of infection, and its derivative by each infectious class at the disease-free state.</summary>
internal sealed record Force(Amount Rate, List<(Amount Source, decimal Slope)> Slopes)
{
    public static Force operator +(Force a, Force b) => new(a.Rate + b.Rate, [.. a.Slopes, .. b.Slopes]);

    /// <summary>Draws the force that an illness exerts by contacts in a crowd of the given size.</summary>
    public static Force Draw(Draft draft, Illness source, Amount crowd)
    {
        var incidence = draft.DrawOneOf(Feature.MassAction, Feature.StandardIncidence, Feature.SaturatingIncidence);
        var divisor = incidence switch
        {
            Feature.MassAction => Amount.One,
            Feature.StandardIncidence => crowd,
            _ => Amount.One + draft.Parameter(1 / crowd.Value, 5 / crowd.Value) * source.Ill,
        };

        // The coefficient is scaled so that R0 is of the order of 1 with any incidence and size.
        var unit = divisor.Value / crowd.Value;
        var coefficient = draft.Parameter(0.05m * unit, 0.7m * unit);
        var weights = source.Infectious.ConvertAll(stage => stage == source.Ill ? Amount.One : draft.RateOrZero(0.2m, 1.2m));
        var load = Amount.Sum(weights.Zip(source.Infectious, (weight, stage) => weight * stage));
        var slopes = weights.Select(weight => coefficient.Value * weight.Value / divisor.Value);
        return new Force(coefficient * load / divisor, [.. source.Infectious.Zip(slopes)]);
    }

    /// <summary>Writes the infections and reinfections that start an illness, given that this is the whole force.</summary>
    public void Infect(Draft draft, Illness illness)
    {
        var rate = draft.Chance(0.5) ? draft.Let(Rate) : Rate;
        var atRisk = illness.Population.AtRisk.ToList();
        if (illness.Recovered is { } recovered && draft.Draws(Feature.ReinfectionOfRecovered, 0.25))
        {
            atRisk.Add((recovered, draft.Share()));
        }

        foreach (var (source, risk) in atRisk)
        {
            foreach (var (stage, share) in illness.Entries)
            {
                draft.Flow(source, stage, share * risk * rate);
                AddToF(draft.Linearisation, stage, exposed: share.Value * risk.Value * source.Value);
            }
        }

        // A meeting of two infected is of second order, and so in neither F nor V.
        if (illness.Latent is { } latent && draft.Draws(Feature.ReinfectionOfLatent, 0.2))
        {
            draft.Flow(latent, illness.Ill, draft.Share() * rate);
        }
    }

    private void AddToF(Linearisation linearisation, Amount stage, decimal exposed) =>
        Slopes.ForEach(each => linearisation.AddContact(each.Source, stage, exposed * each.Slope));
}
