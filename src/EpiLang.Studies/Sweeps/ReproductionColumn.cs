using EpiLang.Analysis;

namespace EpiLang.Studies;

/// <summary>
/// R0 at each point of a sweep: from its formulas wherever they hold, and else by the whole analysis at that point.
/// </summary>
internal sealed class ReproductionColumn
{
    private readonly Model model;
    private readonly List<List<Symbol>> cells;
    private readonly ReproductionAnalysis analysis;
    private readonly MethodConditions? conditions;

    /// <param name="model">The model.</param>
    /// <param name="cells">What each coordinate of a point sets.</param>
    /// <param name="typical">One of the points.</param>
    /// <exception cref="ModelException">There is no R0, either at that point or at the model's own values.</exception>
    public ReproductionColumn(Model model, List<List<Symbol>> cells, double[] typical)
    {
        (this.model, this.cells) = (model, cells);
        try
        {
            analysis = NextGeneration.Analyze(model.With(SettingsAt(typical)));
        }
        catch (ModelException)
        {
            analysis = NextGeneration.Analyze(model);
        }

        conditions = MethodConditions.ForR0(analysis);
    }

    /// <summary>Gives a function from a point to R0, for one thread. It is NaN where there is none.</summary>
    /// <param name="coordinates">What stands for each coordinate.</param>
    /// <param name="resolve">Writes a formula over the parameters in terms of those.</param>
    public Func<ReadOnlySpan<double>, double> Begin(IReadOnlyList<Symbol> coordinates, Func<Expr, Expr> resolve)
    {
        if (conditions is null || Formulas() is not { } blocks)
        {
            return point => analysis.R0With(SettingsAt(point));
        }

        // The formulas hold as long as none of these is negative. A proviso is 1 where it holds.
        List<Expr> signs = [.. conditions.NonNegative, .. analysis.Frozen.Provisos.Select(proviso => proviso - 1)];
        List<Expr> all = [.. blocks.SelectMany(entries => entries), .. signs, .. conditions.Positive];
        var evaluator = new Evaluator(coordinates, all.ConvertAll(formula => resolve(formula)));
        var values = new double[all.Count];
        return point =>
        {
            evaluator.Evaluate(point, values);
            return Array.TrueForAll(values, value => value is >= 0 and < double.PositiveInfinity)
                && !values.AsSpan(^conditions.Positive.Count).Contains(0)
                ? Largest(blocks, values)
                : Afresh(point);
        };
    }

    private static double Largest(List<List<Expr>> blocks, double[] values)
    {
        var (largest, first) = (0.0, 0);
        foreach (var block in blocks)
        {
            largest = Math.Max(largest, block.Count == 1 ? values[first] : RadiusOf(values, first, (int)Math.Sqrt(block.Count)));
            first += block.Count;
        }

        return largest;
    }

    private static double RadiusOf(double[] values, int first, int size) =>
        Spectrum.Radius(Spectrum.Square(size, (i, j) => values[first + i * size + j]));

    // Each block's number, or else its entries. Initial values and special values are built into formulas.
    private List<List<Expr>>? Formulas()
    {
        if (
            analysis is not { IsGeneral: true, Derivation.Symbolic: not null }
            || cells.Exists(some => some.Exists(cell => cell.HasCompartment()))
            || !model.Inputs.IsEmpty && model.StartTime is not Constant
        )
        {
            return null;
        }

        var blocks = analysis
            .Blocks.Select(block =>
                block.Number.Formula is { } number ? [number] : block.Matrix.Entries.Select(entry => entry.Formula).ToList()
            )
            .ToList();
        return blocks.Exists(entries => entries.Contains(null))
            ? null
            : blocks.ConvertAll(entries => entries.OfType<Expr>().ToList());
    }

    private double Afresh(ReadOnlySpan<double> point) =>
        NextGeneration.Numerically(model, SettingsAt(point))?.R0.Value ?? double.NaN;

    private List<Setting> SettingsAt(ReadOnlySpan<double> point) =>
        [.. point.ToArray().SelectMany((value, axis) => cells[axis].Select(cell => Setting.To(cell, value)))];
}
