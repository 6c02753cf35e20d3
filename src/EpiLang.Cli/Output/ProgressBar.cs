using System.Diagnostics;

namespace EpiLang.Cli;

/// <summary>
/// A line on standard error that shows how far a long job is. It appears only on a terminal, and is wiped at the end.
/// </summary>
internal sealed class ProgressBar(Terminal terminal, long total, string unit) : IDisposable
{
    private const int Cells = 24;
    private const string WipeLine = "\r\e[K";

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double nextDrawing = 0.5;
    private bool isDrawn;

    public void Show(long done)
    {
        var seconds = clock.Elapsed.TotalSeconds;
        if (!terminal.ShowsProgress || seconds < nextDrawing || total == 0)
        {
            return;
        }

        (nextDrawing, isDrawn) = (seconds + 0.1, true);
        var filled = (int)(Cells * done / total);
        var left = done == 0 ? "" : $", {TimeSpan.FromSeconds(Math.Ceiling(seconds * (total - done) / done)):g} left";
        var line = $"{new string('█', filled)}{new string('░', Cells - filled)} {done:N0} of {Prose.Count(total, unit)}{left}";
        terminal.Error.Write(WipeLine + line[..Math.Min(line.Length, terminal.Width - 1)]);
    }

    public void Dispose() => terminal.Error.Write(isDrawn ? WipeLine : "");
}
