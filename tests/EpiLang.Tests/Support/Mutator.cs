using System.Text.RegularExpressions;

namespace EpiLang.Tests.Support;

/// <summary>Seeded damage to files. <c>EPILANG_FUZZ</c> multiplies the number of rounds.</summary>
internal sealed class Mutator(int seed)
{
    private static readonly string[] Oddities =
    [
        "0",
        "-1",
        "1e308",
        "1e-320",
        "2147483648",
        "0,5",
        "NaN",
        "INF",
        "\"",
        "'",
        "\0",
        "\r",
        "\n",
        "\t",
        "\ud835",
        "𝛽",
        "\uFEFF",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        ",",
        ";",
        "..",
        "->",
        "@",
        "^",
        "/0",
        "t",
        "pi",
        "if",
        "signed",
        "sum",
        "csv",
        "2020-02-30",
        "%",
        "<",
        "&",
        "",
    ];

    private readonly Random random = new(seed);

    /// <summary>Runs the rounds, and reports the first few that throw or hang, with their seeds and inputs.</summary>
    public static void Rounds(int count, Func<Mutator, string> make, Action<string> use)
    {
        var factor = int.TryParse(Environment.GetEnvironmentVariable("EPILANG_FUZZ"), out var given) ? given : 1;
        var failures = Enumerable
            .Range(0, count * factor)
            .Select(seed => (seed, Input: make(new Mutator(seed))))
            .Select(round => (round, Problem: Attempt(() => use(round.Input))))
            .Where(each => each.Problem is not null)
            .DistinctBy(each => string.Concat(each.Problem.Split('\n').Take(3)))
            .Take(8)
            .Select(each => $"seed {each.round.seed}: {each.Problem}\n{each.round.Input}")
            .ToList();
        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
    }

    public T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    /// <summary>A few changes to the pieces that a pattern finds, most of which leave a piece of the same sort.</summary>
    public string Mutate(string text, string piece)
    {
        var pieces = Regex.Matches(text, $"{piece}|.", RegexOptions.Singleline).Select(match => match.Value).ToList();
        var solid = pieces.FindAll(each => each != " ");
        for (var changes = 1 + random.Next(3); changes > 0 && pieces.Count > 0; changes--)
        {
            var at = random.Next(pieces.Count);
            var alike = solid.FindAll(each =>
                pieces[at].Length > 0 && char.GetUnicodeCategory(each[0]) == char.GetUnicodeCategory(pieces[at][0])
            );
            pieces[at] = random.Next(8) switch
            {
                0 => "",
                1 => pieces[at] + Pick(solid),
                2 => Pick(Oddities),
                3 => string.Concat(pieces.Skip(random.Next(pieces.Count)).Take(random.Next(20))),
                _ => Pick(alike.Count > 0 ? alike : solid),
            };
        }

        return string.Concat(pieces);
    }

    public byte[] Mutate(byte[] bytes)
    {
        var copy = bytes[..(random.Next(10) == 0 ? random.Next(bytes.Length) + 1 : bytes.Length)];
        copy[random.Next(copy.Length)] = (byte)random.Next(256);
        return copy;
    }

    // The stack is that of the program. The wait only tells a hang from a result.
    private static string Attempt(Action use)
    {
        string problem = null;
        var thread = new Thread(
            () => problem = Record.Exception(use) is { } thrown and not ModelException ? $"{thrown}" : null,
            64 << 20
        )
        {
            IsBackground = true,
        };
        thread.Start();
        return thread.Join(TimeSpan.FromMinutes(1)) ? problem : "it hangs";
    }
}
