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
        // A compartment that drains, and has no part in filling itself, is positive only when something else fills it.
        var (network, live) = (system.Frozen.Network, new LiveRates([.. system.Frozen.State]));
        var causes = network.Graph(target => live.DriversIn(live.PartsOf(network.Into(target).Select(flow => flow.Rate))));
        var seeds = system.Variables.FindAll(variable =>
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

        return faces.Count > Most ? null : [.. faces.OrderByDescending(face => face.Count)];

        List<Symbol> Closure(List<Symbol> present) => [.. system.Variables.Intersect(network.FaceOf(present))];
    }
}
