namespace EpiLang.Cli;

/// <summary>Reads model files.</summary>
internal static class ModelFile
{
    public const string StandardInput = "-";

    private const int LargestSize = 16 << 20;

    /// <summary>Reads and checks a model, and prints its warnings.</summary>
    /// <exception cref="ModelException">It cannot be read, or has errors.</exception>
    public static Model Load(string path, Terminal terminal)
    {
        var result = Read(path, terminal);
        terminal.Report(result.Model is null ? [] : result.Diagnostics);
        return result.Model ?? throw new ModelException(result.Diagnostics);
    }

    public static ReadResult Read(string path, Terminal terminal, Func<string, byte[]>? readData = null)
    {
        try
        {
            using var stream = path == StandardInput ? terminal.OpenInput() : File.OpenRead(path);
            if (ReadAll(stream) is not { } bytes)
            {
                return new ReadResult(null, [CliErrors.NotAModel(path, $"it is larger than {LargestSize >> 20} MB")]);
            }

            var source = SourceText.FromBytes(bytes, path == StandardInput ? "stdin" : path);
            return source.Text.Contains('\0')
                ? new ReadResult(null, [CliErrors.NotAModel(path, "it is not text")])
                : ModelReader.Read(source, readData ?? File.ReadAllBytes);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException || path.Length == 0)
        {
            return new ReadResult(null, [CliErrors.CannotRead(path, exception)]);
        }
    }

    private static byte[]? ReadAll(Stream stream)
    {
        using var all = new MemoryStream();
        var buffer = new byte[1 << 16];
        while (all.Length <= LargestSize && stream.Read(buffer) is > 0 and var count)
        {
            all.Write(buffer, 0, count);
        }

        return all.Length <= LargestSize ? all.ToArray() : null;
    }
}
