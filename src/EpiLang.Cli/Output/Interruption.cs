using System.Runtime.InteropServices;

namespace EpiLang.Cli;

/// <summary>Turns the first Ctrl-C into a request to stop at a tidy place. A second one ends the process as usual.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly PosixSignalRegistration registration;
    private readonly CancellationTokenSource source;

    /// <param name="stop">Another way to make the same request.</param>
    public Interruption(CancellationToken stop)
    {
        source = CancellationTokenSource.CreateLinkedTokenSource(stop);
        registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = !IsRequested;
            source.Cancel();
        });
    }

    public bool IsRequested => source.IsCancellationRequested;

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        registration.Dispose();
        source.Dispose();
    }
}

/// <summary>The user has stopped the command. What it had written of a file is kept under another name.</summary>
internal sealed class InterruptedException(string message) : Exception(message);
