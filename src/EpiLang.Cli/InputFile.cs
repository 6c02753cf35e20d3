namespace EpiLang.Cli;

/// <summary>Reads a file that the command line names.</summary>
internal static class InputFile
{
    public const string StandardInput = "-";

    /// <exception cref="ModelException">It cannot be read, or is too large.</exception>
    public static byte[] Read(string path, Terminal terminal, int mostMegabytes = 64)
    {
        try
        {
            using var stream = path == StandardInput ? terminal.OpenInput() : File.OpenRead(path);
            using var all = new MemoryStream();
            var buffer = new byte[1 << 16];
            while (all.Length <= mostMegabytes << 20 && stream.Read(buffer) is > 0 and var count)
            {
                all.Write(buffer, 0, count);
            }

            return all.Length <= mostMegabytes << 20
                ? all.ToArray()
                : throw new ModelException(CliErrors.TooLarge(path, mostMegabytes));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException || path.Length == 0)
        {
            throw new ModelException(CliErrors.CannotRead(path, exception));
        }
    }
}
