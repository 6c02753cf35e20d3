namespace EpiLang.Analysis;

/// <summary>Says how a wrong formula differs from the right one, by trying the slips that people make.</summary>
internal sealed class Slips(Model model, FunctionField field, Func<Expr, Expr, bool> areIdentical)
{
    private const int MostSwappedSymbols = 24;

    public string Explain(Expr claim, Expr truth) =>
        OfPower(claim, truth)
        ?? OfMaximum(claim, truth)
        ?? OfNames(claim, truth)
        ?? (truth.IsZero ? "that is 0 for all values" : null)
        ?? OfFactors(claim, truth)
        ?? OfTerms(claim, truth)
        ?? OfThreshold(claim, truth)
        ?? OfValues(claim, truth);

    private static string Bracketed(Expr factor) => factor is Sum ? $"({factor})" : $"{factor}";

    private string? OfPower(Expr claim, Expr truth) =>
        areIdentical(claim, truth.Pow(2)) ? "it is the square of the right one"
        : areIdentical(claim.Pow(2), truth) ? "it is the square root of the right one"
        : areIdentical(claim, -truth) ? "it has the wrong sign"
        : areIdentical(claim, 1 / truth) ? "it is upside down"
        : null;

    private string? OfMaximum(Expr claim, Expr truth) =>
        truth switch
        {
            Call { Function: Function.Max } when truth.Operands.Any(term => areIdentical(claim, term)) =>
                "it is only one of the terms of a maximum",
            Call { Function: Function.Max } when areIdentical(claim, Expr.Add(truth.Operands)) =>
                "it adds terms of which only the largest counts",
            _ => null,
        };

    // Neighbours in a table, such as θ1 and θ2, are easily taken for each other.
    private string? OfNames(Expr claim, Expr truth)
    {
        if (
            claim.Symbols.Except(truth.Symbols).ToList() is [var wrong]
            && truth.Symbols.Except(claim.Symbols).ToList() is [var right]
            && areIdentical(claim.Substitute(wrong, right), truth)
        )
        {
            return $"it has {wrong} where {right} belongs";
        }

        var symbols = claim.Symbols.Length <= MostSwappedSymbols ? claim.Symbols : [];
        return symbols
            .SelectMany(
                (a, i) =>
                    symbols
                        .Skip(i + 1)
                        .Where(b => areIdentical(claim.Substitute(new Dictionary<Symbol, Expr> { [a] = b, [b] = a }), truth))
                        .Select(b => $"it has {a} and {b} the wrong way round")
            )
            .FirstOrDefault();
    }

    private string? OfFactors(Expr claim, Expr truth)
    {
        var ratio = field.Simplify(truth / claim);
        var missing = Expr.Multiply([
            Expr.Number(ratio.Coefficient.Numerator),
            .. ratio.Factors.Where(factor => factor.Exponent.Coefficient.Sign > 0),
        ]);
        var extra = missing / ratio;
        var difference = field.Simplify(truth - claim);
        return (missing == Expr.One, extra == Expr.One) switch
        {
            _ when ratio == Expr.Undefined
                    || ratio.Size > Math.Max(truth.Size, 20)
                    || (truth is not Power && difference.Size < ratio.Size) => null,
            (false, true) => claim.Factors.Contains(1 / missing)
                ? $"it divides by {Bracketed(missing)} needlessly"
                : $"it lacks the factor {Bracketed(missing)}",
            (true, false) => claim.Factors.Contains(extra)
                ? $"it has the extra factor {Bracketed(extra)}"
                : $"it lacks the divisor {Bracketed(extra)}",
            _ when claim.Factors.Contains(1 / missing) => $"it divides by {Bracketed(missing)} where {Bracketed(extra)} belongs",
            _ when claim.Factors.Contains(extra) => $"it has {Bracketed(extra)} where {Bracketed(missing)} belongs",
            _ => $"it must be multiplied by {ratio}",
        };
    }

    private string? OfTerms(Expr claim, Expr truth) =>
        field.Simplify(truth - claim) switch
        {
            var difference when difference.Size >= truth.Size => null,
            { Coefficient.Sign: < 0 } surplus => $"it has the extra term {-surplus}",
            var lacking => $"it lacks the term {lacking}",
        };

    private string? OfThreshold(Expr claim, Expr truth) =>
        new Prover(new ParameterDomain(model), [], field).SignOf((claim - 1) / (truth - 1)).Sign > 0
            ? "it passes 1 at the same values, but is a different number everywhere else"
            : null;

    private string OfValues(Expr claim, Expr truth) =>
        (model.ValueOf(claim), model.ValueOf(truth)) switch
        {
            ({ } wrong, { } right) when !Vectors.AreClose(wrong, right, 1e-9) =>
                $"it gives {Prose.Number(wrong)} here, not {Prose.Number(right)}",
            ({ }, { }) => "it gives the right number at these values, but not at others",
            _ => "it is a different function of the parameters",
        };
}
