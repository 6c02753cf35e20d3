namespace EpiLang.Studies;

/// <summary>The columns of a table whose rows come from one model at several sizes.</summary>
internal static class SizedOutputs
{
    /// <summary>
    /// Each compartment, but only the total of a name whose cells differ between the sizes; null if none differs.
    /// </summary>
    public static IEnumerable<string>? Default(IReadOnlyList<Model> models)
    {
        static IEnumerable<string> Cells(Family family) => family.Cells.Select(cell => cell.Name);
        bool Differs(Family family) =>
            models.Any(model => !Cells(model.Structure.Scope.FamilyOf(family.Symbol)!).SequenceEqual(Cells(family)));

        var families = models[0].Structure.Scope.All.Where(family => family.Kind == DeclarationKind.Compartment).ToList();
        return models.Any(model => !ReferenceEquals(model.Structure, models[0].Structure)) && families.Exists(Differs)
            ? families.SelectMany(family => Differs(family) ? [Infected.TotalOf(family)] : Cells(family))
            : null;
    }

    /// <exception cref="ModelException">Some size lacks a column that another has.</exception>
    public static void RequireSame<T>(IEnumerable<T> runs, Func<T, ImmutableArray<string>> columnsOf)
    {
        // Queries over arrays are compiled ahead of time, where those over value types would slow every start.
        var all = runs.Select(run => columnsOf(run).ToArray()).ToList();
        if (all.SelectMany(some => some.Except(all[0]).Concat(all[0].Except(some))).FirstOrDefault() is { } odd)
        {
            throw new ModelException(SweepErrors.NotAtEverySize(odd));
        }
    }

    /// <summary>Prepares something for one of several models, and says in an error which size it was.</summary>
    public static T AtSizeOf<T>(Model model, Func<T> prepare)
    {
        try
        {
            return prepare();
        }
        catch (ModelException exception) when (model.Structure.Sizes.Count > 0)
        {
            throw new ModelException([.. exception.Diagnostics.Select(cause => SizeErrors.At(model.Structure.Sizes, cause))]);
        }
    }
}
