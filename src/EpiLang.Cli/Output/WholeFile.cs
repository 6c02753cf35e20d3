namespace EpiLang.Cli;

/// <summary>Writes a file whole or not at all: into a draft beside it, which then takes its place.</summary>
internal static class WholeFile
{
    /// <summary>Finds out, before the work, whether its result plainly cannot be written. It leaves nothing behind.</summary>
    /// <exception cref="ModelException">It cannot.</exception>
    public static void Check(string path) => Explaining(path, () =>
        {
            if (!MayBeSpecial(Path.GetFullPath(path)))
            {
                var target = Resolve(path);
                RequireReplaceable(target);
                Draft.Rehearse(target);
            }

            OutputLedger.Current?.Promise(path);
            return path;
        });

    /// <summary>Writes a result. If it cannot take the file's place, it is kept beside it, and the command fails.</summary>
    /// <param name="path">The file.</param>
    /// <param name="write">Writes its contents.</param>
    /// <param name="survivesInterruption">
    /// Whether <paramref name="write"/> handles Ctrl-C itself, by an <see cref="InterruptedException"/>.
    /// </param>
    /// <returns>Where the result is.</returns>
    public static string Write(string path, Action<Stream> write, bool survivesInterruption = false) => Explaining(path, () =>
        {
            using var direct = OpenIfSpecial(Path.GetFullPath(path));
            if (direct is null)
            {
                return Replace(path, write, survivesInterruption);
            }

            write(direct);
            return path;
        });

    public static string Write(string path, string text) => Write(path, stream => stream.Write(Terminal.Utf8.GetBytes(text)));

    /// <summary>Writes a file that is of no use under another name. Unless it overwrites, the file must not exist yet.</summary>
    public static void Create(string path, byte[] contents, bool overwrites = false) => Explaining(path, () =>
        {
            using var draft = new Draft(Path.GetFullPath(path), survivesInterruption: false);
            draft.Fill(stream => stream.Write(contents));
            draft.TakePlace(overwrites);
            return path;
        });

    /// <summary>The file that a path leads to, through any links.</summary>
    public static string Resolve(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName : null)
        ?? Path.GetFullPath(path);

    private static string Explaining(string path, Func<string> work)
    {
        try
        {
            return work();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new ModelException(CliErrors.CannotWrite($"`{path}`", exception));
        }
    }

    // A device or a named pipe must be written to, not replaced. Neither has a length.
    private static bool MayBeSpecial(string path) =>
        (!OperatingSystem.IsWindows() || path.StartsWith(@"\\.\", StringComparison.Ordinal))
        && File.Exists(path)
        && new FileInfo(path).Length == 0;

    private static FileStream? OpenIfSpecial(string path)
    {
        var stream = MayBeSpecial(path) ? new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite) : null;
        if (stream is { CanSeek: true } && !path.StartsWith("/dev/", StringComparison.Ordinal))
        {
            stream.Dispose();
            return null;
        }

        return stream;
    }

    private static void RequireReplaceable(string target)
    {
        if (Directory.Exists(target) || Path.EndsInDirectorySeparator(target))
        {
            throw new IOException("it is a folder");
        }

        if (new FileInfo(target) is { Exists: true, IsReadOnly: true })
        {
            throw new IOException("it is read-only");
        }
    }

    private static string Replace(string path, Action<Stream> write, bool survivesInterruption)
    {
        // After an earlier check, an obstacle has arisen during the work, whose result is worth keeping.
        var target = Resolve(path);
        if (OutputLedger.Current?.IsPromised(path) != true)
        {
            RequireReplaceable(target);
        }

        using var draft = new Draft(target, survivesInterruption);
        try
        {
            draft.Fill(write);
        }
        catch (InterruptedException exception)
        {
            throw new InterruptedException($"{exception.Message}, which are in {draft.KeepAsPartial()}");
        }

        try
        {
            RequireReplaceable(target);
            draft.TakePlace(overwrites: true);
            return path;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            var kept = draft.KeepAsFinished();
            var diagnostic = CliErrors.KeptElsewhere(path, kept, exception);
            (OutputLedger.Current ?? throw new ModelException(diagnostic)).ReportDisplaced(diagnostic);
            return kept;
        }
    }
}
