using System.Runtime.InteropServices;

namespace EpiLang.Cli;

/// <summary>Writes a file whole or not at all: into a draft beside it, which then takes its place.</summary>
internal static class WholeFile
{
    /// <param name="path">The file.</param>
    /// <param name="write">Writes its contents.</param>
    /// <param name="survivesInterruption">
    /// Whether <paramref name="write"/> handles Ctrl-C itself, by an <see cref="InterruptedException"/>.
    /// </param>
    public static void Write(string path, Action<Stream> write, bool survivesInterruption = false)
    {
        try
        {
            using var direct = OpenIfSpecial(Path.GetFullPath(path));
            if (direct is null)
            {
                Replace(Resolve(path), write, survivesInterruption);
            }
            else
            {
                write(direct);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new ModelException(CliErrors.CannotWrite($"`{path}`", exception));
        }
    }

    public static void Write(string path, string text) => Write(path, stream => stream.Write(Terminal.Utf8.GetBytes(text)));

    /// <summary>Writes a file that must not exist yet.</summary>
    public static void Create(string path, byte[] contents)
    {
        try
        {
            Replace(Path.GetFullPath(path), stream => stream.Write(contents), survivesInterruption: false, overwrites: false);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new ModelException(CliErrors.CannotWrite($"`{path}`", exception));
        }
    }

    /// <summary>The file that a path leads to, through any links.</summary>
    public static string Resolve(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName : null)
        ?? Path.GetFullPath(path);

    // A device or a named pipe must be written to, not replaced. Neither has a length.
    private static FileStream? OpenIfSpecial(string path)
    {
        var stream = File.Exists(path) && new FileInfo(path).Length == 0 ? File.OpenWrite(path) : null;
        if (stream is { CanSeek: true } && !path.StartsWith("/dev/", StringComparison.Ordinal))
        {
            stream.Dispose();
            return null;
        }

        return stream;
    }

    private static void Replace(string target, Action<Stream> write, bool survivesInterruption, bool overwrites = true)
    {
        if (Directory.Exists(target))
        {
            throw new IOException("it is a folder");
        }

        if (new FileInfo(target) is { Exists: true, IsReadOnly: true })
        {
            throw new IOException("it is read-only");
        }

        var folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
        var draft = Path.Combine(folder, $".epic-{Guid.NewGuid():N}.tmp");
        using var onInterrupt = survivesInterruption
            ? null
            : PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => File.Delete(draft));
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => File.Delete(draft));
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete))
            {
                // What was private stays so.
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                write(stream);
            }

            File.Move(draft, target, overwrites);
        }
        catch (InterruptedException exception)
        {
            File.Move(draft, $"{target}.partial", overwrite: true);
            throw new InterruptedException($"{exception.Message}, which are in {target}.partial");
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
