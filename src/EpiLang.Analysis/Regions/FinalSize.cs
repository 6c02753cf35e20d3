using EpiLang.Runtime;

namespace EpiLang.Analysis;

/// <summary>The outcome of an epidemic in which nobody becomes susceptible again, from the model's initial values.</summary>
/// <param name="Susceptible">How many are susceptible at the start.</param>
/// <param name="Infected">How many of them are infected before it ends.</param>
/// <param name="ClassicalShare">
/// Where Kermack and McKendrick's relation 1 - z = exp(-R0·z) holds for a tiny seed, its root.
/// </param>
public sealed record FinalSize(double Susceptible, double Infected, double? ClassicalShare)
{
    private const int MostDoublings = 40;

    /// <summary>Integrates until the infection has gone. Null if the susceptibles are replenished, or it does not go.</summary>
    internal static FinalSize? Of(ReproductionAnalysis analysis)
    {
        var (structure, frozen) = (analysis.Structure, analysis.Frozen);
        var (hosts, network) = (structure.Susceptibles.All, structure.Network);
        var isClosed =
            hosts.Count > 0
            && hosts.SelectMany(network.Into).All(flow => hosts.Contains(flow.Source!) || frozen.Numeric(flow.Rate).IsZero);
        var initial = Vectors.Build(frozen.State.Length + 1, i =>
            i < frozen.State.Length ? frozen.ValueOf(frozen.Initial[i]) : 0
        );
        if (
            !isClosed
            || frozen.Model.Structure.ChangesWithTime
            || analysis.GrowthRate is null
            || analysis.Infected.All(compartment => initial[compartment.Index()] == 0)
        )
        {
            return null;
        }

        var infections = Expr.Add(
            structure.NewInfections.Where(flow => flow.Source is not null).Select(flow => flow.Rate)
        );
        var evaluator = new Evaluator(frozen.State, [.. frozen.Derivatives.Append(infections).Select(frozen.Numeric)]);
        var system = new OdeSystem(
            initial.Length,
            (_, state, rates) => evaluator.Evaluate(state, rates),
            (_, _, _) => throw new NotSupportedException()
        );
        var end = RunOut(system, initial, [.. analysis.Derivation!.Numeric.Active.Select(i => analysis.Infected[i].Index())]);
        return end is null || infections.IsZero
            ? null
            : new FinalSize(hosts.Sum(host => initial[host.Index()]), end[^1], Classical(analysis));
    }

    private static double[]? RunOut(OdeSystem system, double[] initial, List<int> infected)
    {
        var state = (double[])initial.Clone();
        var seed = infected.Sum(i => state[i]);
        var options = new SolverOptions
        {
            Method = SolverMethod.Dopri5,
            RelativeTolerance = 1e-10,
            AbsoluteTolerance = 1e-14 * Math.Max(seed, 1e-200),
            MaxSteps = 20_000,
        };
        try
        {
            var integrator = new Integrator(system, initial, 0, Math.ScaleB(1, MostDoublings), options);
            for (var doubling = 0; doubling <= MostDoublings; doubling++)
            {
                integrator.StateAt(Math.ScaleB(1, doubling), state);
                if (infected.Sum(i => Math.Abs(state[i])) < 1e-10 * seed)
                {
                    return state;
                }
            }
        }
        catch (SolverException)
        {
            // The infection had not gone when the steps ran out.
        }

        return null;
    }

    // It holds for one susceptible class and any linear course of infection, if the force of infection is linear (Ma and Earn, 2006).
    private static double? Classical(ReproductionAnalysis analysis)
    {
        var (structure, frozen) = (analysis.Structure, analysis.Frozen);
        if (structure.Susceptibles.All.ToList() is not [var host] || analysis.R0.Value is not (> 1 and var r0))
        {
            return null;
        }

        var constants = new Rewriter(
            (node, _) =>
                node is Sum
                && node.Terms.All(term => term is Symbol && term.HasCompartment())
                && Expr.Add(node.Symbols.Select(member => frozen.Derivatives[member.Index()])).IsZero
                    ? Expr.One
                    : null
        );
        var flows = structure.Network.Flows.Where(flow =>
            flow.Source == host || structure.Infected.Contains(flow.Source!) || structure.Infected.Contains(flow.Target!)
        );
        var isLinear = flows.All(flow =>
            Expansion
                .Split(constants.Rewrite(flow.Rate) / (flow.Source == host ? host : Expr.One), Ranks.FirstCompartment)
                .TrueForAll(term => term.Part is Symbol part && structure.Infected.Contains(part))
            && (flow.Source == host) == structure.NewInfections.Contains(flow)
        );
        return isLinear ? Bisection.Root(z => z + double.ExpM1(-r0 * z), Math.Min(1e-3, (r0 - 1) / r0 / r0), 1) : null;
    }
}
