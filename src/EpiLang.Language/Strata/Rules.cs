namespace EpiLang.Language;

// A model as it is written, with its loops as loops. In these expressions a cell is an Element and a loop's variable a Counter.

/// <summary>A <c>let</c>: the value of each cell, over one counter for each dimension.</summary>
internal sealed record LetRule(Family Family, ImmutableArray<Counter> Counters, Expr Body, string? Description);

/// <summary>The name of a flow, with the loops whose variables are its subscripts.</summary>
internal sealed record FlowLabel(string Name, ImmutableArray<Loop> Subscripts);

/// <summary>One flow for each combination of the counters. A null end is the outside.</summary>
internal sealed record FlowRule(
    ImmutableArray<Counter> Counters,
    Expr? Source,
    Expr? Target,
    Expr Rate,
    FlowLabel? Label,
    FlowRole Role,
    TextSpan Span
);

/// <summary>For each combination of the counters, a cell and a value: an equation, or an assignment in an event.</summary>
internal sealed record CellRule(ImmutableArray<Counter> Counters, Expr Cell, Expr Value, TextSpan Span);

/// <summary>A flow inside an event. Its rate is the share of its source that it moves at once, or else the amount.</summary>
internal sealed record MoveRule(FlowRule Flow, bool IsShare);

/// <summary>A compartment that adds up what an event moves, by the positions of its flows when they are written out.</summary>
internal sealed record Tally(Symbol Counter, ImmutableArray<int> Moves);

/// <summary>The times of an <c>every</c>: an origin plus whole periods.</summary>
/// <param name="Period">The time between two.</param>
/// <param name="Origin">What follows <c>from</c>, or else the start of the span.</param>
/// <param name="First">The fewest periods: 0 with <c>from</c>, and 1 without.</param>
/// <param name="To">The time after which there are none.</param>
internal sealed record Repetition(Expr Period, Expr Origin, int First, Expr? To)
{
    /// <summary>The share of a period by which rounding may put a time past a bound that it is meant to be on.</summary>
    public static Expr Slack { get; } = Expr.One / 1_000_000_000;

    /// <summary>The most periods.</summary>
    public Expr Last =>
        To is null ? Expr.Number(((Rational)10).Pow(15)) : Expr.Apply(Function.Floor, (To - Origin) / Period + Slack);

    public IEnumerable<Expr> Expressions => To is null ? [Period, Origin] : [Period, Origin, To];

    /// <summary>The number of periods of the first time that is not before a start.</summary>
    public Expr FirstFrom(Expr start) =>
        Origin == start ? First : Expr.Apply(Function.Max, First, Expr.Apply(Function.Ceil, (start - Origin) / Period - Slack));
}

/// <summary>An event: at a time if <paramref name="IsTimed"/>, or else whenever a condition turns true.</summary>
internal sealed record EventRule(bool IsTimed, Expr Trigger, ImmutableArray<CellRule> Assignments, TextSpan Span)
{
    /// <summary>For <c>every</c>, all its times. The trigger is then the first of them.</summary>
    public Repetition? Repeats { get; init; }

    public ImmutableArray<MoveRule> Moves { get; init; } = [];

    public ImmutableArray<Tally> Tallies { get; init; } = [];

    public Expr Condition => IsTimed ? Expr.Apply(Function.GreaterOrEqual, Model.Time, Trigger) : Trigger;

    /// <summary>The expressions that decide when it happens.</summary>
    public IEnumerable<Expr> Timing => Repeats?.Expressions ?? [Trigger];

    /// <summary>The expressions that decide what it does.</summary>
    public IEnumerable<Expr> Values => Assignments.Select(each => each.Value).Concat(Moves.Select(move => move.Flow.Rate));

    /// <summary>The cells that it assigns to or moves between, as its rules have them.</summary>
    public IEnumerable<Expr> Changed =>
        Assignments
            .Select(each => each.Cell)
            .Concat(Moves.SelectMany(move => new[] { move.Flow.Source, move.Flow.Target }).OfType<Expr>());

    /// <summary>Whether it happens at the very start of a model's span, before the first step.</summary>
    public bool IsDueAtStart(Model model)
    {
        if (Repeats is not { } times)
        {
            return IsTimed && model.ValueOf(Trigger) is { } time && time == model.ValueOf(model.StartTime);
        }

        var periods = times.FirstFrom(model.StartTime);
        var wait = (times.Origin - model.StartTime) / times.Period + periods;
        return model.ValueOf(wait) <= 0 && model.ValueOf(periods) <= model.ValueOf(times.Last);
    }
}

/// <summary>The variable of a loop, and the index that it runs over, or over a part of.</summary>
internal sealed record Loop(Counter Counter, IndexSet Index);
