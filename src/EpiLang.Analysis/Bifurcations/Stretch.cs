namespace EpiLang.Analysis;

/// <summary>A part of a branch that has one stability, and along which the parameter does not turn back.</summary>
/// <param name="Points">Its points. The first is the last of the stretch before, so that the two meet.</param>
internal sealed record Stretch(List<BranchPoint> Points)
{
    /// <summary>A point that has the stability of the whole.</summary>
    public BranchPoint Last => Points[^1];

    public static List<Stretch> AllOf(Branch branch)
    {
        // A special point stands twice in a branch, once with each stability, so a step may be zero or only rounding.
        var noise = 1e-12 * branch.Points.Max(point => Math.Abs(point.Parameter));
        List<Stretch> stretches = [new([branch.Points[0]])];
        var direction = 0;
        foreach (var (before, point) in branch.Points.Zip(branch.Points.Skip(1)))
        {
            var step = Math.Abs(point.Parameter - before.Parameter) > noise ? Math.Sign(point.Parameter - before.Parameter) : 0;
            if (!before.HasStabilityOf(point) || step * direction < 0)
            {
                stretches.Add(new Stretch([before]));
                direction = 0;
            }

            stretches[^1].Points.Add(point);
            direction = step == 0 ? direction : step;
        }

        return stretches;
    }
}
