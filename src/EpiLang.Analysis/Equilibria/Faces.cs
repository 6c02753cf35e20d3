namespace EpiLang.Analysis;

/// <summary>
/// The sets of compartments that can be positive together at an equilibrium, all others being zero. Such a set must fill
/// nothing outside itself, which leaves a handful of the 2^n faces of the state space: about one for each strain.
/// </summary>
internal static class Faces
{
    private const int Most = 400;

    /// <summary>The faces, the largest first; null if there are too many to go through.</summary>
    public static List<List<Symbol>>? Of(EquilibriumEquations system)
    {
        var network = system.Frozen.Network;
        if (Invariant(system, network, system.Variables) is not { } faces)
        {
            return null;
        }

        // When every child of the infected is infected, births such as μ*(N - I) can stop although their face is not invariant.
        var isSpecial = system.Frozen.Substitutions.Count > 0;
        var starved = system.Variables.FindAll(variable => isSpecial && CanStarve(system, variable));
        var further = starved.SelectMany(variable =>
            Invariant(
                system,
                new FlowNetwork(network.State, [.. network.Flows.Where(flow => flow.Target != variable)]),
                [.. system.Variables.Except([variable])]
            ) ?? []
        );
        return [.. faces.Concat(further).DistinctBy(face => string.Join(' ', face)).OrderByDescending(face => face.Count)];
    }

    // Whether something is taken off an inflow that runs while the variable itself is zero.
    private static bool CanStarve(EquilibriumEquations system, Symbol variable)
    {
        var inflow = new Vanishing(each => each == variable).Apply(system.RateOf(variable));
        return Expansion
            .Split(system.Frozen.Numeric(inflow), Ranks.FirstCompartment)
            .Exists(term => term.Number.Sign < 0 && term.Part.HasCompartment());
    }

    private static List<List<Symbol>>? Invariant(EquilibriumEquations system, FlowNetwork network, List<Symbol> variables)
    {
        // A compartment that drains, and has no part in filling itself, is positive only when something else fills it.
        var live = new LiveRates([.. system.Frozen.State]);
        var causes = network.Graph(target => live.DriversIn(live.PartsOf(network.Into(target).Select(flow => flow.Rate))));
        var seeds = variables.FindAll(variable =>
            !network.From(variable).Any(flow => flow.IsSpontaneous)
            || causes.ReachableFrom(causes.Successors(variable)).Contains(variable)
        );

        List<List<Symbol>> faces = [Closure([])];
        var known = new HashSet<string> { string.Join(' ', faces[0]) };
        for (var i = 0; i < faces.Count && faces.Count <= Most; i++)
        {
            var face = faces[i];
            faces.AddRange(
                seeds.Except(face).Select(seed => Closure([.. face, seed])).Where(larger => known.Add(string.Join(' ', larger)))
            );
        }

        return faces.Count > Most ? null : faces;

        List<Symbol> Closure(List<Symbol> present) => [.. variables.Intersect(network.FaceOf(present))];
    }
}
