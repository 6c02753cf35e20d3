using System.Globalization;

namespace EpiLang.Language;

/// <summary>Small pieces of English for messages.</summary>
internal static class Prose
{
    private const int LongestList = 12;

    /// <summary>"a", "a and b", "a, b and c"; a long list ends with how many more there are.</summary>
    public static string List<T>(IEnumerable<T> items, string conjunction = "and")
    {
        var words = items.Select(item => $"{item}").ToList();
        if (words.Count > LongestList)
        {
            words = [.. words.Take(LongestList - 2), $"{words.Count - LongestList + 2} more"];
        }

        return words.Count <= 1 ? string.Concat(words) : $"{string.Join(", ", words[..^1])} {conjunction} {words[^1]}";
    }

    public static string Count(long count, string noun, string? plural = null) =>
        $"{count.ToString("N0", CultureInfo.InvariantCulture)} {(count == 1 ? noun : plural ?? noun + "s")}";

    public static string Date(DateTime date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>A number for a person to read, in a form that a model can hold too.</summary>
    public static string Number(double value, int digits = 10)
    {
        var parts = (value + 0.0).ToString($"G{digits}", CultureInfo.InvariantCulture).Split('E');
        return parts.Length == 1
            ? parts[0]
            : $"{parts[0]}e{int.Parse(parts[1], CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture)}";
    }
}
