namespace EpiLang.Analysis;

/// <summary>Why one compartment cannot, or can, become negative.</summary>
/// <param name="Compartment">The compartment.</param>
/// <param name="RateWhenEmpty">Its rate of change when it is zero. It stays non-negative if this is.</param>
/// <param name="Provided">What must not be negative for that, beyond the parameters and compartments themselves.</param>
/// <param name="IsShown">False if some term is negative, so that the compartment may go below zero.</param>
internal sealed record Positivity(Symbol Compartment, Expr RateWhenEmpty, ImmutableArray<Expr> Provided, bool IsShown)
{
    /// <summary>
    /// Examines the boundary of the non-negative states, which no solution can cross if no rate points outwards there.
    /// </summary>
    internal static Positivity Of(Model model, Symbol compartment)
    {
        var rate = new Vanishing(symbol => symbol == compartment).Apply(model.Expand(model.Derivatives[compartment.Index()]));
        var terms = rate.IsZero ? [] : rate.Terms;
        if (model.Signed.Exists(signed => signed == compartment || rate.DependsOn(signed)))
        {
            return new Positivity(compartment, rate, [], IsShown: false);
        }

        if (terms.Any(term => term.Coefficient.Sign < 0))
        {
            // With something flowing in as well, the sum may be positive all the same, as Λ - p*Λ is.
            var holds =
                terms.Any(term => term.Coefficient.Sign > 0)
                && !(model.Values.ValueOf(new Vanishing(Ranks.HasCompartment).Apply(rate)) < 0);
            return new Positivity(compartment, rate, holds ? [CommonFactors.Nest(rate)] : [], holds);
        }

        var open = terms.SelectMany(OpenFactors).Distinct().ToImmutableArray();
        return new Positivity(compartment, rate, open, !open.Any(factor => model.Values.ValueOf(factor) < 0));
    }

    /// <summary>The factors of a term whose form does not show them to be non-negative.</summary>
    internal static IEnumerable<Expr> OpenFactors(Expr term) =>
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
