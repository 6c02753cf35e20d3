namespace EpiLang.Tests.Support;

/// <summary>A programme of vaccination. A part that it does not have is null.</summary>
internal sealed record Vaccine(Amount? ShareAtBirth, Amount? Rate, Amount? Waning, Amount? Efficacy)
{
    public static Vaccine Draw(Draft draft, bool hasBirths)
    {
        var atBirth = hasBirths && draft.Draws(Feature.VaccinationAtBirth, 0.6);
        var atRate = draft.Draws(Feature.VaccinationAtRate, atBirth ? 0.3 : 1);
        return new Vaccine(
            ShareAtBirth: atBirth ? draft.Share() : null,
            Rate: atRate ? draft.RateOrZero(0.01m, 0.1m) : null,
            Waning: draft.Draws(Feature.WaningVaccine, 0.6) ? draft.RateOrZero(0.01m, 0.1m) : null,
            Efficacy: draft.Draws(Feature.LeakyVaccine, 0.6) ? draft.Share() : null
        );
    }

    /// <summary>The share that is vaccinated at the disease-free state, where births equal deaths.</summary>
    public decimal Coverage(decimal mortality)
    {
        var (atBirth, rate, waning) = (ShareAtBirth?.Value ?? 0, Rate?.Value ?? 0, Waning?.Value ?? 0);
        var turnover = mortality + rate + waning;

        // Where nobody moves, the class stays as empty as it starts.
        return turnover == 0 ? 0 : (atBirth * mortality + rate) / turnover;
    }
}
