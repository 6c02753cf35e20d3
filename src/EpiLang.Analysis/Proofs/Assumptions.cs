namespace EpiLang.Analysis;

/// <summary>Conditions on the parameters, written as a person would.</summary>
internal static class Assumptions
{
    /// <summary>A formula above this size is no use in a sentence.</summary>
    public const int LongestShown = 140;

    public static Remark Note(IEnumerable<Expr> assumptions) =>
        new Remark($"This assumes {assumptions.Select(Relation.Of).ToList()}.");

    /// <summary>
    /// That an expression is positive, or not negative: <c>b > d</c> for <c>b - d</c>, and <c>p + q &lt;= 1</c>.
    /// </summary>
    public static Expr Positive(Expr expression, bool isStrict)
    {
        var terms = (
            expression.Factors is [Sum sum] ? sum.Terms.Select(term => expression.Coefficient.Sign * term) : expression.Terms
        ).ToLookup(term => term.Coefficient.Sign > 0);
        var (larger, smaller) = (Expr.Add(terms[true]), Expr.Add(terms[false].Select(term => -term)));
        return larger is Constant
            ? Expr.Apply(isStrict ? Function.Less : Function.LessOrEqual, smaller, larger)
            : Expr.Apply(isStrict ? Function.Greater : Function.GreaterOrEqual, larger, smaller);
    }

    /// <summary>Each condition once, and none that another one of them implies by being strict or an equation.</summary>
    public static ImmutableArray<Expr> Merge(IEnumerable<Expr> conditions)
    {
        var all = conditions.OfType<Call>().Distinct().ToList();
        bool IsImplied(Call weak) =>
            weak.Function is Function.LessOrEqual or Function.GreaterOrEqual
            && all.Exists(other =>
                other.Function is Function.Less or Function.Greater or Function.Equal
                && other.Operands.SequenceEqual(weak.Operands)
            );

        return [.. all.Where(condition => !IsImplied(condition))];
    }
}
