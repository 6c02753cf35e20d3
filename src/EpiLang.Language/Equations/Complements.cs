namespace EpiLang.Language;

/// <summary>
/// Puts back together a factor such as <c>1 - exp(-a*I)</c>. Multiplied out, it would look like two large flows that
/// happen to cancel, and not like one that needs the infectious.
/// </summary>
internal static class Complements
{
    public static List<SplitTerm> Rejoin(List<SplitTerm> terms)
    {
        var empty = new Vanishing(Ranks.HasCompartment);
        var rejoined = new List<SplitTerm>(terms);
        foreach (var term in terms)
        {
            var one = term.Part.Factors.FirstOrDefault(factor => empty.Apply(factor) == Expr.One);
            var rest = one is null ? null : term.Part / one;
            if (
                rejoined.Contains(term)
                && rejoined.FindIndex(other =>
                    other.Part == rest && other.Key == term.Key && other.Number.Sign != term.Number.Sign
                )
                    is >= 0
                        and var i
            )
            {
                rejoined[i] = rejoined[i] with { Number = rejoined[i].Number + term.Number };
                rejoined[rejoined.IndexOf(term)] = new SplitTerm(-term.Number, term.Key, rest! * (1 - one!));
                rejoined.RemoveAll(other => other.Number.IsZero);
            }
        }

        return rejoined;
    }
}
