using System.Globalization;
using Xunit.Abstractions;

namespace EpiLang.Tests.Interchange;

/// <summary>The semantic cases of the SBML Test Suite, through <c>import</c> and <c>simulate</c> with no further flags.</summary>
public class SbmlSuiteTests(ITestOutputHelper log)
{
    private const string Refused = "refused";

    [SharedFact]
    public void Every_core_case_passes()
    {
        var outcomes = Outcomes("core");

        Assert.NotEmpty(outcomes);
        NoneOf(outcomes.Where(each => each.Value is not null));
    }

    [SharedFact]
    public void Every_other_case_passes_or_is_refused_with_its_line()
    {
        var outcomes = Outcomes("beyond");
        foreach (var same in outcomes.GroupBy(each => each.Value ?? "passed", each => each.Key))
        {
            log.WriteLine($"{same.Count()} {same.Key}: {string.Join(' ', same)}");
        }

        Assert.Contains(null, outcomes.Values);
        NoneOf(outcomes.Where(each => each.Value?.StartsWith(Refused, StringComparison.Ordinal) == false));
    }

    private static void NoneOf(IEnumerable<KeyValuePair<string, string>> failures) =>
        Assert.False(failures.Any(), string.Join('\n', failures));

    private static Dictionary<string, string> Outcomes(string part) =>
        Directory
            .GetDirectories(Path.Combine(SharedFactAttribute.Folder, "sbml", "suite", part))
            .Order(StringComparer.Ordinal)
            .AsParallel()
            .AsOrdered()
            .ToDictionary(Path.GetFileName, Problem);

    /// <summary>Null if the case passes.</summary>
    private static string Problem(string folder)
    {
        string File(string ending) => Directory.GetFiles(folder, $"{Path.GetFileName(folder)}-{ending}")[0];

        var import = Run.Epic("import", File("sbml-*.xml"), "--species-outputs");
        if (import.ExitCode != 0)
        {
            var refusal = System.Text.RegularExpressions.Regex.Match(
                import.Error,
                @"\.xml:\d+:\d+: error EPI702: (.*) cannot be"
            );
            return import.ExitCode == 1 && refusal.Success ? $"{Refused} {refusal.Groups[1]}" : import.Error;
        }

        var settings = System
            .IO.File.ReadLines(File("settings.txt"))
            .Select(line => line.Split(':', StringSplitOptions.TrimEntries))
            .Where(parts => parts.Length == 2)
            .ToDictionary(parts => parts[0], parts => parts[1]);
        var (duration, steps) = (Number(settings["duration"]), Number(settings["steps"]));
        var run = Run.On(
            import.Output,
            "simulate",
            "--until",
            $"{duration:R}",
            "--every",
            $"{duration / steps:R}",
            "--output",
            Outputs(settings, import.Output)
        );
        var expected = System.IO.File.ReadLines(File("results.csv")).Skip(1).Where(line => line.Trim().Length > 0);
        return run.ExitCode != 0
            ? run.Error
            : Difference([.. expected.Select(line => line.Split(',').Select(Number).ToArray())], run.Rows, settings);
    }

    // The settings list a compartment among the amounts too, but only a species has one.
    private static string Outputs(Dictionary<string, string> settings, string model)
    {
        string[] Listed(string key) => settings[key].Split(',', StringSplitOptions.TrimEntries);
        string Column(string id) =>
            !model.Contains($"let amount_{id} ") ? id
            : Listed("concentration").Contains(id) ? $"concentration_{id}"
            : Listed("amount").Contains(id) ? $"amount_{id}"
            : id;

        return string.Join(',', Listed("variables").Select(Column));
    }

    private static string Difference(List<double[]> expected, List<double[]> actual, Dictionary<string, string> settings)
    {
        var (absolute, relative) = (Number(settings["absolute"]), Number(settings["relative"]));
        bool Agree(double wanted, double got) =>
            wanted.Equals(got) || Math.Abs(wanted - got) <= absolute + relative * Math.Abs(wanted);

        return expected.Count != actual.Count
            ? $"{actual.Count} rows, and not {expected.Count}"
            : expected
                .Zip(actual)
                .Where(rows =>
                    rows.First.Length != rows.Second.Length || !rows.First.Zip(rows.Second, Agree).Skip(1).All(agrees => agrees)
                )
                .Select(rows => $"expected {string.Join(' ', rows.First)}, but got {string.Join(' ', rows.Second)}")
                .FirstOrDefault();
    }

    private static double Number(string text) =>
        double.Parse(text.Trim().Replace("INF", "Infinity", StringComparison.OrdinalIgnoreCase), CultureInfo.InvariantCulture);
}
