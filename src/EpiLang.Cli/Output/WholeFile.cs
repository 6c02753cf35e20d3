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
            // A device such as /dev/null must be written to, not replaced.
            var target = Path.GetFullPath(path);
            if (target.StartsWith("/dev/", StringComparison.Ordinal) && File.Exists(target) && new FileInfo(target).Length == 0)
            {
                using var device = File.OpenWrite(target);
                write(device);
                return;
            }

            Replace(
                File.Exists(target) ? File.ResolveLinkTarget(target, returnFinalTarget: true)?.FullName ?? target : target,
                write,
                survivesInterruption
            );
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

    private static void Replace(string target, Action<Stream> write, bool survivesInterruption, bool overwrites = true)
    {
        if (Directory.Exists(target))
        {
            throw new IOException("it is a folder");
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
