namespace EpiLang.Algebra;

/// <summary>
/// Shortens a sum by pulling shared factors out of groups of terms, the most rewarding factor first. This is the greedy
/// multivariate Horner scheme (Ceberio and Kreinovich, 2004), extended to shared denominators.
/// </summary>
internal static class CommonFactors
{
    /// <summary>The sum in its shortest nested form, or as it is if nesting gains nothing.</summary>
    public static Expr Nest(Expr sum)
    {
        // A second pass finds the brackets that the first one made: a*(x + y) + b*(x + y).
        for (var nested = NestOnce(sum); nested.Size < sum.Size; nested = NestOnce(sum))
        {
            sum = nested;
        }

        return sum;
    }

    /// <summary>The product of the factors that all the terms have, numbers aside.</summary>
    public static Expr Of(List<Expr> terms) => Expr.Multiply(Units(terms[0]).Select(unit => SharedPower(unit, terms)));

    public static Expr Shortest(params IEnumerable<Expr?> candidates) =>
        candidates.OfType<Expr>().Aggregate((best, candidate) => candidate.Size < best.Size ? candidate : best);

    private static Expr NestOnce(Expr sum)
    {
        var rest = sum.Terms.ToList();
        var groups = new List<Expr>();
        while (MostRewardingFactor(rest) is { } factor)
        {
            var group = rest.FindAll(term => Units(term).Contains(factor));
            rest.RemoveAll(group.ToHashSet().Contains);
            groups.Add(Shortest(Expr.Add(group), PullOut(group)));
        }

        return Expr.Add([.. groups, .. rest]);
    }

    private static Expr PullOut(List<Expr> terms)
    {
        var common = Of(terms);
        if (terms.TrueForAll(term => term.Coefficient.Abs() == terms[0].Coefficient.Abs()))
        {
            common *= Expr.Number(terms[0].Coefficient.Abs());
        }

        if (terms.TrueForAll(term => term.Coefficient.Sign < 0))
        {
            common = -common;
        }

        return common * Nest(Expr.Add(terms.Select(term => term / common)));
    }

    private static Expr SharedPower(Expr unit, List<Expr> terms)
    {
        var counts = terms.Select(term => term.Factors.Where(factor => Unit(factor) == unit).Select(Count).FirstOrDefault());
        return counts.Any(count => count is null) ? Expr.One : unit.Pow(Expr.Number(counts.Min()!));
    }

    private static Expr? MostRewardingFactor(List<Expr> terms)
    {
        var uses = new Dictionary<Expr, int>();
        foreach (var unit in terms.SelectMany(Units))
        {
            uses[unit] = uses.GetValueOrDefault(unit) + 1;
        }

        Expr? best = null;
        var bestSaving = 0L;
        foreach (var (unit, count) in uses)
        {
            var saving = (count - 1) * (unit.Size + 1);
            if (saving > bestSaving)
            {
                (best, bestSaving) = (unit, saving);
            }
        }

        return best;
    }

    private static IEnumerable<Expr> Units(Expr term) => term.Factors.Select(Unit);

    // x^3 is three of the unit x, and x^-2 is two of the unit 1/x.
    private static Expr Unit(Expr factor) =>
        factor.Exponent is Constant { Value.IsInteger: true } whole && factor.Base is not Constant
            ? factor.Base.Pow(whole.Value.Sign)
            : factor;

    private static Rational Count(Expr factor) => Unit(factor) == factor ? Rational.One : factor.Exponent.Coefficient.Abs();
}
