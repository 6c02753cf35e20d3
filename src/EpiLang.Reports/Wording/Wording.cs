using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiLang.Reports;

/// <summary>
/// The words of one language. As with gettext, a sentence is known by the English that stands in the code, and each language's
/// PO file gives its wording; an empty entry keeps the English.
/// </summary>
internal sealed class Wording(string language, IReadOnlyDictionary<string, string> entries)
{
    /// <summary>The sentences as they stand, which needs nothing loaded.</summary>
    public static Wording Source { get; } = new("en", new Dictionary<string, string>());

    public static IEnumerable<string> Languages =>
        typeof(Wording)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(".po", StringComparison.Ordinal))
            .Select(name => name[..^3])
            .Order(StringComparer.Ordinal);

    /// <summary>The language's two-letter code.</summary>
    public string Language => language;

    public IReadOnlyDictionary<string, string> Entries => entries;

    public static Wording Of(string language)
    {
        var entries = Regex.Matches(
            Assets.Text($"{language}.po"),
            """^msgid "(.+)"\r?\nmsgstr "(.*)"\r?$""",
            RegexOptions.Multiline
        );
        return new Wording(language, entries.ToDictionary(entry => entry.Groups[1].Value, entry => entry.Groups[2].Value));
    }

    public Phrase Say(Phrase phrase) =>
        new([.. phrase.Parts.SelectMany(part => part is Sentence sentence ? Filled(sentence) : [part])]);

    public ImmutableArray<Phrase> Say(ImmutableArray<Phrase> phrases) => [.. phrases.Select(Say)];

    public List<Block> Say(IEnumerable<Block> document) => [.. document.Select(block => block.In(this))];

    private IEnumerable<Inline> Filled(Sentence sentence)
    {
        var format = entries.GetValueOrDefault(sentence.Format) is { Length: > 0 } translated ? translated : sentence.Format;
        foreach (var (i, piece) in format.Split('`').Index())
        {
            var parts = Filled(piece, sentence.Holes);
            foreach (var part in i % 2 == 0 ? parts : [new Code(TerminalRenderer.Plain(new Phrase([.. parts])))])
            {
                yield return part;
            }
        }
    }

    private IEnumerable<Inline> Filled(string format, ImmutableArray<Phrase> holes) =>
        format
            .Split('{', '}')
            .SelectMany(
                (piece, i) => i % 2 == 0 ? Text(piece) : Say(holes[int.Parse(piece, CultureInfo.InvariantCulture)]).Parts
            );

    private static IEnumerable<Inline> Text(string words) =>
        Phrase.Join(Notation.R0, words.Split("R0")).Parts.Where(part => part is not Words { Text: "" });
}
