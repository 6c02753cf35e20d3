namespace EpiLang.Analysis;

/// <summary>Turns the working into results, and gives no number that rests on a stand-in for a missing value.</summary>
internal sealed class Conclusions(Model model, NextGenerationDerivation derivation)
{
    private readonly bool hasAllValues = NextGeneration.MissingValues(model).IsEmpty;

    public ReproductionAnalysis Draw()
    {
        var (linear, size) = (derivation.Linear, derivation.Linear.Infected.Length);
        var caution = derivation.Dfe.Emptied.Count == 0 ? null : AnalysisErrors.Emptied(derivation.Dfe.Emptied);
        return new ReproductionAnalysis
        {
            Model = model,
            Derivation = derivation,
            Infected = linear.Infected,
            NewInfections = [.. derivation.Structure.NewInfections.Select(flow => flow.Written)],
            DiseaseFree =
            [
                .. derivation.Dfe.Levels.Select(pair => new CompartmentLevel(
                    pair.Key,
                    ResultOf(pair.Value.Formula, pair.Value.Value)
                )),
            ],
            F = new(size, size, (i, j) => ResultOf(linear.F[i, j], linear.NumericF[i, j])),
            V = new(size, size, (i, j) => ResultOf(linear.V[i, j], linear.NumericV[i, j])),
            R0 = ResultOf(derivation.R0, derivation.Numeric.R0),
            Blocks = [.. derivation.Blocks.Select(Block)],
            Growth = new(() => ResultOf(null, derivation.Numeric.GrowthRate).Value),
            Caution = caution,
            Remarks = [.. derivation.Notes.Prepend(caution).OfType<Remark>().DistinctBy(note => note.ToString())],
        };
    }

    private Result ResultOf(Expr? formula, double numeric)
    {
        var full = derivation.Unabbreviated(formula);
        var value = full is null ? null : model.ValueOf(full);
        return new Result(full, value ?? (hasAllValues && double.IsFinite(numeric) ? numeric : null));
    }

    private TransmissionBlock Block(int[] positions, int index)
    {
        var (root, numbers) = (derivation.Symbolic?.Roots[index], derivation.Numeric.Block(positions));
        var matrix = new Matrix<Result>(positions.Length, positions.Length, (i, j) =>
            ResultOf(derivation.Symbolic?.K[positions[i], positions[j]].ToExpr(), numbers[i, j])
        );
        return new TransmissionBlock(
            [.. positions.Select(position => derivation.Linear.Infected[derivation.Numeric.Entries[position]])],
            ResultOf(root?.Formula, Spectrum.Radius(numbers)),
            root?.Shape ?? BlockShape.General,
            root?.Period ?? 1,
            root?.Routes is { } sum && sum.Paths.All(path => path.Via.Length == root.Period) ? Routes(sum) : [],
            matrix
        );
    }

    private ImmutableArray<Route> Routes(RouteSum sum)
    {
        var total = ResultOf(sum.ToExpr(), derivation.ValueOf(sum.ToExpr())).Value;
        return
        [
            .. sum.ByRoute()
                .Select(route =>
                {
                    var contribution = ResultOf(route.ToExpr(), derivation.ValueOf(route.ToExpr()));
                    return new Route(route.Paths[0].Via, contribution, total > 0 ? contribution.Value / total : null);
                }),
        ];
    }
}
