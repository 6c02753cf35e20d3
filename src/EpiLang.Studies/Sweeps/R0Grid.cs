namespace EpiLang.Studies;

internal static class R0Grid
{
    /// <summary>A row for each point of a grid: its coordinates, and then R0.</summary>
    /// <exception cref="ModelException">The model has no R0.</exception>
    public static List<double[]> Over(Model model, ImmutableArray<Variation> axes, Func<Model, CompiledModel> compile) =>
        [.. new Sweep(model, new SweepOptions { Variations = axes, Outputs = Summaries.R0Call }, compile).Rows()];
}
