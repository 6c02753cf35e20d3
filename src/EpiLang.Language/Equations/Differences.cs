namespace EpiLang.Language;

/// <summary>
/// Puts back together a difference of parameters, such as that in the crowding deaths <c>(a - m)*N/K*I</c>. Multiplied out, it
/// would look like a loss and an unrelated gain. It shows in that the one parameter never comes without the other.
/// </summary>
internal static class Differences
{
    /// <param name="terms">The terms of all equations.</param>
    /// <param name="signOf">The sign of a coefficient at the model's values.</param>
    public static List<EquationTerm> Rejoin(List<EquationTerm> terms, Func<Expr, int> signOf)
    {
        // In a term of first order, a birth rate and a death rate may always come together and still be two processes.
        var nonLinear = terms.FindAll(term => term.Part is not (Symbol or Constant) && term.Key != Expr.One);
        var places = nonLinear.ToLookup(term => (term.Owner, term.Part));
        var uses = nonLinear.ToLookup(term => term.Key);
        var joined = new Dictionary<EquationTerm, EquationTerm?>();
        foreach (var same in uses)
        {
            var first = same.First();
            List<EquationTerm>? Pairs(EquationTerm other) =>
                same.Select(term => places[(term.Owner, term.Part)].FirstOrDefault(each => IsPair(term, each, first, other)))
                    .OfType<EquationTerm>()
                    .ToList() is var partners
                && partners.Count == same.Count()
                && (partners.Count == uses[other.Key].Count() || first.Key.Factors.Intersect(other.Key.Factors).Any())
                && !same.Concat(partners).Any(joined.ContainsKey)
                    ? partners
                    : null;

            var candidates = places[(first.Owner, first.Part)].Where(other => AreUnrelatedOpposites(first, other));
            foreach (var (term, partner) in same.Zip(candidates.Select(Pairs).FirstOrDefault(pairs => pairs is not null) ?? []))
            {
                joined[term] = Join(term, partner, signOf);
                joined[partner] = null;
            }
        }

        return [.. terms.Select(term => joined.GetValueOrDefault(term, term)).OfType<EquationTerm>()];
    }

    // A share such as ε*β beside β is recognised without this.
    private static bool AreUnrelatedOpposites(EquationTerm a, EquationTerm b) =>
        a.IsGain != b.IsGain && !a.Key.IsMultipleOf(b.Key) && !b.Key.IsMultipleOf(a.Key);

    private static bool IsPair(EquationTerm term, EquationTerm partner, EquationTerm first, EquationTerm firstPartner) =>
        partner.Key == firstPartner.Key && partner.Number * first.Number == term.Number * firstPartner.Number;

    // The difference is written so that it is positive, and the term's number carries the sign.
    private static EquationTerm Join(EquationTerm term, EquationTerm partner, Func<Expr, int> signOf)
    {
        var common = CommonFactors.Of([term.Key, partner.Key]);
        var difference = term.Key / common + Expr.Number(partner.Number / term.Number) * partner.Key / common;
        var sign = signOf(difference) < 0 ? -1 : 1;
        var positive = Expr.Add(difference.Terms.Select(each => sign * each));
        return new EquationTerm(term.Owner, new SplitTerm(term.Number * sign, common * positive, term.Part));
    }
}
