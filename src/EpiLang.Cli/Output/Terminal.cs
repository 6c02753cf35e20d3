using System.Text;

namespace EpiLang.Cli;

/// <summary>The three standard streams, and what is known of the screen behind them.</summary>
internal sealed record Terminal(Func<Stream> OpenInput, Stream Output, TextWriter Error)
{
    private const int DefaultWidth = 100;

    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    public int Width { get; init; } = DefaultWidth;

    public bool ColourInOutput { get; init; }

    public bool ColourInErrors { get; init; }

    public bool OutputIsScreen { get; init; }

    public bool ShowsProgress { get; init; }

    /// <summary>Has the effect of Ctrl-C on a command that is run within another program.</summary>
    public CancellationToken Stop { get; init; }

    public static Terminal OfProcess()
    {
        var allowsColour =
            string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
            && Environment.GetEnvironmentVariable("TERM") != "dumb";
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
        {
            Console.OutputEncoding = Utf8;
        }

        var error = new StreamWriter(StandardStreams.Error(), Utf8) { AutoFlush = true, NewLine = "\n" };
        return new Terminal(Console.OpenStandardInput, StandardStreams.Output(), error)
        {
            Width = Console.IsOutputRedirected || Console.WindowWidth < 20 ? DefaultWidth : Console.WindowWidth,
            ColourInOutput = allowsColour && !Console.IsOutputRedirected,
            OutputIsScreen = !Console.IsOutputRedirected,
            ShowsProgress = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb",
            ColourInErrors = allowsColour && !Console.IsErrorRedirected,
        };
    }

    public void Write(string text) => Output.Write(Utf8.GetBytes(text));

    public void Report(IEnumerable<Diagnostic> diagnostics)
    {
        foreach (var diagnostic in diagnostics)
        {
            Error.WriteLine(DiagnosticPrinter.Print(diagnostic, ColourInErrors) + "\n");
        }
    }
}
