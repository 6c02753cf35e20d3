using EpiLang.Analysis;

namespace EpiLang.Studies;

/// <summary>An equilibrium, by the values of a portrait's outputs there.</summary>
internal sealed record Landmark(double[] Values, LinearStability Stability);

/// <summary>A model's own trajectory, others from starts around it, and its equilibria.</summary>
internal sealed record PhasePortrait(Course Own, ImmutableArray<Course> Others, ImmutableArray<Landmark> Equilibria)
{
    private const int OtherStarts = 8;

    /// <summary>A model that changes with time has no lasting equilibria, so none are given for it.</summary>
    /// <exception cref="ModelException">The outputs are wrong, or the model's own run fails.</exception>
    public static PhasePortrait Of(Model model, SimulationOptions options, Func<Model, CompiledModel> compile)
    {
        var outputs = new OptionBinder(model.Structure, "--phase").Outputs(options.Outputs!);
        if (outputs.Length is < 2 or > 4)
        {
            throw new ModelException(StudyErrors.PhaseOutputs(outputs.Length));
        }

        var own = Course.Of(model, options, compile);
        var analysis = model.Structure.ChangesWithTime || model.IsLarge ? null : ModelAnalysis.InNumbers(model);
        var evaluator = new ModelEvaluator(model, [.. outputs.Select(output => output.Value)], []);
        ImmutableArray<Landmark> equilibria =
        [
            .. (analysis?.Equilibria ?? [])
                .Where(each => each.Stability is not null)
                .Select(each => new Landmark(evaluator.Evaluate(0, each.Values, model.Values.Numbers), each.Stability!)),
        ];
        var reach = outputs.Select((_, i) => equilibria.Select(each => each.Values[i]).Concat(own.Values[i]).Max()).ToList();
        var starts = analysis is null ? [] : Starts(model, outputs, reach, analysis.Search.System.Totals);
        return new PhasePortrait(own, [.. starts.Select(start => TryRun(start, options, compile)).OfType<Course>()], equilibria);
    }

    // Low-discrepancy points, by the fractional parts of multiples of square roots, in the box that the portrait covers.
    private static IEnumerable<Model> Starts(
        Model model,
        ImmutableArray<Output> outputs,
        List<double> reach,
        List<Expr> conserved
    )
    {
        var moved = outputs.Index().Where(each => each.Item.Value is Symbol symbol && symbol.HasCompartment()).ToList();
        double[] roots = [Math.Sqrt(2), Math.Sqrt(3), Math.Sqrt(5), Math.Sqrt(7)];
        return Enumerable
            .Range(1, moved.Count == 0 ? 0 : 5 * OtherStarts)
            .Select(k =>
                moved
                    .DistinctBy(each => each.Item.Value)
                    .ToDictionary(each => (Symbol)each.Item.Value, each => k * roots[each.Index] % 1 * reach[each.Index])
            )
            .Select(changes => WithSameTotals(model, changes, conserved))
            .OfType<Model>()
            .Take(OtherStarts);
    }

    // Other totals would have other equilibria. Each is restored through a compartment that is not shown, or else the last that is.
    private static Model? WithSameTotals(Model model, Dictionary<Symbol, double> changes, List<Expr> conserved)
    {
        var original = model.Compartments.ToDictionary(each => each.Symbol, each => model.Values.ValueOf(each.Initial));
        var start = original.ToDictionary(each => each.Key, each => changes.GetValueOrDefault(each.Key, each.Value));
        var totals = conserved.ConvertAll(model.Values.Exact);
        foreach (var total in totals)
        {
            var spare = total.Compartments().OrderBy(changes.ContainsKey).ThenByDescending(each => start[each]).First();
            start[spare] += (total.Evaluate(original) - total.Evaluate(start)) / total.Derivative(spare).ToDouble();
        }

        var isSame = totals.TrueForAll(total => Vectors.AreClose(total.Evaluate(original), total.Evaluate(start), 1e-9));
        return isSame && start.Values.All(value => value is >= 0 and < double.PositiveInfinity)
            ? model.WithUnchecked(start.Select(each => Setting.To(each.Key, each.Value)))
            : null;
    }

    private static Course? TryRun(Model start, SimulationOptions options, Func<Model, CompiledModel> compile)
    {
        try
        {
            return Course.Of(start, options, compile);
        }
        catch (ModelException)
        {
            // A made-up start may lie where the model's rates make no sense.
            return null;
        }
    }
}
