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

    private readonly string folder = Path.GetFullPath(request.Out) + ".shards";

    private string ScriptPath => Path.Combine(folder, "task.sh");

    private string JobPath => Path.Combine(folder, "job");

    public ExitCode Run()
    {
        Prepare();
        var job = File.Exists(JobPath) ? File.ReadAllText(JobPath) : null;
        if (job is not null && Slurm.IsActive(job) != false)
        {
            terminal.Error.WriteLine($"waiting for job {job}, which was submitted earlier");
            Await(job);
        }
        else if (Missing() is [_, ..] tasks)
        {
            job = Slurm.Submit(
                ScriptPath,
                tasks,
                [.. request.SbatchOptions, $"--output={Path.Combine(folder.Replace("%", "%%"), "%a.log")}"]
            );
            File.WriteAllText(JobPath, job);
            terminal.Error.WriteLine(
                $"submitted job {job} for {Prose.Count(tasks.Count, "shard")} of {request.Tasks}: {Slurm.Ranges(tasks)}"
            );
            Await(job);
        }

        if (Missing() is [var first, ..] failed)
        {
            throw new ModelException(CliErrors.ShardsFailed(Slurm.Ranges(failed), failed.Count, request.Tasks, LogOf(first)));
        }

        Merge();
        return ExitCode.Success;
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
            throw new ModelException(CliErrors.OtherShards(folder));
        }

        WholeFile.Write(ScriptPath, stream => stream.Write(Terminal.Utf8.GetBytes(script)));
    }

    private void Await(string job)
    {
        using var interruption = new Interruption(terminal.Stop);
        using var progress = new ProgressBar(terminal, request.Tasks, "shard");
        for (var (pause, silences) = (2.0, 0); ; pause = Math.Min(1.2 * pause, 150))
        {
            // The pause grows to 15 s, so as not to burden the controller.
            for (var tenth = 0; tenth < pause && !interruption.IsRequested; tenth++)
            {
                Thread.Sleep(100);
            }

            if (interruption.IsRequested)
            {
                throw new InterruptedException(
                    $"job {job} goes on; give the same command again to wait for it, or stop it with `scancel {job}`"
                );
            }

            var isActive = Slurm.IsActive(job);
            silences = isActive is null ? silences + 1 : 0;
            if (silences > MostSilences)
            {
                throw new ModelException(CliErrors.SlurmRefused("squeue", $"it gives no answer about job {job}"));
            }

            if (isActive == false)
            {
                return;
            }

            progress.Show(request.Tasks - Missing().Count);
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
        Directory.Delete(folder, recursive: true);
    }
}
