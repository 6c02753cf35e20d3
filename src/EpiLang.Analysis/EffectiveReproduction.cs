namespace EpiLang.Analysis;

/// <summary>
/// The effective reproduction number Rt: the spectral radius of F·V⁻¹ with the rates per infected individual at a moment of a
/// run. For an SIR it is R0·S/N. An instance serves one thread at a time.
/// </summary>
internal sealed class EffectiveReproduction
{
    private readonly PerCapitaRates generation;

    /// <exception cref="ModelException">The flows do not show which of them are infections.</exception>
    public EffectiveReproduction(Model model)
    {
        try
        {
            generation = Prepare(new FrozenModel(model, [], keepsTime: true));
        }
        catch (ModelException)
        {
            var changing = model.Structure.EventTargets;
            var zeros = SpecialValues
                .Zeros(model)
                .FindAll(zero => !changing.Contains(model.Structure.Scope.FamilyOf(zero.Parameter)!));
            generation = Prepare(new FrozenModel(model, zeros, keepsTime: true));
        }
    }

    /// <summary>Rt; NaN where it is not defined, as when nobody would ever recover at the present rates.</summary>
    public double At(double t, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters)
    {
        try
        {
            return generation.At(t, state, parameters).Radius();
        }
        catch (ModelException)
        {
            return double.NaN;
        }
    }

    private static PerCapitaRates Prepare(FrozenModel frozen) => new(frozen.Model, InfectionStructure.Of(frozen));
}
