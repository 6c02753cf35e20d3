namespace EpiLang.Reports;

/// <summary>What <c>epic bifurcation</c> prints: the special points, and each stretch of a branch with one stability.</summary>
internal static class BifurcationSections
{
    private const int MostColumns = 6;

    public static List<Block> Document(BifurcationDiagram diagram)
    {
        var range = new Paragraph(
            $"Equilibria for {diagram.Parameter} from {diagram.From} to {diagram.To}, computed with the other parameters at these values."
        );
        if (diagram.Branches.IsEmpty)
        {
            return
            [
                ReproductionSections.Title(diagram.Model),
                range,
                new Paragraph($"There is no isolated equilibrium to follow; a closed epidemic has only a continuum."),
            ];
        }

        var stretches = diagram.Branches.SelectMany(
            (branch, i) =>
                Stretch.AllOf(branch)
                    .Select(stretch =>
                        Table.Row(
                            i + 1,
                            branch.IsEndemic ? Phrase.Of($"endemic") : Phrase.Of($"disease-free"),
                            EndOf(diagram, stretch.Points[0]),
                            EndOf(diagram, stretch.Last),
                            StabilityOf(stretch.Last)
                        )
                    )
        );
        return
        [
            ReproductionSections.Title(diagram.Model),
            range,
            new Heading($"Bifurcations"),
            diagram.SpecialPoints.IsEmpty
                ? new Paragraph($"There are none in this range.")
                : new Bullets([.. diagram.SpecialPoints.Select(point => Describe(diagram, point))]),
            new Heading($"Branches"),
            new Table(Table.Head($"branch", $"kind", $"from", $"to", $"stability"), [.. stretches]),
        ];
    }

    public static Phrase StabilityOf(BranchPoint point) =>
        point switch
        {
            { IsStable: true } => Phrase.Of($"stable"),
            { IsUndecided: true } => Phrase.Of($"not hyperbolic"),
            _ => Phrase.Of($"unstable"),
        };

    // A branch ends within a hair of the end of the range, or of another branch.
    private static Figure EndOf(BifurcationDiagram diagram, BranchPoint point) =>
        new(Math.Abs(point.Parameter - diagram.From) < 1e-7 * (diagram.To - diagram.From) ? diagram.From : point.Parameter, 6);

    private static Phrase Describe(BifurcationDiagram diagram, SpecialPoint point)
    {
        var place = Phrase.Equation(diagram.Parameter, null, point.Point.Parameter);
        var r0 = point.R0 is { } value ? Phrase.Of($", where {Notation.R0}{Notation.Equal}{new Figure(value, 7)}") : null;
        var levels = diagram
            .Variables.Select((variable, i) => Phrase.Join(Notation.Equal, variable, new Figure(point.Point.State[i], 6)))
            .Take(MostColumns);
        var (branch, period) = (point.Branch + 1, point.Period is { } length ? new Figure(length, 6) : null);
        return point.Kind switch
        {
            BifurcationKind.Fold => Phrase.Of($"A fold of branch {branch} at {place}{r0}, with {levels}."),
            BifurcationKind.Hopf => Phrase.Of(
                $"A Hopf point on branch {branch} at {place}{r0}, with {levels}. Oscillations there have the period {period}."
            ),
            _ => Phrase.Of($"A transcritical bifurcation on branch {branch} at {place}{r0}."),
        };
    }
}
