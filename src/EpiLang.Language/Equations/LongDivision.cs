namespace EpiLang.Language;

/// <summary>
/// Divides the numerators over one denominator by it. With several variables the remainder depends on which one leads, so each
/// is tried and the shortest remainder wins. It may hold no term that was not written: <c>S*I/(S + I)</c> stays as it is, and
/// does not become <c>S - S^2/(S + I)</c>.
/// </summary>
internal sealed class LongDivision(Expr denominator)
{
    // Stands for a parameter in an exponent, where only the order of the powers matters. No small fraction is near it.
    private const double GenericExponent = 1.4142135623730951;
    private const double DegreeResolution = 1e-9;

    private readonly ImmutableArray<Expr> divisor = Expansion.Gather(denominator).Terms;

    private HashSet<Expr> Variables => field ??= [.. divisor.SelectMany(term => term.Factors).Select(factor => factor.Base)];

    /// <summary>The sum, with every multiple of the denominator that stands over it replaced by its quotient.</summary>
    public Expr Cancel(Expr sum)
    {
        var isOver = sum.Terms.ToLookup(term => Quotients.Denominators(term).Contains(denominator));
        var numerators = isOver[true].GroupBy(OtherFactors);
        return Expr.Add([.. isOver[false], .. numerators.Select(terms => Shortest([.. terms]))]);
    }

    private static Expr Monomial(Expr term) => Expr.Multiply(term.Factors);

    private static double Degree(Expr term, Expr variable) =>
        term
            .Factors.Where(factor => factor.Base == variable)
            .Select(factor => factor.Exponent)
            .Sum(exponent => exponent.Evaluate(exponent.Symbols.ToDictionary(symbol => symbol, _ => GenericExponent)));

    private Expr OtherFactors(Expr term) => Expr.Multiply(term.Factors.Where(factor => !Variables.Contains(factor.Base)));

    // Of two remainders of one length, S*I is a contact, where I^2 is only what another leading variable left of it.
    private Expr Shortest(List<Expr> terms)
    {
        if (terms.Count < divisor.Length)
        {
            return Expr.Add(terms);
        }

        var written = terms.Select(Monomial).ToHashSet();
        var best = Variables
            .SelectMany(variable => new[] { Divide(terms, variable, _ => true), Divide(terms, variable, written.Contains) })
            .Where(division => division.Remainder.Count < terms.Count && written.IsSupersetOf(division.Remainder.Keys))
            .OrderBy(division => division.Remainder.Count)
            .ThenByDescending(division => division.Remainder.Keys.Sum(monomial => monomial.Factors.Length))
            .FirstOrDefault();
        return best?.Value ?? Expr.Add(terms);
    }

    // A step that would bring in a monomial which is not allowed is skipped, and its leading term stays in the remainder.
    private Division Divide(List<Expr> terms, Expr variable, Func<Expr, bool> isAllowed)
    {
        var division = new Division([], terms.ToDictionary(Monomial, term => term.Coefficient));
        var leading = divisor.MaxBy(term => Degree(term, variable))!;
        var least = Degree(leading, variable) - DegreeResolution;
        if (divisor.Count(term => Degree(term, variable) >= least) != 1)
        {
            return division;
        }

        var highestFirst = new PriorityQueue<Expr, double>(terms.Select(term => (Monomial(term), -Degree(term, variable))));
        while (highestFirst.TryDequeue(out var monomial, out var priority) && -priority >= least)
        {
            var quotient = Expr.Number(division.Remainder.GetValueOrDefault(monomial, Rational.Zero)) * monomial / leading;
            var multiple = quotient.IsZero ? [] : divisor.Select(term => quotient * term).ToList();
            if (multiple.Count > 0 && multiple.Select(Monomial).All(isAllowed))
            {
                division.Quotient.Add(quotient * denominator);
                multiple.ForEach(division.Subtract);
                highestFirst.EnqueueRange(multiple.Select(term => (Monomial(term), -Degree(term, variable))));
            }
        }

        return division;
    }

    private sealed record Division(List<Expr> Quotient, Dictionary<Expr, Rational> Remainder)
    {
        public Expr Value => Expr.Add([.. Quotient, .. Remainder.Select(term => Expr.Number(term.Value) * term.Key)]);

        public void Subtract(Expr term)
        {
            var monomial = Monomial(term);
            Remainder[monomial] = Remainder.GetValueOrDefault(monomial, Rational.Zero) - term.Coefficient;
            if (Remainder[monomial].IsZero)
            {
                Remainder.Remove(monomial);
            }
        }
    }
}
