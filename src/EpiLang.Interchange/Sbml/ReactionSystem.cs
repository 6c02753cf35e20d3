namespace EpiLang.Interchange;

// An SBML model with its units of measure resolved and its MathML read. No symbol has a rank yet, and a call of a function
// that is kept is an Element of that function's symbol.

/// <summary>When a variable gets a line in the model.</summary>
internal enum Need
{
    Always,

    /// <summary>If a formula uses it, or every id of the file is to be an output.</summary>
    IfUsedOrAsked,

    IfUsed,

    /// <summary>Never: it only names the initial value of another, and gives way to that.</summary>
    Alias,
}

/// <summary>Anything that has a value: a species, a parameter, a volume, a stoichiometry or the rate of a reaction.</summary>
internal sealed record Variable(Symbol Symbol, XElement Origin)
{
    public string? Description { get; init; }

    /// <summary>Its value at the start, over the values of others then.</summary>
    public Expr? Start { get; init; }

    /// <summary>Its value at all times.</summary>
    public Expr? Rule { get; init; }

    /// <summary>Its rate of change.</summary>
    public Expr? Rate { get; init; }

    public (Expr Low, Expr High)? Range { get; init; }

    public Need Need { get; init; }

    /// <summary>Whether it is a species that reactions could change.</summary>
    public bool IsSpecies { get; init; }

    public Expr? Definition => Rule ?? Start;
}

/// <summary>A reaction changes each variable by its rate times a weight.</summary>
internal sealed record Reaction(string Id, string? Name, Symbol Rate, ImmutableArray<Change> Weights, FlowRole Role);

internal sealed record Change(Symbol Target, Expr Value);

internal sealed record SbmlEvent(XElement Origin, Expr Trigger, ImmutableArray<Change> Assignments)
{
    public required string? Name { get; init; }

    public required Expr Delay { get; init; }

    public required Expr? Priority { get; init; }

    /// <summary>Whether a trigger that is true at the start counts as having turned true.</summary>
    public required bool CanFireAtStart { get; init; }

    /// <summary>Whether it still fires when another event of the same instant has made its trigger false.</summary>
    public required bool IsPersistent { get; init; }

    /// <summary>Whether its values are from before all events of the same instant.</summary>
    public required bool UsesTriggerValues { get; init; }

    /// <summary>The <c>every</c> that it was exported from. The trigger is then that of its first time.</summary>
    public RepeatCount? Repeats { get; init; }
}

/// <param name="Symbol">Its name.</param>
/// <param name="Variables">Its variables.</param>
/// <param name="Body">Its value.</param>
/// <param name="Inlined">The same, with no call left in it.</param>
internal sealed record KeptFunction(Symbol Symbol, ImmutableArray<Symbol> Variables, Expr Body, Expr Inlined);

internal sealed record ReactionSystem
{
    public required ImmutableArray<Variable> Variables { get; init; }

    public required ImmutableArray<Reaction> Reactions { get; init; }

    public required ImmutableArray<SbmlEvent> Events { get; init; }

    public required Definitions Rules { get; init; }

    /// <summary>Whether some state is a concentration that is not also the amount.</summary>
    public required bool HasConcentrations { get; init; }

    public required FunctionTable Functions { get; init; }

    /// <summary>The amount and the concentration of each species, if they are asked for.</summary>
    public required ImmutableArray<Change> Outputs { get; init; }

    public required (Expr Start, Expr End)? TimeSpan { get; init; }

    public required ImmutableArray<Expr> StatedInfected { get; init; }

    public required ImmutableArray<Change> StatedDfe { get; init; }

    public Expr StartTime => TimeSpan?.Start ?? Expr.Zero;
}
