namespace EpiLang.Language;

/// <summary>
/// Rewrites rates so that floating-point arithmetic gives what the modeller means where compartments are empty or tiny. The
/// conditions that this adds are no switches, as the rate is continuous across them.
/// </summary>
internal sealed class RateGuards
{
    // Below this, three terms of a series are more accurate than the difference that they replace.
    private static readonly Expr Small = Expr.Number(Rational.Of(1, 10_000));
    private static readonly Expr Huge = Expr.Number(((Rational)10).Pow(300));

    private readonly Scope scope;
    private readonly Dictionary<Symbol, Expr> lets;
    private readonly HashSet<Symbol> tablesWithZeros;
    private readonly Dictionary<Expr, bool> vanishes = [];
    private readonly Dictionary<Expr, bool> unbounded = [];
    private readonly Rewriter rewriter;

    public RateGuards(Model model)
    {
        scope = model.Structure.Scope;
        lets = model.Structure.Lets.ToDictionary(let => let.Family.Symbol, let => let.Body);
        var zeros = model.Parameters.Where((_, i) => model.Values.Numbers[i] == 0).Select(each => scope.FamilyOf(each.Symbol));
        tablesWithZeros = [.. zeros.OfType<Family>().Where(family => family.IsIndexed).Select(family => family.Symbol)];
        rewriter = new Rewriter((node, self) => node.Rank < Ranks.Let || node is Element ? node : Guarded(node, self));
    }

    /// <summary>The expression with 0 for the 0/0 of an empty group, and with <c>1 - exp(-x)</c> accurate for a tiny x.</summary>
    public Expr Guard(Expr expression) => rewriter.Rewrite(expression);

    /// <summary>The same for the rate of a flow. Out of an empty source it is 0, even under an infinite force of infection.</summary>
    public Expr Guard(Expr rate, Expr? source)
    {
        if (source is null || !rate.Factors.Contains(source) || !rate.Factors.Any(HoldsInfinite))
        {
            return Guard(rate);
        }

        var isInfinite = Expr.Apply(Function.Greater, Expr.Apply(Function.Abs, Guard(rate / source)), Huge);
        return Expr.Apply(Function.If, Expr.Apply(Function.And, IsZero(source), isInfinite), Expr.Zero, Guard(rate));
    }

    private static Expr IsZero(Expr value) => Expr.Apply(Function.Equal, value, Expr.Zero);

    private static Expr IfSmall(Expr x, Expr series, Expr otherwise) =>
        Expr.Apply(Function.If, Expr.Apply(Function.Less, Expr.Apply(Function.Abs, x), Small), series, otherwise);

    private static Expr Logarithm(Expr argument)
    {
        var (x, plain) = (argument - 1, Expr.Apply(Function.Log, argument));
        return argument is Sum && argument.Terms.Contains(Expr.One)
            ? IfSmall(x, x * (1 - x / 2 * (1 - 2 * x / 3)), plain)
            : plain;
    }

    // The logarithm of a factor that is 1 when compartments are empty; null if it is no such power.
    private static Expr? ExponentOf(Expr factor) =>
        factor switch
        {
            { Rank: < Ranks.Let } => null,
            Call { Function: Function.Exp } => factor.Operands[0],
            Power when factor.Exponent.Rank >= Ranks.Let || factor.Base.Terms.Contains(Expr.One) => factor.Exponent
                * Logarithm(factor.Base),
            _ => null,
        };

    // c*exp(u) - c, as in the chance 1 - exp(-a*I) of at least one infectious contact.
    private static Expr WithoutCancellation(Expr sum)
    {
        foreach (var term in sum.Terms)
        {
            foreach (var power in term.Factors)
            {
                if (ExponentOf(power) is { } u && sum.Terms.Contains(-term / power))
                {
                    var rest = WithoutCancellation(sum - term + term / power);
                    return rest + term / power * IfSmall(u, u * (1 + u / 2 * (1 + u / 3)), power - 1);
                }
            }
        }

        return sum;
    }

    private Expr Guarded(Expr node, Rewriter self)
    {
        if (
            node is Product
            && node.Factors.FirstOrDefault(CanDivideByZero) is { } divisor
            && Dividend(node, divisor) is { } above
        )
        {
            var (top, bottom) = (self.Rewrite(above), self.Rewrite(divisor.Base));
            var isEmpty = Expr.Apply(Function.And, IsZero(bottom), IsZero(top));
            var quotient = Expr.Apply(Function.If, isEmpty, Expr.Zero, top * bottom.Pow(divisor.Exponent));
            return quotient * self.Rewrite(node / (above * divisor));
        }

        return self.RewriteOperands(node) switch
        {
            Sum sum => WithoutCancellation(sum),
            Call { Function: Function.Log } log => Logarithm(log.Operands[0]),
            var other => other,
        };
    }

    private bool CanDivideByZero(Expr factor) => factor.Exponent is Constant { Value.Sign: < 0 } && Vanishes(factor.Base);

    // The factor that is empty whenever the divisor is: one of the same group, as far as subscripts and names can show.
    private Expr? Dividend(Expr product, Expr divisor)
    {
        var (members, counters) = (NamesIn(divisor), Counter.FreeIn(divisor));
        var isTable = members.Overlaps(tablesWithZeros);
        var empty = product
            .Factors.Where(factor => factor.Rank >= Ranks.Let && factor.Exponent.Coefficient.Sign > 0 && Vanishes(factor))
            .Where(factor => isTable || NamesIn(factor).Any(name => name.HasCompartment() && members.Contains(name)))
            .ToList();
        var ofGroup = empty.FindAll(factor => Counter.FreeIn(factor).SequenceEqual(counters));
        return ofGroup.Find(factor => factor.Base is Symbol or Element && BodyOf(factor.Base) is null)
            ?? ofGroup.Concat(empty).FirstOrDefault();
    }

    // Whether a quotient within it may have something above the line when there is nothing below.
    private bool MayBeInfinite(Expr node) =>
        Remembered(unbounded, node, () =>
            node switch
            {
                _ when BodyOf(node) is { } body => MayBeInfinite(body),
                Product => node.Factors.Any(factor =>
                    CanDivideByZero(factor) ? !IsShare(node, factor) : HoldsInfinite(factor)
                ),
                _ => CanDivideByZero(node) || HoldsInfinite(node),
            }
        );

    private bool HoldsInfinite(Expr node) => BodyOf(node) is { } body ? MayBeInfinite(body) : node.Operands.Any(MayBeInfinite);

    private bool IsShare(Expr product, Expr divisor) =>
        Dividend(product, divisor) is { } above
        && Counter.FreeIn(above).SequenceEqual(Counter.FreeIn(divisor))
        && NamesIn(above).Where(Ranks.HasCompartment).All(NamesIn(divisor).Contains);

    /// <summary>Whether it is 0 in an empty group.</summary>
    private bool Vanishes(Expr node) =>
        Remembered(vanishes, node, () =>
            node switch
            {
                _ when BodyOf(node) is { } body => Vanishes(body),
                Element element => element.Table.HasCompartment() || tablesWithZeros.Contains(element.Table),
                Symbol => node.HasCompartment(),
                Sum => node.Terms.All(Vanishes),
                Summation sum => Vanishes(sum.Body),
                Product => node.Factors.Any(Vanishes),
                Power => node.Exponent.Coefficient.Sign > 0 && Vanishes(node.Base),
                _ => false,
            }
        );

    private static bool Remembered(Dictionary<Expr, bool> known, Expr node, Func<bool> decide) =>
        known.TryGetValue(node, out var answer) ? answer : known[node] = decide();

    private Expr? BodyOf(Expr name) =>
        ((name as Element)?.Table ?? name) is Symbol symbol ? lets.GetValueOrDefault(symbol) : null;

    private HashSet<Symbol> NamesIn(Expr expression)
    {
        var names = expression.Symbols.ToHashSet();
        foreach (var let in lets.Keys.Reverse().Where(names.Contains))
        {
            names.UnionWith(lets[let].Symbols);
        }

        return names;
    }
}
