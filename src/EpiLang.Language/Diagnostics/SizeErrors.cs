using static EpiLang.Language.Diagnostic;

namespace EpiLang.Language;

/// <summary>Codes 240 to 245: parameters that set the size of a model.</summary>
internal static class SizeErrors
{
    public static Diagnostic Fractional(TextSpan span, double value) =>
        Error(
            240,
            span,
            $"`{span.Text}` must be a whole number here, and not {Prose.Number(value)}",
            "give a whole value, or round it with `floor` or `ceil`"
        );

    public static Diagnostic NoValue(TextSpan span, Symbol name) =>
        Error(
            240,
            span,
            $"`{name}` sets the size of the model here, but has no value that is known beforehand",
            $"give it one in the file, from numbers and parameters without an index, as in `param {name} = 4`"
        );

    public static Diagnostic NoLabels(TextSpan span, int first, int last) =>
        Error(
            241,
            span,
            $"`{span.Text}` runs from {first} to {last}, so it has no label",
            "choose a larger size; a loop may be empty, but an index may not"
        );

    public static Diagnostic DeclaredInEmptyLoop(TextSpan name) =>
        Error(241, name, $"`{name.Text}` is declared in a loop that is empty at this size", "choose a larger size");

    public static Diagnostic AssignedByEvent(TextSpan span, Symbol size) =>
        Error(
            242,
            span,
            $"`{size}` sets the size of the model, which cannot change during a run",
            "let the event change another parameter; to compare sizes, use scenarios or `--vary`"
        );

    public static Diagnostic NotContinuous(Symbol size) =>
        Error(
            243,
            null,
            $"`{size}` sets the size of the model, so it cannot be changed by degrees",
            $"choose another parameter, and compare sizes with `--set {size}=…` or `--vary {size}=…`"
        );

    /// <param name="sizes">The sizes.</param>
    /// <param name="consequence">What it means for the command in hand.</param>
    public static Diagnostic Held(Sizes sizes, string consequence) =>
        Warning(
            244,
            null,
            $"the size of the model is held fixed at {sizes.Described}: {consequence}",
            "for another size, give the command again with `--set`"
        );

    public static Diagnostic CellIsGone(Symbol cell) =>
        Error(245, null, $"`{cell}` was given a value, but does not exist at this size", "set the size first");

    public static Diagnostic At(Sizes sizes, Diagnostic cause) =>
        sizes.Count == 0 ? cause : cause with { Message = $"with {sizes.Described}, {cause.Message}" };
}
