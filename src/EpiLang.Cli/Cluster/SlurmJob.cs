using System.Text.RegularExpressions;

namespace EpiLang.Cli;

/// <summary>A job. Its number means something only on its own cluster, which is null for the local one.</summary>
internal sealed partial record SlurmJob(string Id, string? Cluster)
{
    public string Name => Cluster is null ? Id : $"{Id} on {Cluster}";

    public string Parsable => Cluster is null ? Id : $"{Id};{Cluster}";

    public string[] ClusterOption => Cluster is null ? [] : [$"--clusters={Cluster}"];

    /// <summary>Reads the reply of <c>sbatch</c>, around which a site's wrapper may print notices of its own.</summary>
    public static SlurmJob? Parse(string reply) =>
        Line().Matches(reply).LastOrDefault()?.Groups is { } parts
            ? new SlurmJob(parts[1].Value, parts[2].Success ? parts[2].Value : null)
            : null;

    /// <summary>What a user types to apply one of Slurm's commands to it.</summary>
    public string Command(string program) => string.Join(' ', [program, .. ClusterOption, Id]);

    [GeneratedRegex(@"^(?:Submitted batch job )?([0-9]+)(?:(?:;| on cluster )(\S+))?\s*$", RegexOptions.Multiline)]
    private static partial Regex Line();
}
