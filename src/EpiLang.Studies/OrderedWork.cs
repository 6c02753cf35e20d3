using System.Collections.Concurrent;

namespace EpiLang.Studies;

/// <summary>Does numbered jobs on several threads and gives their results in order, holding only a few at a time.</summary>
internal static class OrderedWork
{
    // Enough jobs are started ahead that no thread waits for the reader, or for one slow job.
    private const int JobsPerThread = 4;

    /// <param name="count">How many jobs there are.</param>
    /// <param name="threads">How many may run at once. With one, they run on the reader's thread.</param>
    /// <param name="createWorker">Makes the state that one running job has to itself.</param>
    /// <param name="job">Does one job.</param>
    public static IEnumerable<T> Run<TWorker, T>(long count, int threads, Func<TWorker> createWorker, Func<TWorker, long, T> job)
    {
        var idle = new ConcurrentBag<TWorker>();
        var scheduler =
            threads == 1 ? null : new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;
        var running = new Queue<Task<T>>();
        for (long done = 0, started = 0; done < count; done++)
        {
            while (scheduler is not null && started < count && running.Count < JobsPerThread * threads)
            {
                var number = started++;
                running.Enqueue(
                    Task.Factory.StartNew(() => Do(number), CancellationToken.None, TaskCreationOptions.None, scheduler)
                );
            }

            yield return scheduler is null ? Do(done) : running.Dequeue().GetAwaiter().GetResult();
        }

        T Do(long number)
        {
            var worker = idle.TryTake(out var waiting) ? waiting : createWorker();
            var result = job(worker, number);
            idle.Add(worker);
            return result;
        }
    }
}
