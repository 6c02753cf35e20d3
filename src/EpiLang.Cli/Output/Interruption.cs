using System.Runtime.InteropServices;

namespace EpiLang.Cli;

/// <summary>Turns the first Ctrl-C into a request to stop at a tidy place. A second one ends the process as usual.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly PosixSignalRegistration registration;
    private volatile bool isRequested;

    public Interruption() => registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = !isRequested;
            isRequested = true;
        });

    public bool IsRequested => isRequested;

    public void Dispose() => registration.Dispose();
}

/// <summary>The user has stopped the command. What it had written of a file is kept under another name.</summary>
internal sealed class InterruptedException(string message) : Exception(message);
