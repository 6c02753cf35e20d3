namespace EpiLang.Tests.Support;

/// <summary>A temporary folder.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("epilang-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>Copies a folder of the checkout, without what a build leaves there.</summary>
    public void CopyIn(string folder)
    {
        Directory.CreateDirectory(this[folder]);
        foreach (var file in Directory.GetFiles(Path.Combine(Repository.Root, folder)))
        {
            File.Copy(file, this[Path.Combine(folder, Path.GetFileName(file))]);
        }
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
