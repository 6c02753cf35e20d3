namespace EpiLang.Cli;

/// <summary>Checks on which options go together.</summary>
internal static class Flags
{
    public static Option? FirstGiven(this ParseResult parsed, params IEnumerable<Option> options) =>
        options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false });

    /// <summary>Refuses options that would have no effect without another.</summary>
    public static void Require(this ParseResult parsed, bool isGiven, string needed, params IEnumerable<Option> dependents)
    {
        if (!isGiven && parsed.FirstGiven(dependents) is { } idle)
        {
            throw CliErrors.Conflict($"`{idle.Name}` is for `{needed}`", $"add `{needed}`, or leave it out");
        }
    }

    /// <summary>Refuses options that do not go with one that is given.</summary>
    public static void Exclude(this ParseResult parsed, string given, string why, params IEnumerable<Option> others)
    {
        if (parsed.FirstGiven(others) is { } other)
        {
            throw CliErrors.Conflict($"`{other.Name}` does not go with `{given}`", why);
        }
    }

    /// <summary>The lists of a repeatable option as one, or null if it is not given.</summary>
    public static string? Joined(this ParseResult parsed, Option<string[]> option) =>
        parsed.GetValue(option) is [_, ..] lists ? string.Join(", ", lists) : null;
}
