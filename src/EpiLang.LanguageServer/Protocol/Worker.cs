using System.Collections.Concurrent;

namespace EpiLang.LanguageServer;

/// <summary>Runs jobs in order on one thread, with the deep stack that the recursive algebra needs.</summary>
internal sealed class Worker : IDisposable
{
    private const int StackSize = 64 << 20;

    private readonly BlockingCollection<Action> jobs = [];

    public Worker() => new Thread(RunJobs, StackSize) { IsBackground = true }.Start();

    public Task<T> RunAsync<T>(Func<T> work, CancellationToken token = default)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        jobs.Add(() => Run(work, outcome, token), CancellationToken.None);
        return outcome.Task;
    }

    public void Dispose() => jobs.CompleteAdding();

    private static void Run<T>(Func<T> work, TaskCompletionSource<T> outcome, CancellationToken token)
    {
        try
        {
            outcome.SetResult(Cancellation.Under(work, token));
        }
        catch (OperationCanceledException)
        {
            outcome.SetCanceled(token);
        }
        catch (Exception exception)
        {
            outcome.SetException(exception);
        }
    }

    private void RunJobs()
    {
        foreach (var job in jobs.GetConsumingEnumerable())
        {
            job();
        }
    }
}
