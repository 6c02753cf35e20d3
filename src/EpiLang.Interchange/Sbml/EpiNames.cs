namespace EpiLang.Interchange;

/// <summary>What a model calls the things in an SBML file.</summary>
internal static class EpiNames
{
    private const int LongestDescription = 100;

    public static ImmutableArray<string> Reserved { get; } = ["t", "if", "then", "else", "and", "or", "not"];

    public static bool IsId(string text) =>
        text is [var first, ..]
        && !char.IsAsciiDigit(first)
        && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');

    /// <summary>The id; or the name, if the id merely spells that out, as <c>beta</c> does <c>β</c>.</summary>
    public static string Wanted(XElement element, string id) =>
        element.Text("name") is { } name && name != id && Spelling.Fold(name) == id && Token.IsOneName(name) ? name : id;

    /// <summary>The name, if it says more than the id; else the notes, if they are short.</summary>
    public static string? DescriptionOf(XElement element)
    {
        var (name, notes) = (OneLine(element.Text("name")), OneLine(element.Child("notes")?.Value));
        var isInformative = name is not null && Essence(name) != Essence(element.Text("id") ?? "");
        return isInformative ? name
            : notes?.Length <= LongestDescription ? notes
            : null;
    }

    /// <summary>A text with nothing in it that could end a description or a comment; null if it is empty.</summary>
    public static string? OneLine(string? text)
    {
        var plain = string.Concat(
            (text ?? "").Select(letter =>
                letter is '"' or '“' or '”' ? '\''
                : char.IsControl(letter) ? ' '
                : letter
            )
        );
        return string.Join(' ', plain.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)) is [_, ..] line ? line : null;
    }

    public static string Essence(string name) =>
        string.Concat(Spelling.Fold(name).Where(char.IsLetterOrDigit)).ToUpperInvariant();
}
