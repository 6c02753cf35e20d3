namespace EpiLang.Cli;

/// <summary>A sweep to run on a cluster.</summary>
/// <param name="Arguments">The command line that makes the whole sweep on one machine, without its output.</param>
/// <param name="Fingerprint">That of the model.</param>
/// <param name="Tasks">How many shards to make.</param>
/// <param name="Out">The file to merge them into.</param>
/// <param name="SbatchOptions">The user's options for sbatch.</param>
internal sealed record SlurmRequest(
    IReadOnlyList<string> Arguments,
    string Fingerprint,
    int Tasks,
    string Out,
    IReadOnlyList<string> SbatchOptions
);

/// <summary>
/// Runs a sweep as a job array. All that is known of it is in a folder beside the output, where a shard's file appears only once
/// it is whole. So the same command, given again, waits for a job that is still running or submits the shards that are missing.
/// </summary>
internal sealed class SlurmSweep(Terminal terminal, SlurmRequest request)
{
    public const string FingerprintOption = "--fingerprint";

    private const int MostSilences = 20;

    // A task may be between its end and its requeueing, and its file may take a moment to show on this machine.
    private const int EndingsToBelieve = 3;

    private readonly string folder = Path.GetFullPath(request.Out) + ".shards";

    private string ScriptPath => Path.Combine(folder, "task.sh");

    private string JobPath => Path.Combine(folder, "job");

    public ExitCode Run()
    {
        var options = SbatchOptions.Read(request.SbatchOptions, folder);
        terminal.Report(options.Warnings);
        Prepare();
        var status = Resume() ?? Submit(options);
        if (Missing() is [var first, ..] failed)
        {
            throw new ModelException(ClusterErrors.ShardsFailed(failed, request.Tasks, status?.Failures ?? [], LogOf(first)));
        }

        Merge();
        return ExitCode.Success;
    }

    /// <summary>Waits for an earlier job, unless Slurm says that there is none any longer.</summary>
    private JobStatus? Resume()
    {
        var job = File.Exists(JobPath) ? SlurmJob.Parse(File.ReadAllText(JobPath)) : null;
        if (job is null || Slurm.StatusOf(job).HasEnded)
        {
            return null;
        }

        terminal.Error.WriteLine($"waiting for job {job.Name}, which was submitted earlier");
        return Await(job);
    }

    private JobStatus? Submit(SbatchOptions options)
    {
        if (Missing() is not [_, ..] tasks)
        {
            return null;
        }

        var job = Slurm.Submit(ScriptPath, options.For(tasks));
        terminal.Error.WriteLine(
            $"submitted job {job.Name} for {Prose.Count(tasks.Count, "shard")} of {request.Tasks}: {Slurm.Ranges(tasks)}"
        );
        WholeFile.Create(JobPath, Terminal.Utf8.GetBytes(job.Parsable), overwrites: true);
        return Await(job);
    }

    private static string Quote(string word) => $"'{word.Replace("'", @"'\''")}'";

    private string ShardOf(int task) => Path.Combine(folder, $"{task}.csv");

    private string LogOf(int task) => Path.Combine(folder, $"{task}.log");

    // Listing the folder makes a network file system look afresh.
    private List<int> Missing()
    {
        var present = Directory.GetFiles(folder).ToHashSet();
        return [.. Enumerable.Range(1, request.Tasks).Where(task => !present.Contains(ShardOf(task)))];
    }

    private void Prepare()
    {
        var launcher = Path.Combine(AppContext.BaseDirectory, "epic");
        string[] program = File.Exists(launcher) ? [launcher] : ["dotnet", launcher + ".dll"];
        var command = string.Join(
            ' ',
            program.Concat(request.Arguments).Append($"{FingerprintOption}={request.Fingerprint}").Select(Quote)
        );
        var script =
            $"#!/bin/sh\nexec {command} --shard \"$SLURM_ARRAY_TASK_ID/{request.Tasks}\" --out {Quote(folder)}\"/$SLURM_ARRAY_TASK_ID.csv\"\n";

        // A script that Slurm never accepted has no results to be mixed with, and may be replaced.
        var isUsable = File.Exists(ScriptPath)
            ? File.ReadAllText(ScriptPath) == script || Directory.GetFileSystemEntries(folder).Length == 1
            : !Directory.Exists(folder);
        if (!isUsable)
        {
            throw new ModelException(ClusterErrors.OtherShards(folder));
        }

        WholeFile.Create(ScriptPath, Terminal.Utf8.GetBytes(script), overwrites: true);
    }

    private JobStatus Await(SlurmJob job)
    {
        using var interruption = new Interruption(terminal.Stop);
        using var progress = new ProgressBar(terminal, request.Tasks, "shard");
        var (silences, endings, obstacles) = (0, 0, new HashSet<string>());

        // The pause grows to 15 s, so as not to burden the controller.
        for (var pause = 0.2; ; pause = Math.Min(1.2 * pause, 15))
        {
            if (interruption.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(pause)))
            {
                throw new InterruptedException(
                    $"job {job.Name} goes on; give the same command again to wait for it, "
                        + $"or stop it with `{job.Command("scancel")}`"
                );
            }

            var (status, missing) = (Slurm.StatusOf(job), Missing().Count);
            (silences, endings) = (status.Silence is null ? 0 : silences + 1, status.HasEnded ? endings + 1 : 0);
            if (missing == 0 ? !status.IsActive : endings >= EndingsToBelieve)
            {
                return status;
            }

            if (silences > MostSilences)
            {
                throw new ModelException(ClusterErrors.NoAnswer(job, status.Silence!));
            }

            terminal.Report([.. status.Obstacles.Where(obstacles.Add).Select(reason => ClusterErrors.Stalled(job, reason))]);
            progress.Show(request.Tasks - missing);
        }
    }

    private void Merge()
    {
        var tasks = Enumerable.Range(1, request.Tasks).ToList();
        WholeFile.Write(request.Out, merged => tasks.ForEach(task =>
            {
                using var shard = File.OpenRead(ShardOf(task));
                while (task > 1 && shard.ReadByte() is not ('\n' or -1))
                {
                    // Each shard starts with the header.
                }

                shard.CopyTo(merged);
            }));

        // A log has something to say only if runs failed, or the model has warnings.
        tasks.Select(LogOf).Where(File.Exists).Select(File.ReadAllText).Distinct().ToList().ForEach(terminal.Error.Write);
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            terminal.Report([ClusterErrors.ShardsRemain(folder, exception)]);
        }
    }
}
