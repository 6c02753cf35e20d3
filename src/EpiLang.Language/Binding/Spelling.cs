namespace EpiLang.Language;

/// <summary>Compares names that are not spelled exactly alike.</summary>
internal static class Spelling
{
    private const int LongestCompared = 64;

    /// <summary>The form in which <c>beta1</c>, <c>β1</c>, <c>β₁</c> and <c>𝛽1</c> are equal. Case is kept.</summary>
    public static string Fold(string name) =>
        string.Concat(Letters.Unstyled(name).Select(letter => Letters.GreekName(letter) ?? letter.ToString()));

    /// <summary>The candidate that the name is most likely a slip for, or null if none is close.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        var folded = Fold(name).ToLowerInvariant();
        if (folded.Length > LongestCompared)
        {
            return null;
        }

        // One wrong letter in three is allowed, so no one-letter name is taken for another.
        var (best, bestDistance) = ((string?)null, (folded.Length + 1) / 3 + 1);
        foreach (var candidate in candidates.Where(candidate => candidate.Length <= LongestCompared))
        {
            var distance = Distance(folded, Fold(candidate).ToLowerInvariant());
            var isOtherLetter = name.Length == 1 && distance > 0 && candidate.Length == 1;
            (best, bestDistance) = distance < bestDistance && !isOtherLetter ? (candidate, distance) : (best, bestDistance);
        }

        return best;
    }

    /// <summary>The fewest known names that spell the text when written in a row, or null if there is no such row.</summary>
    public static List<string>? SplitIntoNames(string text, Func<string, string?> declaredName)
    {
        if (text.Length > LongestCompared)
        {
            return null;
        }

        var best = new List<string>?[text.Length + 1];
        best[0] = [];
        for (var end = 1; end <= text.Length; end++)
        {
            for (var start = 0; start < end; start++)
            {
                if (
                    best[start] is { } before
                    && (best[end] is null || before.Count + 1 < best[end]!.Count)
                    && declaredName(text[start..end]) is { } name
                )
                {
                    best[end] = [.. before, name];
                }
            }
        }

        return best[^1];
    }

    // Insertions, deletions, substitutions and swaps of neighbours (optimal string alignment).
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
