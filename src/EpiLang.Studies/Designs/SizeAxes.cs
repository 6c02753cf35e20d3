namespace EpiLang.Studies;

/// <summary>The axes of a grid that set the size of a model, and the model at each combination of their values.</summary>
internal sealed class SizeAxes
{
    private const int MostSizes = 200;

    private readonly List<(int Axis, double[] Values)> axes;

    /// <exception cref="ModelException">There are too many sizes, or the model is wrong at one of them.</exception>
    public SizeAxes(Model model, ImmutableArray<Variation> grid)
    {
        var sizes = grid.Index().Where(axis => model.IsSize(axis.Item.Name)).ToList();
        if (sizes.Aggregate(1.0, (count, axis) => count * axis.Item.Count) > MostSizes)
        {
            throw new ModelException(SweepErrors.TooManySizes(MostSizes));
        }

        axes = sizes.ConvertAll(axis => (axis.Index, ValuesOf(axis.Item)));
        IEnumerable<ImmutableList<Setting>> combinations = [[]];
        foreach (var (axis, values) in axes)
        {
            var size = model.Structure.Scope.Matches(grid[axis].Name)[0].Symbol;
            combinations = [.. combinations.SelectMany(others => values.Select(value => others.Add(Setting.To(size, value))))];
        }

        Models = axes.Count == 0 ? [model] : [.. combinations.Select(model.With)];
    }

    public ImmutableArray<Model> Models { get; }

    public bool Contains(int axis) => axes.Exists(each => each.Axis == axis);

    /// <summary>The position of the model that has the size of a point.</summary>
    public int PositionAt(ReadOnlySpan<double> point)
    {
        var position = 0;
        foreach (var (axis, values) in axes)
        {
            position = position * values.Length + Array.IndexOf(values, point[axis]);
        }

        return position;
    }

    private static double[] ValuesOf(Variation axis) => [.. Enumerable.Range(0, (int)axis.Count).Select(i => axis[i]).Distinct()];
}
