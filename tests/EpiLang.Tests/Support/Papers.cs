namespace EpiLang.Tests.Support;

/// <summary>The models in the folder Papers.</summary>
internal static class Papers
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "EpiLang.Tests", "Papers");

    public static IEnumerable<string> Names =>
        Directory.GetFiles(Folder, "*.epi").Select(Path.GetFileNameWithoutExtension).Order(StringComparer.Ordinal);

    public static string Text(string name) => File.ReadAllText(Path.Combine(Folder, name + ".epi"));

    public static Model Load(string name) => Model.Parse(Text(name), name + ".epi");
}
