namespace EpiLang.Algebra;

/// <summary>Builds sums, products and powers in canonical form. It gathers and flattens, and never multiplies out.</summary>
internal static class Arithmetic
{
    // A larger power of a number stays as written, so that 9^9^9 costs nothing.
    private const int LargestFoldedBits = 1 << 14;
    private const int LargestFoldedRoot = 64;

    public static Expr Add(IEnumerable<Expr> terms)
    {
        var coefficients = new Dictionary<Expr, Rational>();
        foreach (var term in terms)
        {
            GatherTerm(term, Rational.One, coefficients);
        }

        if (coefficients.ContainsKey(Expr.Undefined))
        {
            return Expr.Undefined;
        }

        var gathered = new List<Expr>();
        foreach (var (body, coefficient) in coefficients)
        {
            if (!coefficient.IsZero)
            {
                gathered.Add(coefficient.IsOne ? body : Assemble(coefficient, body.Factors));
            }
        }

        // 2*(a + b) - (a + b) leaves a bare sum among the terms.
        if (gathered.Count > 1 && gathered.Exists(IsSignedSum))
        {
            return Add(gathered);
        }

        gathered.Sort(CanonicalOrder.OfTerms);
        return gathered.Count switch
        {
            0 => Expr.Zero,
            1 => gathered[0],
            _ => Interner.Intern(new Sum([.. gathered])),
        };
    }

    public static Expr Multiply(IEnumerable<Expr> factors)
    {
        var coefficient = Rational.One;
        var powers = new Dictionary<Expr, Expr>();
        var leftovers = new List<Expr>();
        foreach (var operand in factors)
        {
            coefficient = operand.Coefficient.IsOne ? coefficient : coefficient * operand.Coefficient;
            foreach (var factor in operand.Factors)
            {
                GatherFactor(factor, powers, leftovers);
            }
        }

        if (powers.ContainsKey(Expr.Undefined))
        {
            return Expr.Undefined;
        }

        if (leftovers.Count > 0)
        {
            return Multiply([Expr.Number(coefficient), .. powers.Values, .. leftovers]);
        }

        return coefficient.IsZero ? Expr.Zero : Assemble(coefficient, [.. powers.Values.Order(CanonicalOrder.OfFactors)]);
    }

    public static Expr Raise(Expr @base, Expr exponent)
    {
        if (@base == Expr.Undefined || exponent == Expr.Undefined)
        {
            return Expr.Undefined;
        }

        if (exponent.IsZero || @base == Expr.One)
        {
            return Expr.One;
        }

        var simpler = exponent is Constant constant ? RaiseToNumber(@base, constant.Value) : null;
        return simpler ?? Interner.Intern(new Power(@base, exponent));
    }

    // Only whole exponents pass into products and powers: (x^2)^(1/2) is not x.
    private static Expr? RaiseToNumber(Expr @base, Rational exponent) =>
        @base switch
        {
            _ when exponent.IsOne => @base,
            Constant constant => FoldPower(constant.Value, exponent),
            Power when exponent.IsInteger => Raise(@base.Base, @base.Exponent * Expr.Number(exponent)),
            Product when exponent.IsInteger => Multiply(
                @base.Factors.Add(Expr.Number(@base.Coefficient)).Select(factor => Raise(factor, Expr.Number(exponent)))
            ),
            _ => null,
        };

    private static Expr? FoldPower(Rational @base, Rational exponent)
    {
        if (@base.IsZero)
        {
            return exponent.Sign > 0 ? Expr.Zero : Expr.Undefined;
        }

        var magnitude = exponent.Abs().Numerator;
        if ((magnitude > 1 && magnitude * @base.BitLength > LargestFoldedBits) || exponent.Denominator > LargestFoldedRoot)
        {
            return null;
        }

        var root = exponent.IsInteger ? @base : @base.Root((int)exponent.Denominator);
        return root is null ? null : Expr.Number(root.Pow((int)exponent.Numerator));
    }

    private static bool IsSignedSum(Expr term) => term.Factors is [Sum] && term.Coefficient.Abs().IsOne;

    private static void GatherTerm(Expr term, Rational sign, Dictionary<Expr, Rational> coefficients)
    {
        var coefficient = sign.IsOne ? term.Coefficient : sign * term.Coefficient;
        if (IsSignedSum(term))
        {
            foreach (var inner in term.Factors[0].Operands)
            {
                GatherTerm(inner, coefficient, coefficients);
            }

            return;
        }

        var body = term.Coefficient.IsOne ? term : Assemble(Rational.One, term.Factors);
        coefficients[body] = coefficients.TryGetValue(body, out var earlier) ? earlier + coefficient : coefficient;
    }

    // A merged power can be a number or a product again, as sqrt(2*x)*sqrt(2*x) is, so it is multiplied in anew.
    private static void GatherFactor(Expr factor, Dictionary<Expr, Expr> powers, List<Expr> leftovers)
    {
        if (!powers.Remove(factor.Base, out var earlier))
        {
            powers[factor.Base] = factor;
            return;
        }

        var merged = Raise(factor.Base, earlier.Exponent + factor.Exponent);
        if (merged.Base == factor.Base && merged is not (Constant or Product))
        {
            powers[factor.Base] = merged;
        }
        else if (merged != Expr.One)
        {
            leftovers.Add(merged);
        }
    }

    private static Expr Assemble(Rational coefficient, ImmutableArray<Expr> sortedFactors) =>
        sortedFactors.Length switch
        {
            0 => Expr.Number(coefficient),
            1 when coefficient.IsOne => sortedFactors[0],
            _ => Interner.Intern(new Product(coefficient, sortedFactors)),
        };
}
