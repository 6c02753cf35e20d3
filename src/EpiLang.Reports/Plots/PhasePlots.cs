namespace EpiLang.Reports;

/// <summary>Trajectories in the plane of each pair of outputs, with the equilibria filled if stable and hollow if not.</summary>
internal static class PhasePlots
{
    private static readonly Pen Faint = new(new Colour(0xA0A0A0), 1);

    public static Plate Of(Model model, PhasePortrait portrait)
    {
        var count = portrait.Own.Columns.Length;
        return Plate.Grid(
            Enumerable
                .Range(0, count)
                .SelectMany(x => Enumerable.Range(x + 1, count - x - 1).Select(y => Plane(model, portrait, x, y)))
        );
    }

    private static Chart Plane(Model model, PhasePortrait portrait, int x, int y)
    {
        ImmutableArray<Point> Path(Course course) => [.. course.Values[x].Zip(course.Values[y], (a, b) => new Point(a, b))];

        Dots Equilibria(Phrase label, Colour colour, bool isStable, bool isHyperbolic)
        {
            var points = portrait
                .Equilibria.Where(each => each.Stability.IsStable == isStable)
                .Where(each => (each.Stability.Type != EquilibriumType.NonHyperbolic) == isHyperbolic)
                .Select(each => new Point(each.Values[x], each.Values[y]));
            return new Dots(label, [.. points], colour, Radius: 5.5) { IsHollow = !isStable };
        }

        Dots[] equilibria =
        [
            Equilibria(Phrase.Of($"unstable equilibrium"), Palette.Red, isStable: false, isHyperbolic: true),
            Equilibria(Phrase.Of($"non-hyperbolic equilibrium"), Colour.Black, isStable: false, isHyperbolic: false),
            Equilibria(Phrase.Of($"stable equilibrium"), Palette.Red, isStable: true, isHyperbolic: true),
        ];
        return new Chart(
            new Scale(CoursePlots.Caption(model, portrait.Own.Columns[x])),
            new Scale(CoursePlots.Caption(model, portrait.Own.Columns[y])),
            [
                .. portrait.Others.Select(other => new Curve(Phrase.Of($"other starts"), Path(other), Faint) { HasArrow = true }),
                new Curve(Phrase.Of($"from the initial values"), Path(portrait.Own), Palette.Nth(0)) { HasArrow = true },
                .. equilibria.Where(dots => !dots.Points.IsEmpty),
            ]
        );
    }
}
