using System.Globalization;

namespace EpiLang.CodeGen;

/// <summary>Makes symbols for the compiler's own values, with names that the model does not use.</summary>
internal sealed class NameSupply(IEnumerable<string> taken)
{
    private readonly HashSet<string> taken = [.. taken];
    private readonly Dictionary<string, int> counters = [];

    /// <summary>The wanted name if it is free, or else that name with a number.</summary>
    public Symbol Named(string wanted, int rank) => taken.Add(wanted) ? Symbol.Named(wanted, rank) : Numbered(wanted + "_", rank);

    public Symbol Numbered(string stem, int rank)
    {
        string name;
        do
        {
            counters[stem] = counters.GetValueOrDefault(stem) + 1;
            name = stem + counters[stem].ToString(CultureInfo.InvariantCulture);
        } while (!taken.Add(name));
        return Symbol.Named(name, rank);
    }
}
