namespace EpiLang.Interchange;

/// <summary>Hands out names that differ from each other and from the reserved words of a language.</summary>
internal sealed class NamePool(IEnumerable<string> reserved)
{
    private const int LongestName = 60;

    private readonly HashSet<string> taken = [.. reserved];

    /// <summary>The name in ASCII letters, digits and underscores: <c>β₁[0-4]</c> is <c>beta1_0_4</c>.</summary>
    public static string Ascii(string name)
    {
        var letters = string.Concat(
            Spelling.Fold(name).TrimEnd(']').Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_')
        );
        var legal = letters is [var first, ..] && char.IsAsciiLetter(first) ? letters : "x" + letters;
        return legal[..Math.Min(legal.Length, LongestName)];
    }

    public bool IsFree(string name) => !taken.Contains(name);

    public string Fresh(string wanted)
    {
        var name = wanted;
        for (var count = 1; !taken.Add(name); count++)
        {
            name = count == 1 ? wanted + "_" : $"{wanted}_{count}";
        }

        return name;
    }

    /// <summary>A name for each thing. One that can have the name that it wants never loses it to one that cannot.</summary>
    public Dictionary<T, string> Share<T>(IEnumerable<T> things, Func<T, string> wanted)
        where T : notnull =>
        things
            .Distinct()
            .OrderBy(thing => !IsFree(wanted(thing)))
            .ToList()
            .ToDictionary(thing => thing, thing => Fresh(wanted(thing)));
}
