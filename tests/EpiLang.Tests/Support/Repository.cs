using System.Runtime.CompilerServices;

namespace EpiLang.Tests.Support;

/// <summary>The files of the checkout that tests read.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>Every model that we ship, and the further ones in Corpus, each with its expect lines.</summary>
    public static IEnumerable<string> ModelNames =>
        Folders
            .SelectMany(folder => Directory.GetFiles(folder, "*.epi"))
            .Select(Path.GetFileNameWithoutExtension)
            .Order(StringComparer.Ordinal);

    /// <summary>Those that have no index, and so can be rewritten line by line.</summary>
    public static IEnumerable<string> PlainModelNames => ModelNames.Where(name => !Load(name).Structure.IsStratified);

    private static string[] Folders => [Path.Combine(Root, "models"), Path.Combine(Root, "tests", "EpiLang.Tests", "Corpus")];

    public static string PathOf(string model) =>
        Folders.Select(folder => Path.Combine(folder, model + ".epi")).First(File.Exists);

    public static Model Load(string model) => Model.Parse(File.ReadAllText(PathOf(model)), PathOf(model), File.ReadAllBytes);

    /// <summary>Keeps the tests out of the user's own cache of compiled models.</summary>
    [ModuleInitializer]
    internal static void UseOwnCache() =>
        Environment.SetEnvironmentVariable("EPILANG_CACHE", Path.Combine(AppContext.BaseDirectory, "cache"));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EpiLang.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
