namespace EpiLang.Language;

/// <summary>
/// Warns of each <c>when</c> that is already true at the start, and so does not fire, where firing would change something.
/// </summary>
internal sealed class TrueAtStart
{
    private readonly Model model;
    private readonly double start;
    private readonly double[] state;
    private readonly Dictionary<Symbol, int> positions;
    private readonly double[] parameters;

    private TrueAtStart(Model model)
    {
        (this.model, start) = (model, model.Values.ValueOf(model.StartTime));
        state = [.. model.Compartments.Select(each => model.Values.ValueOf(each.Initial))];
        positions = model.Parameters.Index().ToDictionary(each => each.Item.Symbol, each => each.Index);
        parameters = [.. model.Values.Numbers];
    }

    /// <summary>The warnings for the model's present values.</summary>
    public static List<Diagnostic> Warnings(Model model)
    {
        try
        {
            return model.Structure.Events.All(rule => rule.IsTimed) ? [] : new TrueAtStart(model).Find();
        }
        catch (Exception exception) when (exception is ModelException or BudgetExceededException)
        {
            // A model that is too large to write out still runs.
            return [];
        }
    }

    private static bool DoTheSame(EventRule first, EventRule second) =>
        first.Changed.SequenceEqual(second.Changed) && first.Values.SequenceEqual(second.Values);

    // An `at` of the very start may do the work of a condition, or make it false so that it can turn true later.
    private List<Diagnostic> Find()
    {
        var holding = Holding([.. model.Structure.Events.Where(rule => !rule.IsTimed && HasValues(rule))]);
        var opening = holding.Count == 0 ? [] : model.Structure.Events.Where(rule => rule.IsDueAtStart(model)).ToList();
        opening.ForEach(rule => Outcome(rule).ForEach(change => Slot(change.Target) = change.Value));
        return
        [
            .. Holding(holding)
                .Where(rule => !opening.Exists(other => DoTheSame(rule, other)))
                .GroupBy(rule => rule.Span)
                .Where(rounds => rounds.Any(ChangesSomething))
                .Select(rounds => EventErrors.TrueAtStart(rounds.Key, model.StartTime))
                .Select(warning => EventErrors.InScenario(warning, model.ScenarioName)),
        ];
    }

    private bool HasValues(EventRule rule)
    {
        var compartments = model.Expand(rule.Trigger).Compartments();
        return model.MissingIn([rule.Trigger, model.StartTime]).IsEmpty && compartments.All(cell => !double.IsNaN(Slot(cell)));
    }

    private List<EventRule> Holding(List<EventRule> rules) =>
        [.. rules.Zip(Evaluate(rules.Select(rule => rule.Trigger))).Where(pair => pair.Second != 0).Select(pair => pair.First)];

    private bool ChangesSomething(EventRule rule) =>
        Outcome(rule).Exists(change => Math.Abs(change.Value - Slot(change.Target)) > 1e-12 * Math.Abs(change.Value));

    private List<(Symbol Target, double Value)> Outcome(EventRule rule)
    {
        var cells = MoveFormulas.Assignments(rule).SelectMany(model.Flat.CellsOf).ToList();
        return [.. cells.Select(cell => cell.Target).Zip(Evaluate(cells.Select(cell => cell.Value)))];
    }

    private double[] Evaluate(IEnumerable<Expr> values) =>
        new ModelEvaluator(model, [.. values.Select(model.Expand)], []).Evaluate(start, state, parameters);

    private ref double Slot(Symbol cell) => ref cell.HasCompartment() ? ref state[cell.Index()] : ref parameters[positions[cell]];
}
