using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace EpiLang.Tests.Support;

/// <summary>F and V, from entries that the generator makes as it writes each flow. They owe nothing to the compiler.</summary>
internal sealed class Linearisation
{
    private const double Rounding = 1e-10;

    private readonly List<Amount> marked = [];
    private readonly List<Effect> contacts = [];
    private readonly List<Effect> births = [];
    private readonly List<Effect> transitions = [];

    public double R0 => Radius(Infected);

    public double GrowthRate => Growth(Infected);

    private IEnumerable<Effect> Effects => contacts.Concat(births).Concat(transitions).Where(effect => effect.Rate != 0);

    // A class that nobody leaves and that infects nobody, as with a relapse rate of 0, is as good as removed.
    private List<Amount> Infected => marked.FindAll(compartment => Effects.Any(effect => effect.Cause == compartment));

    public void MarkInfected(Amount compartment) => marked.Add(compartment);

    public void AddContact(Amount cause, Amount target, decimal rate) => contacts.Add(new Effect(cause, target, rate));

    public void AddInfectedBirth(Amount parent, Amount target, decimal rate) => births.Add(new Effect(parent, target, rate));

    /// <summary>Enters a gain, or with a negative rate a loss. It counts only if both ends are infected.</summary>
    public void AddTransition(Amount cause, Amount target, decimal rate) => transitions.Add(new Effect(cause, target, rate));

    /// <summary>
    /// Whether there is transmission, every infection ends, and the numbers are the same with and without the classes
    /// that are off every cycle at these values. To list those as infected is a matter of taste, and yet a slow one
    /// would set the growth rate of a dying epidemic.
    /// </summary>
    public bool IsWellDefined()
    {
        var (all, core) = (Infected, Infected.FindAll(IsOnCycleThroughContact));
        return core.Count > 0
            && Abscissa(ToMatrix(transitions, all)) < -Rounding
            && Math.Abs(Radius(all) - Radius(core)) < Rounding
            && Math.Abs(Growth(all) - Growth(core)) < Rounding;
    }

    private static double Abscissa(DenseMatrix matrix) =>
        matrix.Evd(Symmetricity.Asymmetric).EigenValues.Max(value => value.Real);

    private static DenseMatrix ToMatrix(IEnumerable<Effect> effects, List<Amount> compartments)
    {
        var matrix = new DenseMatrix(compartments.Count, compartments.Count);
        foreach (var effect in effects)
        {
            var (row, column) = (compartments.IndexOf(effect.Target), compartments.IndexOf(effect.Cause));
            if (row >= 0 && column >= 0)
            {
                matrix[row, column] += (double)effect.Rate;
            }
        }

        return matrix;
    }

    private double Radius(List<Amount> compartments)
    {
        var f = ToMatrix(contacts.Concat(births), compartments);
        var v = -ToMatrix(transitions, compartments);

        // The radius of a non-negative matrix is its rightmost eigenvalue.
        return Abscissa(DenseMatrix.OfMatrix(f * v.Inverse()));
    }

    private double Growth(List<Amount> compartments) => Abscissa(ToMatrix(Effects, compartments));

    private bool IsOnCycleThroughContact(Amount compartment)
    {
        var downstream = Downstream(compartment);
        return contacts
            .Where(contact => contact.Rate > 0 && downstream.Contains(contact.Cause))
            .Any(contact => Downstream(contact.Target).Contains(compartment));
    }

    private List<Amount> Downstream(Amount start)
    {
        List<Amount> reached = [start];
        for (var i = 0; i < reached.Count; i++)
        {
            var targets = Effects.Where(effect => effect.Cause == reached[i]).Select(effect => effect.Target);
            reached.AddRange([.. targets.Intersect(marked).Except(reached)]);
        }

        return reached;
    }

    /// <summary>What one individual in <c>Cause</c> adds to <c>Target</c> in a unit of time.</summary>
    private sealed record Effect(Amount Cause, Amount Target, decimal Rate);
}
