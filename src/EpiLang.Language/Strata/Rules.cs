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

/// <summary>An event: at a time if <paramref name="IsTimed"/>, or else whenever a condition turns true.</summary>
internal sealed record EventRule(bool IsTimed, Expr Trigger, ImmutableArray<CellRule> Assignments, TextSpan Span)
{
    public Expr Condition => IsTimed ? Expr.Apply(Function.GreaterOrEqual, Model.Time, Trigger) : Trigger;
}

/// <summary>The variable of a loop, and the index that it runs over, or over a part of.</summary>
internal sealed record Loop(Counter Counter, IndexSet Index);
