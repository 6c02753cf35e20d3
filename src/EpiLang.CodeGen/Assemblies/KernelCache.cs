using System.Globalization;
using System.Text;

namespace EpiLang.CodeGen;

/// <summary>
/// A folder of compiled models, found by their source code. It is only ever a short cut: an entry that is missing, damaged
/// or cannot be written means compiling again, and any number of processes may use one folder at once.
/// </summary>
/// <param name="folder">Where to keep the entries. It is created, private to the user, when first needed.</param>
public sealed class KernelCache(string folder)
{
    private const string Extension = ".kernel";
    private const long LargestSize = 128L << 20;
    private const int MostEntries = 1000;

    /// <summary>The folder named by <c>EPILANG_CACHE</c>, or else the user's cache folder; null if the user has none.</summary>
    public static KernelCache? ForUser()
    {
        if (Environment.GetEnvironmentVariable("EPILANG_CACHE") is { Length: > 0 } chosen)
        {
            return new KernelCache(chosen);
        }

        var root = Environment.GetEnvironmentVariable(OperatingSystem.IsWindows() ? "LOCALAPPDATA" : "XDG_CACHE_HOME");
        if (
            string.IsNullOrEmpty(root) && Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) is { Length: > 0 } home
        )
        {
            root = Path.Combine(home, ".cache");
        }

        return string.IsNullOrEmpty(root) ? null : new KernelCache(Path.Combine(root, "epilang"));
    }

    /// <summary>
    /// An entry is the key itself, the assembly, and a checksum. Comparing the whole key rules out collisions without a
    /// cryptographic hash, whose library takes longer to load than the rest of a cached run.
    /// </summary>
    internal byte[] GetOrCompile(string source, Func<byte[]> compile)
    {
        var key = Encoding.UTF8.GetBytes($"{typeof(ModelKernel).Module.ModuleVersionId}\n{source}\0");
        var path = Path.Combine(folder, Hash(key).ToString("x16", CultureInfo.InvariantCulture) + Extension);
        if (IsOpenToOthers())
        {
            return compile();
        }

        if (TryRead(path, key) is { } cached)
        {
            return cached;
        }

        var image = compile();
        TryWrite(path, [.. key, .. image, .. BitConverter.GetBytes(Hash(image))]);
        return image;
    }

    /// <summary>Makes sure that the folder exists, and gives its path.</summary>
    internal string CreateFolder()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        return (
            OperatingSystem.IsWindows() ? Directory.CreateDirectory(folder) : Directory.CreateDirectory(folder, Private)
        ).FullName;
    }

    // FNV-1a.
    private static ulong Hash(ReadOnlySpan<byte> bytes)
    {
        var hash = 14695981039346656037;
        foreach (var next in bytes)
        {
            hash = unchecked((hash ^ next) * 1099511628211);
        }

        return hash;
    }

    private static bool IsFileTrouble(Exception exception) => exception is IOException or UnauthorizedAccessException;

    private static byte[]? TryRead(string path, byte[] key)
    {
        try
        {
            ReadOnlySpan<byte> entry = File.Exists(path) ? File.ReadAllBytes(path) : [];
            if (entry.Length <= key.Length + sizeof(ulong) || !entry.StartsWith(key))
            {
                return null;
            }

            var image = entry[key.Length..^sizeof(ulong)];
            return Hash(image) == BitConverter.ToUInt64(entry[^sizeof(ulong)..]) ? image.ToArray() : null;
        }
        catch (Exception exception) when (IsFileTrouble(exception))
        {
            return null;
        }
    }

    // What is in the folder gets run, so it is no use if others may put something there.
    private bool IsOpenToOthers() =>
        !OperatingSystem.IsWindows()
        && new DirectoryInfo(folder) is { Exists: true } found
        && (found.UnixFileMode & (UnixFileMode.GroupWrite | UnixFileMode.OtherWrite)) != 0;

    // The rename is atomic, so a reader sees a whole entry or none.
    private void TryWrite(string path, byte[] entry)
    {
        try
        {
            var draft = Path.Combine(CreateFolder(), $"draft-{Guid.NewGuid():N}{Extension}");
            try
            {
                File.WriteAllBytes(draft, entry);
                File.Move(draft, path, overwrite: true);
            }
            finally
            {
                File.Delete(draft);
            }

            DropOldest();
        }
        catch (Exception exception) when (IsFileTrouble(exception))
        {
            // The model is compiled already, and the next run will compile it again.
        }
    }

    private void DropOldest()
    {
        var files = new DirectoryInfo(folder).GetFiles("*" + Extension);
        Array.Sort(files, (a, b) => b.LastWriteTimeUtc.CompareTo(a.LastWriteTimeUtc));
        var size = 0L;
        for (var i = 0; i < files.Length; i++)
        {
            size += files[i].Length;
            if (size > LargestSize || i >= MostEntries)
            {
                files[i].Delete();
            }
        }
    }
}
