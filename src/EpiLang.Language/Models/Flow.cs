namespace EpiLang.Language;

/// <summary>What a flow counts as in the next-generation method.</summary>
public enum FlowRole
{
    /// <summary>The analysis decides, from the structure of the model.</summary>
    Inferred,

    /// <summary>A new infection: it belongs to F.</summary>
    Infection,

    /// <summary>A transition: it belongs to V.</summary>
    Transition,
}

/// <summary>A movement of individuals, as the model writes it or as it was recovered from equations.</summary>
/// <param name="Source">The compartment that it leaves, or null for the outside.</param>
/// <param name="Target">The compartment that it enters, or null for the outside.</param>
/// <param name="Rate">The whole flow per unit of time. It may use <c>let</c>s; see <see cref="Model.Expand"/>.</param>
/// <param name="Label">The name that the model gives it.</param>
/// <param name="Role">The role that the model gives it.</param>
/// <param name="Span">The statement that it comes from.</param>
public sealed record Flow(Symbol? Source, Symbol? Target, Expr Rate, string? Label, FlowRole Role, TextSpan Span)
{
    /// <summary>Its two ends, as in <c>S -&gt; E</c>.</summary>
    public string Arrow => $"{Source?.Name ?? "0"} -> {Target?.Name ?? "0"}";

    /// <summary>The flow as a model would write it.</summary>
    public override string ToString() => $"{Arrow} @ {Rate}";
}
