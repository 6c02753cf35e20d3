namespace EpiLang.Language;

/// <summary>Warns of slips in equations that show in the flows recovered from them.</summary>
internal sealed class EquationLints(Model model)
{
    private readonly Dictionary<Symbol, TextSpan> equations = model
        .Structure.Equations.SelectMany(model.Flat.CellsOf)
        .Where(equation => !model.Compartments[equation.Target.Index()].IsSigned)
        .ToDictionary(equation => equation.Target, equation => equation.Span!);

    private ILookup<Symbol, Symbol> Totals => field ??= PopulationTotals.Of(model);

    public IEnumerable<Diagnostic> All() => Drains().Concat(LostMinusSigns()).DistinctBy(warning => (warning.Code, warning.Span));

    private IEnumerable<Diagnostic> Drains() =>
        from flow in model.Flows
        where flow.Source is not null && equations.ContainsKey(flow.Source)
        let loss = new Vanishing(symbol => symbol == flow.Source).Apply(flow.Rate)
        where !loss.IsZero && !new Vanishing(Totals[flow.Source!].Contains).Vanishes(loss)
        select Warnings.EquationDrainsEmpty(equations[flow.Source!], flow.Source!.Name, loss);

    // A contact that feeds one of its own parties, and another compartment that is no mere counter.
    private IEnumerable<Diagnostic> LostMinusSigns()
    {
        var inUse = model.Flows.SelectMany(flow => flow.Rate.Compartments()).ToHashSet();
        var inflows = model.Flat.Recovered.Where(flow => flow.Source is null && flow.Rate.Compartments().Count() > 1);
        return from same in inflows.GroupBy(flow => flow.Rate, flow => flow.Target!)
               from host in same.Where(same.Key.Factors.Contains).Take(1)
               where equations.ContainsKey(host) && !model.Flows.Any(flow => flow.Source is not null && flow.Rate == same.Key)
               from other in same
               where other != host && inUse.Contains(other)
               select Warnings.AddedTwice(equations[host], same.Key, host, other);
    }
}
