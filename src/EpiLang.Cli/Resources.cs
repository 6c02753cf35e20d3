namespace EpiLang.Cli;

/// <summary>The files that are built into the program.</summary>
internal static class Resources
{
    public static IEnumerable<string> Names =>
        typeof(Resources).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal);

    public static string Text(string name)
    {
        using var reader = new StreamReader(typeof(Resources).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
