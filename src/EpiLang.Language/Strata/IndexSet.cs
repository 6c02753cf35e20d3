using System.Globalization;

namespace EpiLang.Language;

/// <summary>
/// An ordered set of labels. Each has a whole value: its own if the labels are consecutive numbers, else its position from 1.
/// </summary>
internal sealed class IndexSet
{
    private readonly Dictionary<string, int> positions = [];

    public IndexSet(string name, ImmutableArray<string> labels)
    {
        (Name, Labels) = (name, labels);
        IsNumeric =
            int.TryParse(labels[0], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var first)
            && labels.Select((label, i) => label == (first + i).ToString(CultureInfo.InvariantCulture)).All(matches => matches);
        First = IsNumeric ? first : 1;
        for (var i = 0; i < labels.Length; i++)
        {
            positions[labels[i]] = i;
        }
    }

    public string Name { get; }

    public ImmutableArray<string> Labels { get; }

    public bool IsNumeric { get; }

    public int First { get; }

    public int Last => First + Labels.Length - 1;

    public static IndexSet Range(string name, int first, int last) =>
        new(name, [.. Enumerable.Range(first, last - first + 1).Select(value => value.ToString(CultureInfo.InvariantCulture))]);

    public int? ValueOf(string label) => positions.TryGetValue(label, out var position) ? First + position : null;

    public Counter CounterNamed(string name) => Counter.Of(name, First, Last);
}
