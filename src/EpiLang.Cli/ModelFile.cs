namespace EpiLang.Cli;

/// <summary>Reads model files.</summary>
internal static class ModelFile
{
    private const int MostMegabytes = 16;

    /// <summary>Reads and checks a model, and prints its warnings.</summary>
    /// <exception cref="ModelException">It cannot be read, or has errors.</exception>
    public static Model Load(string path, Terminal terminal, Func<string, byte[]>? readData = null)
    {
        var result = Read(path, terminal, readData);

        // Whether a condition holds at the start depends on the values, so each run says that for its own.
        terminal.Report(result.Model is null ? [] : result.Diagnostics.Where(each => each.Code != EventErrors.TrueAtStartCode));
        return result.Model ?? throw new ModelException(result.Diagnostics);
    }

    public static ReadResult Read(string path, Terminal terminal, Func<string, byte[]>? readData = null)
    {
        try
        {
            var source = SourceText.FromBytes(
                InputFile.Read(path, terminal, MostMegabytes),
                path == InputFile.StandardInput ? "stdin" : path
            );
            return source.Text.Contains('\0')
                ? new ReadResult(null, [CliErrors.NotAModel(path, "it is not text")])
                : ModelReader.Read(source, readData ?? File.ReadAllBytes);
        }
        catch (ModelException exception)
        {
            return new ReadResult(null, exception.Diagnostics);
        }
    }
}
