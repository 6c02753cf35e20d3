namespace EpiLang.Studies;

/// <summary>Finds out whether a run passed through a trough that a reader should know of.</summary>
/// <param name="compiled">The model, with the values of the run.</param>
/// <param name="start">The start of the run.</param>
/// <param name="end">Its end.</param>
/// <param name="solver">Its method and tolerances.</param>
internal sealed class TroughCheck(CompiledModel compiled, double start, double end, SolverOptions solver)
{
    // With this many expected cases left, 99 epidemics in 100 have ended.
    private const double FarBelowOne = 0.01;
    private const double SmallestPopulation = 50;
    private const long MostSteps = 200_000;

    /// <summary>Is to be shown the steps of the run itself.</summary>
    public TroughWatch Watch => field ??= new(compiled.Kernel, DepthFor(compiled, solver));

    private bool HasGivenTolerance => solver.GivenAbsoluteTolerance is not null;

    /// <summary>What to say of the run that <see cref="Watch"/> has seen; null if nothing.</summary>
    public Diagnostic? Conclude(bool hasLostAccuracy)
    {
        var lost = hasLostAccuracy || (HasGivenTolerance && Watch.HasSeenFall) ? FindLostRebound() : null;
        if (lost is not null || HasGivenTolerance || Watch.First is not { } trough)
        {
            return lost;
        }

        var compartment = compiled.Model.Compartments[trough.Compartment];
        return trough.IsLostInRounding
            ? TroughWarnings.LostInRounding(compartment, trough)
            : TroughWarnings.FarBelowOne(compartment, trough);
    }

    /// <summary>
    /// Runs the model again with all the relative accuracy that there is, and warns if something then grows again from a level that
    /// the run could not follow. The run itself cannot tell, as it may have lost the rebound altogether.
    /// </summary>
    public Diagnostic? FindLostRebound()
    {
        var careful = new SolverOptions
        {
            KeepsTraces = true,
            AllowNegative = true,
            MaxSteps = MostSteps,
        };
        var underflow = 1e4 * Tolerances.Least / careful.RelativeTolerance;

        // Any growth below a given tolerance counts, as it multiplies the run's errors, which may have become a wave already.
        var watch = HasGivenTolerance
            ? new TroughWatch(compiled.Kernel, RunChecks.NoiseOf(solver), mustResurface: false)
            : new TroughWatch(compiled.Kernel, underflow);
        try
        {
            var state = compiled.InitialState();
            new Integrator(compiled.Bind(), state, start, end, careful) { Troughs = watch }.StateAt(end, state);
        }
        catch (SolverException)
        {
            // What was seen before the failure still holds.
        }

        return watch.First switch
        {
            null => null,
            { IsLostInRounding: true } trough => TroughWarnings.LostInRounding(CompartmentOf(trough), trough),
            var trough when HasGivenTolerance => TroughWarnings.BelowTolerance(CompartmentOf(trough), trough, solver),
            var trough => TroughWarnings.Underflow(CompartmentOf(trough)),
        };
    }

    private static double DepthFor(CompiledModel compiled, SolverOptions solver)
    {
        var (total, hasShares) = (0.0, false);
        foreach (var level in compiled.InitialState())
        {
            (total, hasShares) = (total + level, hasShares || level is > 0 and < 1);
        }

        var countsIndividuals = total >= SmallestPopulation && !hasShares;
        return solver.GivenAbsoluteTolerance is not null ? RunChecks.NoiseOf(solver)
            : countsIndividuals ? FarBelowOne
            : 0;
    }

    private Compartment CompartmentOf(Trough trough) => compiled.Model.Compartments[trough.Compartment];
}
