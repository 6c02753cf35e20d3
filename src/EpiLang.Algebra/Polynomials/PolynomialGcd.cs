namespace EpiLang.Algebra;

/// <summary>
/// The greatest common divisor of multivariate polynomials. Images modulo a prime bound its degree in every variable
/// (Brown, 1971), which settles most cases at once; the rest go to the subresultant remainder sequence (Knuth, The Art of
/// Computer Programming 2, algorithm 4.6.1C). An unlucky image costs time, never correctness.
/// </summary>
internal static class PolynomialGcd
{
    /// <summary>The GCD, normalised: numeric factors do not count.</summary>
    public static Polynomial Of(Polynomial a, Polynomial b)
    {
        if (a.IsZero || b.IsZero)
        {
            return (a.IsZero ? b : a).Normalized();
        }

        var bounds = DegreeBounds(a, b);
        if (bounds.Count == 0)
        {
            return Polynomial.Constant(a.Budget, 1);
        }

        // A divisor that lacks some variables divides every coefficient with respect to them.
        if (!a.Variables.Concat(b.Variables).All(bounds.ContainsKey))
        {
            return Of([.. a.CoefficientsIn(IsAbsent), .. b.CoefficientsIn(IsAbsent)]);
        }

        return AsDivisor(b, a, bounds) ?? AsDivisor(a, b, bounds) ?? BySubresultants(a, b);

        bool IsAbsent(int variable) => !bounds.ContainsKey(variable);
    }

    /// <summary>The GCD of the coefficients with respect to one variable.</summary>
    public static Polynomial Content(Polynomial polynomial, int variable) => Of(polynomial.CoefficientsIn(v => v == variable));

    /// <summary>
    /// A polynomial free of one variable that is zero wherever both are: their last subresultant, or 0 if they share a factor.
    /// </summary>
    public static Polynomial Eliminant(Polynomial a, Polynomial b, int variable)
    {
        var last =
            a.DegreeIn(variable) >= b.DegreeIn(variable) ? LastSubresultant(a, b, variable) : LastSubresultant(b, a, variable);
        return last.DegreeIn(variable) == 0 ? last : Polynomial.Constant(a.Budget, 0);
    }

    private static Polynomial Of(List<Polynomial> polynomials)
    {
        polynomials = [.. polynomials.OrderBy(polynomial => polynomial.Terms.Count)];
        var gcd = polynomials[0].Normalized();
        for (var i = 1; i < polynomials.Count && !gcd.IsConstant; i++)
        {
            gcd = Of(gcd, polynomials[i]);
        }

        return gcd;
    }

    private static Polynomial? AsDivisor(Polynomial candidate, Polynomial other, Dictionary<int, int> bounds)
    {
        var normalized = candidate.Normalized();
        var fitsBounds = candidate.Variables.All(variable => bounds[variable] == candidate.DegreeIn(variable));
        return fitsBounds && other.DivideBy(normalized) is not null ? normalized : null;
    }

    /// <summary>For each variable that the GCD may contain, an upper bound on its degree there.</summary>
    private static Dictionary<int, int> DegreeBounds(Polynomial a, Polynomial b)
    {
        var bounds = new Dictionary<int, int>();
        var shared = a.Variables.Where(variable => b.DegreeIn(variable) > 0).ToList();
        if (shared.Count == 0)
        {
            return bounds;
        }

        var (imagesOfA, imagesOfB) = (Images(a), Images(b));
        foreach (var variable in shared)
        {
            var (x, y) = (imagesOfA[variable], imagesOfB[variable]);
            var keptDegrees = x[^1] != 0 && y[^1] != 0;
            var bound = keptDegrees ? PrimeField.DegreeOfGcd(x, y) : Math.Min(x.Length, y.Length) - 1;
            if (bound > 0)
            {
                bounds[variable] = bound;
            }
        }

        return bounds;
    }

    // For each variable x, the univariate image in x/x0 with the others at the probe. The scaling by x0 changes no degree,
    // and lets one evaluation of each term serve every variable.
    private static ulong[][] Images(Polynomial polynomial)
    {
        polynomial.Budget.Spend(polynomial.Terms.Count);
        var images = new ulong[polynomial.Variables.Last() + 1][];
        foreach (var variable in polynomial.Variables)
        {
            images[variable] = new ulong[polynomial.DegreeIn(variable) + 1];
        }

        var total = 0UL;
        foreach (var term in polynomial.Terms)
        {
            var value = PrimeField.AtProbe(term);
            total = PrimeField.Add(total, value);
            for (var i = 0; i < term.Monomial.Count; i++)
            {
                var (image, exponent) = (images[term.Monomial.VariableAt(i)], term.Monomial.ExponentAt(i));
                image[exponent] = PrimeField.Add(image[exponent], value);
                image[0] = PrimeField.Subtract(image[0], value);
            }
        }

        foreach (var variable in polynomial.Variables)
        {
            images[variable][0] = PrimeField.Add(images[variable][0], total);
        }

        return images;
    }

    private static Polynomial BySubresultants(Polynomial a, Polynomial b)
    {
        var x = a.Variables.MinBy(variable => a.DegreeIn(variable) + b.DegreeIn(variable));
        var (contentOfA, contentOfB) = (Content(a, x), Content(b, x));
        var (u, v) = (a / contentOfA, b / contentOfB);
        var last = u.DegreeIn(x) >= v.DegreeIn(x) ? LastSubresultant(u, v, x) : LastSubresultant(v, u, x);
        return (Of(contentOfA, contentOfB) * (last / Content(last, x))).Normalized();
    }

    private static Polynomial LastSubresultant(Polynomial u, Polynomial v, int x)
    {
        var g = Polynomial.Constant(u.Budget, 1);
        var h = g;
        while (v.DegreeIn(x) > 0)
        {
            var gap = u.DegreeIn(x) - v.DegreeIn(x);
            var remainder = PseudoRemainder(u, v, x);
            if (remainder.IsZero)
            {
                break;
            }

            (u, v) = (v, remainder / (g * h.Pow(gap)));
            g = u.CoefficientOf(x, u.DegreeIn(x));
            h = gap == 0 ? h : g.Pow(gap) / h.Pow(gap - 1);
        }

        return v;
    }

    private static Polynomial PseudoRemainder(Polynomial u, Polynomial v, int x)
    {
        var degree = v.DegreeIn(x);
        var leading = v.CoefficientOf(x, degree);
        for (var power = u.DegreeIn(x); power >= degree; power--)
        {
            u = u * leading - v * u.CoefficientOf(x, power) * new Term(1, Monomial.Of(x, power - degree));
        }

        return u;
    }
}
