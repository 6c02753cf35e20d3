namespace EpiLang.Analysis;

/// <summary>
/// The values that proofs range over, chosen so that the model's own are among them. A parameter is positive, unless it is now
/// 0 or negative. Where a rate has the factor <c>1 - p - q</c> and the values respect it, p and q are shares of one whole.
/// </summary>
internal sealed class ParameterDomain(Model model)
{
    public Model Model => model;

    /// <summary>The parameters that are shares.</summary>
    public HashSet<Symbol> Shares => field ??= [.. Wholes.SelectMany(whole => whole)];

    /// <summary>Whether formulas hold only for values that put the state on the same side of each switch.</summary>
    public bool SwitchesOnState => model.Derivatives.Select(model.Expand).Any(Branches.SwitchesOnState);

    private IEnumerable<Expr> Rates => model.Lean.Flows.Select(flow => model.Lean.Expand(flow.Rate));

    private List<ImmutableArray<Symbol>> Wholes => field ??= FindWholes();

    /// <summary>Whether the model's values leave a condition possible. One that needs a missing value is.</summary>
    public bool Allows(Expr condition) => model.Values.ValueOf(condition) != 0;

    /// <summary>1 or -1 by the model's values; 0 if it is zero there, or needs a missing value.</summary>
    public int SignAtValues(Expr expression) =>
        model.Values.ValueOf(expression) is var value && double.IsNaN(value) ? 0 : Math.Sign(value);

    /// <summary>The signs of the parameters in the rates that are not positive at the model's values.</summary>
    public List<Expr> SignsOfRates =>
        field ??= Chart([.. Rates.SelectMany(rate => rate.Symbols).Distinct()], ShareBound.None)!.Assumptions;

    /// <summary>What is assumed of these symbols beyond their being positive, with the edges included.</summary>
    public List<Expr> AssumptionsOn(IEnumerable<Symbol> symbols) =>
        Chart([.. symbols.Distinct()], ShareBound.Closed)!.Assumptions;

    /// <summary>
    /// Variables that are never negative, and in which the symbols take exactly the values of the domain; null if the model's
    /// values are outside it. With s for the rest of a whole, p is p/(p + q + s).
    /// </summary>
    public Coordinates? Chart(ImmutableArray<Symbol> symbols, ShareBound bound)
    {
        var chart = new Coordinates([], [], []);
        foreach (var symbol in symbols.Where(each => !each.HasCompartment()))
        {
            AddSign(chart, symbol);
        }

        foreach (var whole in Wholes.Where(whole => bound != ShareBound.None && whole.Any(symbols.Contains)))
        {
            var rest = Symbol.Named($"<rest of {whole[0]}>");
            whole.ToList().ForEach(share => chart.Substitutions[share] = share / (rest + Expr.Add(whole)));
            whole.Except(symbols).ToList().ForEach(share => AddSign(chart, share));
            chart.MayVanish.UnionWith(bound == ShareBound.Closed ? [rest] : []);
            chart.Assumptions.Add(
                Expr.Apply(bound == ShareBound.Closed ? Function.LessOrEqual : Function.Less, Expr.Add(whole), 1)
            );
        }

        return chart.Assumptions.TrueForAll(Allows) ? chart : null;
    }

    private void AddSign(Coordinates chart, Symbol symbol)
    {
        var input = model.Inputs.FirstOrDefault(each => each.Symbol == symbol);
        var value = input?.Series.Values.Min() ?? model.Values.ValueOf(symbol);
        if (input is not null && value < 0)
        {
            // The difference of two positive variables has no sign.
            chart.Substitutions[symbol] = symbol - Symbol.Named($"<below {symbol}>");
        }
        else if (value < 0)
        {
            chart.Substitutions[symbol] = -symbol;
            chart.Assumptions.Add(Expr.Apply(Function.Less, symbol, Expr.Zero));
        }
        else if (value == 0)
        {
            chart.MayVanish.Add(symbol);
            chart.Assumptions.AddRange(input is null ? [Expr.Apply(Function.GreaterOrEqual, symbol, Expr.Zero)] : []);
        }
    }

    private List<ImmutableArray<Symbol>> FindWholes()
    {
        var complements = Expr.Subexpressions(Rates)
            .OfType<Sum>()
            .Where(sum => sum.Rank == Ranks.Parameter && sum == 1 - Expr.Add(sum.Symbols))
            .Where(sum => sum.Symbols.Append<Expr>(sum).All(part => SignAtValues(part) >= 0));
        var (wholes, taken) = (new List<ImmutableArray<Symbol>>(), new HashSet<Symbol>());
        foreach (var whole in complements.Select(sum => sum.Symbols).OrderByDescending(whole => whole.Length))
        {
            if (!taken.Overlaps(whole))
            {
                taken.UnionWith(whole);
                wholes.Add(whole);
            }
        }

        return wholes;
    }
}

/// <summary>What a proof assumes of shares.</summary>
internal enum ShareBound
{
    /// <summary>Nothing.</summary>
    None,

    /// <summary>Those of one whole add up to at most 1.</summary>
    Closed,

    /// <summary>They add up to less than 1.</summary>
    Open,
}

/// <summary>A change of variables under which a domain becomes the positive orthant, with some of its faces.</summary>
/// <param name="Substitutions">The old variables in the new.</param>
/// <param name="MayVanish">The new variables that can be zero.</param>
/// <param name="Assumptions">The domain, as conditions on the old variables beyond their being positive.</param>
internal sealed record Coordinates(Dictionary<Symbol, Expr> Substitutions, HashSet<Symbol> MayVanish, List<Expr> Assumptions);
