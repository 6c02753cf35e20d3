namespace EpiLang.Analysis;

/// <summary>When the formulas of an equilibrium are positive.</summary>
/// <param name="Conditions">They are exactly when all of these hold.</param>
/// <param name="Assumptions">What that equivalence assumes beyond positive parameters.</param>
internal sealed record Existence(List<Condition> Conditions, ImmutableArray<Expr> Assumptions)
{
    // Each formula is positive if its factors of unknown sign, taken together, are.
    public static Existence Of(IEnumerable<Expr> formulas, Prover prover)
    {
        List<Expr> assumed = [.. prover.Given];
        var conditions = formulas
            .Select(Open)
            .Distinct()
            .Select(product => prover.Judge(product, null) with { Positive = Open(prover.WithThresholdFactors(product)) })
            .ToList();
        var needed = conditions
            .Where(condition => condition.Grounds != Grounds.Always)
            .DistinctBy(condition => condition.Grounds == Grounds.ExactlyAboveOne ? condition.Number : condition.Positive);
        return new Existence(
            [.. needed],
            Analysis.Assumptions.Merge([.. assumed, .. conditions.SelectMany(condition => condition.Assumptions)])
        );

        Expr Open(Expr formula) => formula.Coefficient.Sign * Expr.Multiply(formula.Factors.Select(OpenPart));

        Expr OpenPart(Expr factor)
        {
            var proof = prover.SignOf(factor);
            assumed.AddRange(proof.Assumptions);
            return factor switch
            {
                _ when proof.Sign != 0 => proof.Sign,
                { Exponent: Constant { Value.IsInteger: true } power } => power.Value.Numerator.IsEven ? Expr.One : factor.Base,
                _ => factor,
            };
        }
    }
}
