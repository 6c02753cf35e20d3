using EpiLang.Analysis;

namespace EpiLang.Studies;

/// <summary>Outputs that follow the infection, for where the user has named none.</summary>
internal static class Infected
{
    /// <summary>The sum of the infected compartments; null if the model has no R0 to tell them by.</summary>
    public static string? Total(Model model) => NextGeneration.Numerically(model, []) is { } analysis ? Total(analysis) : null;

    public static string Total(ReproductionAnalysis analysis)
    {
        var families = analysis.Infected.GroupBy(cell => analysis.Model.Structure.Scope.FamilyOf(cell)!);
        return string.Join(
            " + ",
            families.SelectMany(cells => cells.Count() == cells.Key.Size ? [TotalOf(cells.Key)] : cells.Select(cell => cell.Name))
        );
    }

    public static string TotalOf(Family family) => family.IsIndexed ? $"sum({family.Name})" : family.Name;
}
