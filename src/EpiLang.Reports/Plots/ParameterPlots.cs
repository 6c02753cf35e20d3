namespace EpiLang.Reports;

/// <summary>R0 and the equilibria along one parameter.</summary>
internal static class ParameterPlots
{
    private const int Points = 201;

    public static Phrase Threshold => Phrase.Equation(Notation.R0, Expr.One);

    public static Curve LineAtOne(double from, double to) => new(Threshold, [new(from, 1), new(to, 1)], Palette.Guide);

    /// <summary>R0 against the parameter, with each term of a maximum, the crossings and the present value.</summary>
    public static Plate Of(ThresholdAnalysis analysis, Func<Model, CompiledModel> compile)
    {
        var (model, parameter) = (analysis.Reproduction.Model, analysis.Parameter);
        var crossings = analysis.Crossings.Select(crossing => crossing.At.Value).OfType<double>().ToList();
        var (low, high) = Bifurcations.DefaultRange(model, parameter, crossings);
        var present =
            model.ValueOf(parameter) is { } now && analysis.Reproduction.R0.Value is { } r0 ? new Point(now, r0) : (Point?)null;
        (low, high) = (Math.Min(low, present?.X ?? low), Math.Max(high, present?.X ?? high));
        var curve = R0Grid
            .Over(model, [Variation.Range(parameter.Name, low, high, Points)], compile)
            .Select(row => new Point(row[0], row[1]))
            .ToList();

        // Near a pole, as where a rate of leaving goes to 0, R0 would dwarf the rest.
        var ceiling = 8 * Math.Max(Math.Max(1, present?.Y ?? 0), curve[Points / 2].Y is > 0 and var middle ? middle : 0);
        ImmutableArray<Point> Capped(IEnumerable<Point> points) =>
            [.. points.Select(each => each.Y > ceiling ? each with { Y = double.NaN } : each)];

        Mark?[] marks =
        [
            new Curve(Phrase.From(Notation.R0), Capped(curve), Palette.Nth(0)),
            .. Terms(analysis, curve).Select(term => term with { Points = Capped(term.Points) }),
            LineAtOne(low, high),
            present is null ? null : new Dots(Phrase.Of($"present value"), [present.Value], Colour.Black),
            .. crossings.Select(at => new Dots(
                Phrase.Join(Notation.Equal, parameter, new Figure(at, 4)),
                [new(at, 1)],
                Palette.Red
            )),
        ];
        return Plate.Of(
            new Chart(AxisOf(model, parameter), CoursePlots.Amount(Phrase.From(Notation.R0)), [.. marks.OfType<Mark>()])
        );
    }

    /// <summary>A chart for each output, with stable branches solid and unstable ones dashed.</summary>
    /// <param name="diagram">The branches.</param>
    /// <param name="outputs">What to show of each equilibrium; by default, all the infected.</param>
    public static Plate Of(BifurcationDiagram diagram, string? outputs = null)
    {
        var model = diagram.Model;
        var shown = new OptionBinder(model.Structure, "--output").Outputs(
            outputs ?? Infected.Total(model) ?? diagram.Variables[^1].Name
        );
        return Plate.Grid(shown.Take(CoursePlots.MostCharts).Select(output => Branches(diagram, output)));
    }

    private static Scale AxisOf(Model model, Symbol parameter) =>
        new(CoursePlots.Caption(model, parameter.Name)) { IsTight = true };

    private static IEnumerable<Curve> Terms(ThresholdAnalysis analysis, List<Point> curve)
    {
        var (reproduction, model) = (analysis.Reproduction, analysis.Reproduction.Model);
        for (
            var i = 0;
            reproduction.Blocks.Length > 1 && reproduction.HoldsAlong(analysis.Parameter) && i < reproduction.Blocks.Length;
            i++
        )
        {
            if (reproduction.Blocks[i].Number.Formula is { } formula)
            {
                var points = curve.Select(each =>
                    each with
                    {
                        Y = model.Values.With([Setting.To(analysis.Parameter, each.X)]).ValueOf(formula),
                    }
                );
                yield return new Curve(
                    Phrase.From(NamedNumber.NameOf(reproduction, i)),
                    [.. points],
                    Palette.Nth(i + 1).Dashed() with
                    {
                        Width = 1.4,
                    }
                );
            }
        }
    }

    private static Chart Branches(BifurcationDiagram diagram, Output output)
    {
        var free = diagram.Model.Values.With([new Setting(diagram.Parameter, Symbol.Named("<parameter>"), null)]);
        var value = free.Resolver();
        var evaluator = new Evaluator([Symbol.Named("<parameter>"), .. diagram.Variables], [value.Rewrite(output.Value)]);
        Point At(BranchPoint point) => new(point.Parameter, evaluator.Evaluate([point.Parameter, .. point.State])[0]);

        var stretches = diagram
            .Branches.SelectMany(Stretch.AllOf)
            .Select(stretch => new Curve(
                BifurcationSections.StabilityOf(stretch.Last),
                [.. stretch.Points.Select(At)],
                PenFor(stretch.Last)
            ));
        var special = diagram
            .SpecialPoints.GroupBy(point => point.Kind, point => At(point.Point))
            .Select(kind =>
                kind.Key switch
                {
                    BifurcationKind.Fold => new Dots(Phrase.Of($"fold"), [.. kind], Colour.Black) { IsHollow = true },
                    BifurcationKind.Hopf => new Dots(Phrase.Of($"Hopf point"), [.. kind], Palette.Orange),
                    _ => new Dots(Phrase.Of($"transcritical point"), [.. kind], Colour.Black),
                }
            );
        var title = Phrase.Of($"{Phrase.Typed(output.Text)} at equilibrium");
        return new Chart(AxisOf(diagram.Model, diagram.Parameter), CoursePlots.Amount(title), [.. stretches, .. special]);
    }

    private static Pen PenFor(BranchPoint point) =>
        point.IsStable ? Palette.Nth(0) : Palette.Nth(point.IsUndecided ? 3 : 2).Dashed();
}
