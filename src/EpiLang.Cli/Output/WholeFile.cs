using System.Runtime.InteropServices;

namespace EpiLang.Cli;

/// <summary>Writes a file whole or not at all: into a draft beside it, which then takes its place.</summary>
internal static class WholeFile
{
    public static void Write(string path, Action<Stream> write)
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

            Replace(File.Exists(target) ? File.ResolveLinkTarget(target, returnFinalTarget: true)?.FullName ?? target : target, write);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new ModelException(CliErrors.CannotWrite($"`{path}`", exception));
        }
    }

    private static void Replace(string target, Action<Stream> write)
    {
        if (Directory.Exists(target))
        {
            throw new IOException("it is a folder");
        }

        var folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
        var draft = Path.Combine(folder, $".epic-{Guid.NewGuid():N}.tmp");
        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => File.Delete(draft));
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => File.Delete(draft));
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete))
            {
                write(stream);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
