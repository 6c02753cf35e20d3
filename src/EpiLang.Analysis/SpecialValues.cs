namespace EpiLang.Analysis;

/// <summary>An equation that holds at the model's values, solved for one parameter: <c>p = 1</c>, or <c>q = 1 - p</c>.</summary>
internal sealed record Substitution(Symbol Parameter, Expr Value)
{
    public Expr Equation => Expr.Apply(Function.Equal, Parameter, Value);
}

/// <summary>
/// Finds where the values make a coefficient exactly zero. A flow then stops, faces become invariant that are not so in general,
/// and signs change, so reasoning for general parameters cannot be trusted until these values are substituted.
/// </summary>
internal static class SpecialValues
{
    /// <summary>The substitutions after which every coefficient that is left is other than zero.</summary>
    public static List<Substitution> Of(FrozenModel general) => Cancelling(general, FlowsAndPopulations(general));

    /// <summary>
    /// The model with all its special values written in, even those that only make a gain and a loss of one compartment cancel.
    /// It is the same object if it has no more.
    /// </summary>
    public static FrozenModel WrittenInto(FrozenModel frozen)
    {
        var general = frozen.Substitutions.Count == 0 ? frozen : new FrozenModel(frozen.Model, []);
        var special = Cancelling(general, FlowsAndPopulations(general).Concat(general.Derivatives));
        return special.Except(frozen.Substitutions).Any() ? new FrozenModel(frozen.Model, special) : frozen;
    }

    /// <summary>The parameters that are 0.</summary>
    public static List<Substitution> Zeros(Model model) =>
        [
            .. model
                .Parameters.Where((_, i) => model.Values.Numbers[i] == 0)
                .Select(parameter => new Substitution(parameter.Symbol, Expr.Zero)),
        ];

    /// <summary>The parameters that the model defines by others, written out.</summary>
    public static List<Substitution> Definitions(Model model)
    {
        var relations = model.Values.Relations;
        var expander = Rewriter.Expanding(relations);
        return [.. relations.Keys.Select(parameter => new Substitution(parameter, expander.Rewrite(parameter)))];
    }

    private static List<Substitution> Cancelling(FrozenModel general, IEnumerable<Expr> rates)
    {
        var found = Zeros(general.Model);
        var field = AnalysisBudget.Field();
        foreach (var coefficient in general.Model.IsLarge ? [] : VanishingIn(rates, general))
        {
            var rest = found.Aggregate(coefficient, (written, each) => written.Substitute(each.Parameter, each.Value));
            foreach (var next in Expansion.Gather(rest).IsZero ? [] : Solve(rest, general, field))
            {
                found = [.. found.Select(each => each with { Value = each.Value.Substitute(next.Parameter, next.Value) }), next];
            }
        }

        return found;
    }

    // The rates of the flows, and the change of each population, in which births and deaths may cancel.
    private static IEnumerable<Expr> FlowsAndPopulations(FrozenModel general)
    {
        foreach (var flow in general.Network.Flows)
        {
            yield return flow.Rate;
        }

        foreach (var population in general.Network.Transfers.ConnectedComponents())
        {
            yield return Expr.Add(population.Select(member => general.Derivatives[member.Index()]));
        }
    }

    // Only a difference can vanish though none of its parameters does.
    private static IEnumerable<Expr> VanishingIn(IEnumerable<Expr> rates, FrozenModel frozen) =>
        rates
            .Where(rate => Signs.Of(rate) == 0)
            .SelectMany(rate => Expansion.Split(rate, Ranks.FirstCompartment).GroupBy(term => term.Part))
            .Select(like => like.Total())
            .Where(coefficient => !coefficient.IsZero && frozen.Numeric(coefficient).IsZero)
            .Distinct();

    // The factor that vanishes is solved for a parameter in which it is linear. Failing that, its parameters get their values.
    private static IEnumerable<Substitution> Solve(Expr coefficient, FrozenModel general, FunctionField field)
    {
        var factor =
            field.Simplify(coefficient).Factors.Select(each => each.Base).FirstOrDefault(each => general.Numeric(each).IsZero)
            ?? coefficient;
        foreach (var parameter in factor.Symbols.Reverse())
        {
            var slope = factor.Derivative(parameter);
            if (!slope.DependsOn(parameter) && general.ValueOf(slope) is < 0 or > 0)
            {
                return [new Substitution(parameter, field.Simplify(-factor.Substitute(parameter, Expr.Zero) / slope))];
            }
        }

        return factor.Symbols.Select(parameter => new Substitution(parameter, general.Numeric(parameter)));
    }
}
