namespace EpiLang.Analysis;

/// <summary>Turns a derivation into results, and gives no number that rests on a placeholder for a missing value.</summary>
internal sealed class Conclusions(Model model, NextGenerationDerivation derivation)
{
    private readonly bool hasAllValues = NextGeneration.MissingValues(model).IsEmpty;

    public Result R0 => ResultOf(derivation.R0, derivation.Numeric.R0);

    public double? GrowthRate => ResultOf(null, derivation.Numeric.GrowthRate).Value;

    public Matrix<Result> F => Results(derivation.Linear.F, derivation.Linear.NumericF);

    public Matrix<Result> V => Results(derivation.Linear.V, derivation.Linear.NumericV);

    public ImmutableArray<TransmissionBlock> Blocks => [.. derivation.Blocks.Select(Block)];

    public Result ResultOf(Expr? formula, double numeric)
    {
        var full = derivation.Unabbreviated(formula);
        var value = full is null ? null : model.ValueOf(full);
        return new Result(full, value ?? (hasAllValues && double.IsFinite(numeric) ? numeric : null));
    }

    private Matrix<Result> Results(Matrix<Expr> formulas, double[,] numbers) =>
        new(formulas.RowCount, formulas.ColumnCount, (i, j) => ResultOf(formulas[i, j], numbers[i, j]));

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
