namespace EpiLang.Cli;

/// <summary>What <c>squeue</c> says of a job.</summary>
/// <param name="Tasks">The state of each task, or run of tasks, that the controller remembers, and its reason.</param>
/// <param name="Silence">The error, if the controller gave no answer.</param>
internal sealed record JobStatus(IReadOnlyList<(string State, string Reason)> Tasks, string? Silence = null)
{
    public const string Format = "%i %T %r";

    private const string Completed = "COMPLETED";

    // Any other state counts as active, even an unknown one, as it is better to wait than to submit twice.
    private static readonly string[] Failed =
    [
        "BOOT_FAIL",
        "CANCELLED",
        "DEADLINE",
        "FAILED",
        "NODE_FAIL",
        "OUT_OF_MEMORY",
        "PREEMPTED",
        "REVOKED",
        "TIMEOUT",
    ];

    // Parts of the reasons for which a task stays in the queue until someone acts.
    private static readonly string[] Lasting = ["held", "NeverSatisfied", "PartitionTimeLimit", "PerJob", "BadConstraints"];

    public bool IsActive => Tasks.Any(task => IsLive(task.State));

    public bool HasEnded => Silence is null && !IsActive;

    /// <summary>The ways in which tasks have failed.</summary>
    public List<string> Failures => [.. Failed.Intersect(Tasks.Select(task => task.State))];

    /// <summary>The reasons why tasks will not start by themselves.</summary>
    public IEnumerable<string> Obstacles =>
        Tasks
            .Where(task => IsLive(task.State))
            .Select(task => task.Reason)
            .Where(reason => Lasting.Any(part => reason.Contains(part, StringComparison.OrdinalIgnoreCase)));

    /// <summary>Reads the lines about the job. Others, such as <c>CLUSTER: name</c>, come even without a header.</summary>
    public static JobStatus Parse(SlurmJob job, string reply) =>
        new([
            .. reply
                .Split('\n')
                .Select(line => line.Trim().Split(' ', 3, StringSplitOptions.TrimEntries))
                .Where(words => words[0].Split('_')[0] == job.Id)
                .Select(words => (words.ElementAtOrDefault(1) ?? "", words.ElementAtOrDefault(2) ?? "")),
        ]);

    private static bool IsLive(string state) => state != Completed && !Failed.Contains(state);
}
