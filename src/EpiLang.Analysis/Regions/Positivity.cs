namespace EpiLang.Analysis;

/// <summary>Why one compartment cannot, or can, become negative.</summary>
/// <param name="Compartment">The compartment.</param>
/// <param name="RateWhenEmpty">Its rate of change when it is zero. It stays non-negative if this is.</param>
/// <param name="Conditions">What must hold for that, of the parameters or of the state; null if nothing can show it.</param>
internal sealed record Positivity(Symbol Compartment, Expr RateWhenEmpty, List<Expr>? Conditions)
{
    public bool IsShown => Conditions is not null;

    /// <summary>
    /// Examines the boundary of the non-negative states, which no solution can cross if no rate points outwards there.
    /// </summary>
    public static Positivity Of(Model model, Symbol compartment, Prover prover)
    {
        var rate = new Vanishing(symbol => symbol == compartment).Apply(
            Quotients.Cancel(model.Expand(model.Derivatives[compartment.Index()]))
        );
        var isSigned = model.Signed.Exists(signed => signed == compartment || rate.DependsOn(signed));
        var conditions = isSigned
            ? null
            : Doubtful(model, rate)?.SelectMany(part => prover.ConditionsFor(part, isStrict: false)).ToList();
        return new Positivity(compartment, rate, conditions?.TrueForAll(prover.Domain.Allows) == true ? conditions : null);
    }

    // The parts of a rate that have to be non-negative; null if it plainly is not.
    private static IEnumerable<Expr>? Doubtful(Model model, Expr rate)
    {
        var terms = rate.IsZero ? [] : rate.Terms;
        if (terms.All(term => term.Coefficient.Sign > 0))
        {
            var negative = rate.Symbols.Where(symbol =>
                model.Values.ValueOf(symbol) < 0
                || model.Inputs.Any(each => each.Symbol == symbol && each.Series.Values.Min() < 0)
            );
            return terms.SelectMany(term => negative.Any(term.DependsOn) ? [term] : OpenFactors(term));
        }

        // With something flowing in as well, the sum may be positive all the same, as Λ - p*Λ is.
        var holds =
            terms.Any(term => term.Coefficient.Sign > 0)
            && !(model.Values.ValueOf(new Vanishing(Ranks.HasCompartment).Apply(rate)) < 0);
        return holds ? [CommonFactors.Nest(rate)] : null;
    }

    /// <summary>The factors of a term whose form does not show them to be non-negative.</summary>
    private static IEnumerable<Expr> OpenFactors(Expr term) =>
        term
            .Factors.Select(factor => factor.Base)
            .Where(factor => !IsNonNegative(factor))
            .SelectMany(factor =>
                factor is Sum && factor.Terms.All(inner => inner.Coefficient.Sign > 0) && factor.Rank != Ranks.Time
                    ? factor.Terms.SelectMany(OpenFactors)
                    : [factor]
            );

    private static bool IsNonNegative(Expr factor) =>
        Signs.Of(factor) > 0
        || factor.IsZero
        || factor switch
        {
            Call { Function: Function.If } => IsNonNegative(factor.Operands[1]) && IsNonNegative(factor.Operands[2]),
            Call { Function: Function.Max } => factor.Operands.Any(IsNonNegative),
            Call call => call.Function.IsCondition() || call.Function == Function.Abs,
            Sum => 1 - factor is Call { Function: Function.Exp, Operands: [var exponent] } && Signs.Of(exponent) < 0,
            _ => false,
        };
}
