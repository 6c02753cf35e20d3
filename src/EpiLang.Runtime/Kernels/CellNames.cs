namespace EpiLang.Runtime;

/// <summary>The names of the cells of several families, made when asked for: a contact matrix can have a great many.</summary>
/// <param name="families">For each family, a list with its name, and then the labels of each of its indices.</param>
public sealed class CellNames(params string[][][] families) : IReadOnlyList<string>
{
    /// <inheritdoc/>
    public int Count { get; } = families.Sum(SizeOf);

    /// <inheritdoc/>
    public string this[int index]
    {
        get
        {
            var family = 0;
            for (; index >= SizeOf(families[family]); family++)
            {
                index -= SizeOf(families[family]);
            }

            var labels = new string[families[family].Length - 1];
            for (var i = labels.Length; i > 0; i--)
            {
                (index, var position) = Math.DivRem(index, families[family][i].Length);
                labels[i - 1] = families[family][i][position];
            }

            return families[family][0][0] + (labels.Length == 0 ? "" : $"[{string.Join(',', labels)}]");
        }
    }

    /// <inheritdoc/>
    public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();

    private static int SizeOf(string[][] family) => family.Aggregate(1, (size, labels) => size * labels.Length);
}
