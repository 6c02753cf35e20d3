using System.Text.Json;
using EpiLang.Cli;

namespace EpiLang.Tests.Compatibility;

/// <summary>
/// Each folder here is what a release accepted and answered, and is never edited except to correct a wrong result. The numbers
/// are that release's own: other tests show that they are right.
/// </summary>
public class CompatibilityTests
{
    private static readonly string Home = Path.Combine(Repository.Root, "tests", "EpiLang.Tests", "Compatibility");

    // Where a curve is sampled, and what random samples give, may change. That the keys exist may not.
    private static readonly string[] Unpinned = ["branches", "eigenvectors", "outputs"];

    public static TheoryData<string> Releases => [.. Directory.GetDirectories(Home).Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Releases))]
    public void Every_command_and_option_is_still_there(string release)
    {
        var commands = Epic.Commands(new Terminal(() => Stream.Null, Stream.Null, TextWriter.Null)).Subcommands;
        foreach (var words in File.ReadLines(Path.Combine(Home, release, "options.txt")).Select(line => line.Split(' ')))
        {
            var options = Assert.Single(commands, command => command.Name == words[0]).Options;
            Assert.Empty(words[1..].Except(options.SelectMany(option => option.Aliases.Append(option.Name))));
        }
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Every_command_line_gives_what_it_gave(string release)
    {
        var folder = Path.Combine(Home, release);
        foreach (var (i, line) in File.ReadLines(Path.Combine(folder, "commands.txt")).Index())
        {
            var run = Run.Epic([
                .. Run.Words(line).Select(word => File.Exists(Path.Combine(folder, word)) ? Path.Combine(folder, word) : word),
            ]);
            var recorded = new Run(0, File.ReadAllText(Path.Combine(folder, $"output{i + 1}.txt")), "");
            if (line.EndsWith("--json", StringComparison.Ordinal))
            {
                Keeps(recorded.Json, run.Json, isPinned: true);
            }
            else
            {
                Assert.Equal(recorded.Header, run.Succeeded().Header);
                Close.To(recorded.Rows.SelectMany(row => row), run.Rows.SelectMany(row => row), relative: 1e-6, absolute: 1e-9);
            }
        }
    }

    // Later releases may add keys, and reword or rearrange a text.
    private static void Keeps(JsonElement recorded, JsonElement now, bool isPinned)
    {
        Assert.True(
            !isPinned || recorded.ValueKind is JsonValueKind.Null || recorded.ValueKind == now.ValueKind,
            $"{recorded} is now {now}"
        );
        switch (recorded.ValueKind)
        {
            case JsonValueKind.Object:
                Assert.All(recorded.EnumerateObject(), key =>
                    Keeps(key.Value, now.GetProperty(key.Name), isPinned && !Unpinned.Contains(key.Name))
                );
                break;
            case JsonValueKind.Array:
                Assert.True(!isPinned || recorded.GetArrayLength() == now.GetArrayLength(), $"{recorded} is now {now}");
                Assert.All(recorded.EnumerateArray().Zip(now.EnumerateArray()), pair => Keeps(pair.First, pair.Second, isPinned));
                break;
            case JsonValueKind.Number when isPinned:
                Close.To(recorded.GetDouble(), now.GetDouble(), relative: 1e-4, absolute: 1e-7);
                break;
        }
    }
}
