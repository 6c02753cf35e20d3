using System.Runtime.InteropServices;

namespace EpiLang.Cli;

/// <summary>A hidden file beside the one that it is to become. It is deleted unless it takes that place or is kept.</summary>
internal sealed class Draft : IDisposable
{
    private readonly string target;
    private readonly string path;
    private readonly PosixSignalRegistration? onInterrupt;
    private readonly PosixSignalRegistration onTerminate;
    private volatile bool isKept;

    public Draft(string target, bool survivesInterruption)
    {
        (this.target, path) = (target, NameIn(Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName));
        onInterrupt = survivesInterruption ? null : PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Discard());
        onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Discard());
    }

    /// <summary>Makes and deletes a file in the target's folder, or in the nearest one above it that exists.</summary>
    public static void Rehearse(string target)
    {
        var folder = Path.GetDirectoryName(target);
        while (folder is not null && !Path.Exists(folder))
        {
            folder = Path.GetDirectoryName(folder);
        }

        if (!Directory.Exists(folder))
        {
            throw new IOException(folder is null ? "there is no such drive" : $"`{folder}` is not a folder");
        }

        using var trial = File.Create(NameIn(folder), bufferSize: 0, FileOptions.DeleteOnClose);
        trial.WriteByte(0);
    }

    public void Fill(Action<Stream> write)
    {
        using var stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Delete);

        // What was private stays so.
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
        }

        write(stream);
    }

    public void TakePlace(bool overwrites) => File.Move(path, target, overwrites);

    /// <summary>Keeps it as <c>runs.new.csv</c>, or else as <c>runs.new-2.csv</c> and so on, and returns that path.</summary>
    public string KeepAsFinished() => Keep(Marked("new"), "new");

    /// <summary>Keeps it as <c>runs.csv.partial</c>, or else as <c>runs.partial-2.csv</c> and so on.</summary>
    public string KeepAsPartial() => Keep($"{target}.partial", "partial");

    public void Dispose()
    {
        onInterrupt?.Dispose();
        onTerminate.Dispose();
        Discard();
    }

    private static string NameIn(string folder) => Path.Combine(folder, $".epic-{Guid.NewGuid():N}.tmp");

    private string Marked(string mark) => Path.ChangeExtension(target, mark + Path.GetExtension(target));

    private string Keep(string firstChoice, string mark)
    {
        isKept = true;
        var others = Enumerable.Range(2, int.MaxValue - 2).Select(number => Marked($"{mark}-{number}"));
        var free = others.Prepend(firstChoice).First(name => !Path.Exists(name));
        try
        {
            File.Move(path, free, overwrite: false);
            return free;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException && File.Exists(path))
        {
            // Where nothing can be renamed, the draft itself is the result.
            return path;
        }
    }

    private void Discard()
    {
        if (!isKept && File.Exists(path))
        {
            File.Delete(path);
        }
    }
}
