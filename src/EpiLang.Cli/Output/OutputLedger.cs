namespace EpiLang.Cli;

/// <summary>
/// What has become of the files of one command. A result that is kept under another name is reported at once, but fails the
/// command only at its end, so that the outputs after it are written too.
/// </summary>
internal sealed class OutputLedger : IDisposable
{
    private static readonly AsyncLocal<OutputLedger?> Ambient = new();

    private readonly Terminal terminal;
    private readonly HashSet<string> promised = [];
    private bool hasDisplaced;

    public OutputLedger(Terminal terminal) => (this.terminal, Ambient.Value) = (terminal, this);

    /// <summary>That of the command which is running.</summary>
    public static OutputLedger? Current => Ambient.Value;

    /// <summary>Notes that a path could be written when the work began.</summary>
    public void Promise(string path) => promised.Add(path);

    public bool IsPromised(string path) => promised.Contains(path);

    public void ReportDisplaced(Diagnostic diagnostic)
    {
        hasDisplaced = true;
        terminal.Report([diagnostic]);
    }

    public ExitCode Conclude(ExitCode code) => hasDisplaced && code == ExitCode.Success ? ExitCode.Failure : code;

    public void Dispose() => Ambient.Value = null;
}
