namespace EpiLang.CodeGen;

/// <summary>The assemblies that generated code is compiled against. The project file embeds them.</summary>
internal static class EmbeddedAssemblies
{
    public const string Runtime = "EpiLang.Runtime.dll";

    public static string[] Names => typeof(EmbeddedAssemblies).Assembly.GetManifestResourceNames();

    public static byte[] Read(string name)
    {
        using var stream = typeof(EmbeddedAssemblies).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
