namespace EpiLang.Analysis;

/// <summary>One way for a case to cause another, and how many it causes.</summary>
/// <param name="Weight">The expected number, as a product of factors.</param>
/// <param name="Via">The compartments that transmit along it, in order.</param>
internal sealed record Passage(RationalFunction Weight, ImmutableArray<Symbol> Via);

/// <summary>
/// A sum over routes of transmission, left unadded. Over a common denominator a chain of n stages has 2^n terms; as a sum
/// it has n, and that is also how an epidemiologist reads it.
/// </summary>
internal sealed class RouteSum(FunctionField field, IReadOnlyList<Passage> paths)
{
    private const int MostPaths = 48;
    private const long CombiningAllowance = 15_000;

    private Expr? shortest;

    public IReadOnlyList<Passage> Paths => paths;

    public bool IsZero => paths.Count == 0;

    public static RouteSum Of(FunctionField field, RationalFunction weight, params ImmutableArray<Symbol> via) =>
        new(field, weight.IsZero ? [] : [new Passage(weight, via)]);

    public static RouteSum Sum(FunctionField field, IEnumerable<RouteSum> sums) =>
        new(field, [.. sums.SelectMany(sum => sum.Paths)]);

    /// <summary>Each of these routes followed by each of the next.</summary>
    public RouteSum Then(RouteSum next)
    {
        var (first, second) = paths.Count * next.Paths.Count > MostPaths ? (Wrapped(), next.Wrapped()) : (this, next);
        field.Budget.Spend(first.Paths.Sum(path => 1 + path.Weight.Factors.Count) * second.Paths.Count);
        return new(
            field,
            [.. first.Paths.SelectMany(a => second.Paths.Select(b => new Passage(a.Weight * b.Weight, a.Via.AddRange(b.Via))))]
        );
    }

    /// <summary>The sum as one term, if that is as short.</summary>
    public RouteSum Condensed() =>
        paths.Count > 1 && Combined() is { } combined && combined.Expr.Size <= Nested().Size
            ? Of(field, combined.Function)
            : this;

    /// <summary>The shorter of the factored form and the nested sum.</summary>
    public Expr ToExpr() => shortest ??= paths.Count > 1 ? CommonFactors.Shortest(Combined()?.Expr, Nested()) : Nested();

    /// <summary>The sum split by the compartments that transmit.</summary>
    public IEnumerable<RouteSum> ByRoute() =>
        paths.GroupBy(path => string.Join(' ', path.Via)).Select(route => new RouteSum(field, [.. route]));

    public ulong AtProbe()
    {
        var sum = 0UL;
        foreach (var path in paths)
        {
            sum = PrimeField.Add(sum, path.Weight.AtProbe());
        }

        return sum;
    }

    private RouteSum Wrapped() => paths.Count <= 1 ? this : Of(field, field.Atom(ToExpr()));

    private Expr Nested() => CommonFactors.Nest(Expr.Add(paths.Select(path => field.ToExpr(path.Weight))));

    private Combination? Combined() => field.Budget.Attempt(CombiningAllowance, () =>
        {
            var function = RationalFunction.Sum(paths.Select(path => path.Weight));
            return new Combination(function, field.ToExpr(function));
        });

    private sealed record Combination(RationalFunction Function, Expr Expr);
}
