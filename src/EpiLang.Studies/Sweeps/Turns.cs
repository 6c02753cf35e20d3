namespace EpiLang.Studies;

/// <summary>
/// Makes the solver stop wherever a quantity turns from rising to falling. Its peak is then the largest of its values at the
/// stops, and is as exact as the solution, with no grid to fall between.
/// </summary>
internal static class Turns
{
    public static Model Watch(Model model, IReadOnlyList<Output> quantities)
    {
        if (quantities.Count == 0)
        {
            return model;
        }

        var lines = model.Inputs.Where(input =>
            !input.Series.IsStepwise && quantities.Any(each => each.Value.DependsOn(input.Symbol))
        );
        var slopes = lines.Index().ToDictionary(line => line.Item.Symbol, line => SlopeOf(line.Item, line.Index));
        var asElements = model.Structure.Scope.CellsToElements();
        var events = quantities.Select(each => new EventRule(
            IsTimed: false,
            asElements.Rewrite(Expr.Apply(Function.Less, RateOf(each.Value), Expr.Zero)),
            [],
            each.Span
        ));
        var families = slopes.Values.Select(input => new Family(DeclarationKind.Input, input.Symbol, [], input.Span));
        var structure = model.Structure with
        {
            Scope = model.Structure.Scope.With(families),
            Events = [.. model.Structure.Events, .. events.Where(rule => rule.Trigger is not Constant)],
            Inputs = [.. model.Inputs, .. slopes.Values],
        };
        return new Model(structure, model.Values);

        Expr RateOf(Expr quantity) =>
            new Differentiator(
                node => node.Rank > Ranks.Parameter,
                node =>
                    node switch
                    {
                        Symbol cell when cell.HasCompartment() => model.Lean.Derivatives[
                            cell.Index()
                        ],
                        Symbol input when slopes.TryGetValue(input, out var slope) => slope.Symbol,
                        _ => node == Model.Time ? Expr.One : Expr.Zero,
                    }
            ).Differentiate(quantity);
    }

    /// <summary>Makes the solver stop at the end of each interval, by an event that does nothing but count them.</summary>
    public static Model StopEvery(Model model, double interval, TextSpan span)
    {
        var elapsed = Model.Time - model.Structure.Scope.CellsToElements().Rewrite(model.StartTime);
        var intervals = Expr.Apply(Function.Floor, elapsed / Expr.Number(Rational.FromDouble(interval)));
        var counting = new EventRule(IsTimed: false, Expr.Apply(Function.Less, intervals, Expr.Zero), [], span);
        return new Model(model.Structure with { Events = [.. model.Structure.Events, counting] }, model.Values);
    }

    private static Input SlopeOf(Input input, int number)
    {
        var (times, values, _) = input.Series;
        var slopes = Enumerable.Range(1, times.Length - 1).Select(i => (values[i] - values[i - 1]) / (times[i] - times[i - 1]));
        var series = new Series([times[0] - 1, .. times], [0, .. slopes, 0], IsStepwise: true);
        return new Input(Symbol.Named($"slope°{number}", Ranks.Time), series, null, input.Span);
    }
}
