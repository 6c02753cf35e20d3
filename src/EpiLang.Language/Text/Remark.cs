using System.Collections;
using System.Globalization;

namespace EpiLang.Language;

/// <summary>Sentences for a reader, with their holes kept apart so that a report can typeset and translate them.</summary>
internal sealed class Remark(params FormattableString[] sentences)
{
    public IReadOnlyList<FormattableString> Sentences => sentences;

    /// <summary>The sentences in English. A hole that holds several things reads "a, b and c".</summary>
    public override string ToString() => string.Join(' ', sentences.Select(Filled));

    private static string Filled(FormattableString sentence) =>
        string.Format(CultureInfo.InvariantCulture, sentence.Format, Array.ConvertAll(sentence.GetArguments(), Listed));

    private static object? Listed(object? hole) =>
        hole is IEnumerable items and not string ? Prose.List(items.Cast<object>()) : hole;
}
