using System.Collections.Concurrent;

namespace EpiLang.Analysis;

/// <summary>The next-generation method in numbers, for any size and at any values under which the same flows run.</summary>
internal sealed class SparseNextGeneration(Model model, InfectionStructure structure, DiseaseFreeStart start)
{
    // Evaluators serve one thread at a time, and are too dear to make for each call.
    private readonly ConcurrentBag<Evaluators> idle = [];

    /// <summary>The disease-free state at the model's own values, and F and V there.</summary>
    /// <exception cref="ModelException">The model has no R0.</exception>
    public (DiseaseFreeState Dfe, GenerationMatrices Matrices) Linearise(FrozenModel frozen) =>
        Using(evaluators =>
        {
            var dfe = evaluators.Subsystem.Describe(frozen);
            var state = Array.ConvertAll(dfe.Values, level => double.IsNaN(level) ? 0 : level);
            return (dfe, MatricesAt(evaluators.Rates, state, frozen.Model.Values));
        });

    /// <summary>R0; NaN if there is none.</summary>
    public double RadiusAt(Valuation values)
    {
        try
        {
            return Using(evaluators => MatricesAt(evaluators.Rates, evaluators.Subsystem.Settle(values), values).Radius());
        }
        catch (ModelException)
        {
            return double.NaN;
        }
    }

    private T Using<T>(Func<Evaluators, T> work)
    {
        var evaluators = idle.TryTake(out var free)
            ? free
            : new Evaluators(new DiseaseFreeSubsystem(model, structure, start), new PerCapitaRates(model, structure));
        try
        {
            return work(evaluators);
        }
        finally
        {
            idle.Add(evaluators);
        }
    }

    private GenerationMatrices MatricesAt(PerCapitaRates rates, double[] state, Valuation values)
    {
        // A rate such as sqrt(I) has no limit per individual, which shows when the infected are given another trace.
        var other = rates.At(0, state, values.Numbers, 1e-20 * PerCapitaRates.Trace).RowSums();
        var matrices = rates.At(0, state, values.Numbers);
        var sums = matrices.RowSums();
        var unbounded = matrices.Names.Where((_, i) => !(other[i] <= sums[i] + 1e-9 * Math.Abs(sums[i])));
        if (unbounded.FirstOrDefault() is { } target)
        {
            var suspects = structure.NewInfections.FindAll(flow => flow.Target == target);
            var irrational = suspects.Find(flow => Expr.Subexpressions([flow.Rate]).Exists(Linearisation.IsIrrational));
            throw AnalysisErrors.NotSmooth((irrational ?? suspects[0]).Written);
        }

        matrices.CheckSigns();
        return matrices;
    }

    private sealed record Evaluators(DiseaseFreeSubsystem Subsystem, PerCapitaRates Rates);
}
