namespace EpiLang.Algebra;

/// <summary>A name as a paper would set it: <c>β1</c>, <c>beta_h</c> and <c>Ih</c> are a letter with a subscript.</summary>
/// <param name="Head">A letter, the name of a Greek letter, or a word.</param>
/// <param name="Subscript">The rest of the name.</param>
/// <param name="Labels">What stands between the brackets of a cell's name.</param>
/// <param name="IsStarred">Whether it stands for a value at an equilibrium.</param>
internal sealed record NameParts(string Head, string Subscript, string? Labels, bool IsStarred)
{
    /// <summary>The Greek letters that look like Latin ones, and whose names are therefore taken as words.</summary>
    public const string LatinLookingGreek = "ΑΒΕΖΗΙΚΜΝΟΡΤΧο";

    private const int LongestImpliedSubscript = 2;

    public bool IsWord => Head.Length > 1 && !IsLetterName(Head);

    public static NameParts Of(string name)
    {
        var bare = Letters.Unstyled(name.TrimEnd('°'));
        var (plain, labels) = bare.IndexOf('[') is > 0 and var bracket
            ? (bare[..bracket], bare[(bracket + 1)..^1])
            : (bare, null);
        var head = HeadOf(plain);
        return new NameParts(head, SubscriptOf(plain[head.Length..].TrimStart('_')), labels, name.EndsWith('°'));
    }

    public static bool IsLetterName(string word) =>
        Letters.GreekLetter(word) is { } letter && !LatinLookingGreek.Contains(letter);

    /// <summary>A head or a subscript, with the name of a Greek letter as that letter.</summary>
    public static string Spelled(string part) => IsLetterName(part) ? $"{Letters.GreekLetter(part)}" : part;

    // In R0_E the underscore parts two subscripts.
    private static string SubscriptOf(string rest) =>
        rest.Split('_', 2) is [var number, [_, ..] more] && number.All(char.IsAsciiDigit) ? $"{number},{more}" : rest;

    private static string HeadOf(string name)
    {
        var stem = name[0] + string.Concat(name.Skip(1).TakeWhile(letter => letter != '_' && !char.IsAsciiDigit(letter)));
        var greek = Letters.GreekNames.FirstOrDefault(word =>
            stem.StartsWith(word, StringComparison.Ordinal) && IsLetterName(word)
        );
        if (greek is not null && (stem.Length <= greek.Length + 1 || char.IsUpper(stem[greek.Length])))
        {
            return greek;
        }

        var startsWithLetterOfItsOwn = Letters.GreekName(stem[0]) is not null || stem.Length <= LongestImpliedSubscript;
        return startsWithLetterOfItsOwn && !char.IsSurrogate(stem[0]) ? stem[..1] : stem;
    }
}
