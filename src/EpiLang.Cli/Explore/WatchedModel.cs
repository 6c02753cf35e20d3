namespace EpiLang.Cli;

/// <summary>
/// A model file that is read again whenever it, or one of its data files, has changed. Times and sizes are compared on request,
/// which also works where editors replace files and where the system sends no notices.
/// </summary>
internal sealed class WatchedModel(string path, Terminal terminal)
{
    private readonly Dictionary<string, string> stamps = [];

    /// <summary>Differs after each reading, and from that of any earlier process.</summary>
    public string Version { get; private set; } = "";

    public ReadResult Result { get; private set; } = new(null, []);

    public void Refresh()
    {
        if (stamps.Count > 0 && stamps.All(file => StampOf(file.Key) == file.Value))
        {
            return;
        }

        stamps.Clear();
        stamps[path] = StampOf(path);
        Result = ModelFile.Read(path, terminal, data =>
        {
            stamps[data] = StampOf(data);
            return File.ReadAllBytes(data);
        });
        Version = Guid.NewGuid().ToString("N");
    }

    private static string StampOf(string path)
    {
        var file = File.Exists(path)
            ? File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path)
            : null;
        return file is { Exists: true } ? $"{file.LastWriteTimeUtc.Ticks} {file.Length}" : "";
    }
}
