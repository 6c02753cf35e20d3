namespace EpiLang.Tests.Support;

/// <summary>A test that reads reference data from the folder <c>shared</c> beside the checkout, and skips without it.</summary>
internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Directory.Exists(Folder) ? null : "needs the folder ../shared, or EPILANG_SHARED";

    public static string Folder =>
        Environment.GetEnvironmentVariable("EPILANG_SHARED") ?? Path.Combine(Repository.Root, "..", "shared");
}
