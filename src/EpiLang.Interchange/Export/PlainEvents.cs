namespace EpiLang.Interchange;

/// <summary>An event with its loops written out.</summary>
internal sealed record PlainEvent(EventRule Rule, Expr Condition, ImmutableArray<Setting> Assignments)
{
    public RepeatCount? Repeats { get; init; }
}

/// <summary>
/// A model's events as other languages have them, with one condition and only assignments. Flows become their formulas. An
/// <c>every</c> becomes a <see cref="RepeatCount"/>.
/// </summary>
internal sealed class PlainEvents
{
    private readonly Model original;
    private readonly List<Parameter> counts = [];

    public PlainEvents(Model model)
    {
        original = model;
        Events = [.. model.Structure.Events.Select(Plain)];
        var families = counts.Select(count => new Family(DeclarationKind.Parameter, count.Symbol, [], count.Span));
        Model =
            counts.Count == 0
                ? model
                : new Model(
                    model.Structure with { Scope = model.Structure.Scope.With(families) },
                    new Valuation([.. model.Parameters, .. counts], model.Compartments)
                );
    }

    /// <summary>The model with the counts after its own parameters.</summary>
    public Model Model { get; }

    public ImmutableArray<PlainEvent> Events { get; }

    private PlainEvent Plain(EventRule rule)
    {
        ImmutableArray<Setting> assignments = [.. MoveFormulas.Assignments(rule).SelectMany(original.Flat.CellsOf)];
        if (rule.Repeats is not { } times)
        {
            return new PlainEvent(rule, original.Expand(rule.Condition), assignments);
        }

        original.RequireValues([original.StartTime]);
        var start = Expr.Number(Rational.FromDouble(original.Values.ValueOf(original.StartTime)));
        var to = times.To is null ? null : original.Expand(times.To);
        times = new Repetition(original.Expand(times.Period), original.Expand(times.Origin), times.First, to);
        var repeats = new RepeatCount(times, AddCount(times.FirstFrom(original.StartTime), rule.Span));
        var increase = new Setting(repeats.Count, repeats.Count + 1, rule.Span);
        return new PlainEvent(rule with { Trigger = repeats.Next(start) }, repeats.Condition(start), assignments.Add(increase))
        {
            Repeats = repeats,
        };
    }

    private Symbol AddCount(Expr first, TextSpan span)
    {
        var name = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => number == 1 ? "periods" : $"periods{number}")
            .First(each => original.Structure.Scope.Matches(each).Count == 0 && !counts.Exists(count => count.Name == each));
        var symbol = Symbol.Named(name, Ranks.Parameter);
        counts.Add(new Parameter(symbol, first, null, "periods up to the next repeat of an event", span));
        return symbol;
    }
}
