namespace EpiLang.Analysis;

/// <summary>
/// The assumptions of the next-generation method as signs of expressions in the parameters (van den Driessche and Watmough,
/// 2002, A1 to A5): the disease-free state and F are non-negative, V is a non-singular M-matrix, and the state is stable without
/// infection. Where they hold, R0 is the formula, and by their theorem 2 it decides the stability of that state.
/// </summary>
internal sealed record MethodConditions(List<Expr> NonNegative, List<Expr> Positive)
{
    private const long Allowance = 60_000;

    /// <summary>For the formula of R0. Null if the values chose that formula.</summary>
    public static MethodConditions? ForR0(ReproductionAnalysis analysis) =>
        analysis.Derivation is { } derivation ? Of(analysis, derivation.Numeric.Active, analysis.Dfe.Settled) : null;

    /// <summary>For stability, in which the dead ends count too, and every other variable.</summary>
    public static MethodConditions? ForStability(ReproductionAnalysis analysis, IReadOnlyCollection<Symbol> variables)
    {
        var infected = Enumerable.Range(0, analysis.Infected.Length).Where(i => variables.Contains(analysis.Infected[i]));
        List<Symbol> healthy = [.. variables.Except(analysis.Infected)];
        var conditions = Of(analysis, [.. infected], healthy);
        var field = AnalysisBudget.Field();

        // A stated level may be at rest only for some values.
        bool IsAtRest(Symbol each) => field.Simplify(AtDiseaseFree(analysis, RateWithoutInfection(analysis, each))).IsZero;
        return conditions is not null && healthy.Except(analysis.Dfe.Settled).All(IsAtRest) ? conditions : null;
    }

    private static MethodConditions? Of(ReproductionAnalysis analysis, List<int> infected, List<Symbol> healthy)
    {
        if (
            analysis.Derivation is not { IsLocal: false }
            || analysis.F!.Entries.Concat(analysis.V!.Entries).Any(each => each.Formula is null)
        )
        {
            return null;
        }

        var field = AnalysisBudget.Field(analysis.Frozen.ValueOf);
        var rates = healthy.ConvertAll(each => RateWithoutInfection(analysis, each));
        var decay = new Matrix<Expr>(healthy.Count, healthy.Count, (i, j) =>
            rates[i].DependsOn(healthy[j])
                ? field.Simplify(-AtDiseaseFree(analysis, rates[i].Derivative(healthy[j])))
                : Expr.Zero
        );
        var levels = analysis
            .Dfe.Levels.Where(pair => !analysis.Model.Signed.Contains(pair.Key))
            .Select(pair => pair.Value.Formula);
        MethodConditions[] parts =
        [
            new([.. levels.OfType<Expr>(), .. analysis.F.Principal(infected).Entries.Select(entry => entry.Formula!)], []),
            .. MMatrix(analysis.V.Principal(infected).Map(entry => entry.Formula!), field, mayBeSingular: false),
            .. MMatrix(decay, field, mayBeSingular: true),
        ];
        return new MethodConditions(
            [.. parts.SelectMany(part => part.NonNegative).Distinct().Where(each => !each.IsZero)],
            [.. parts.SelectMany(part => part.Positive).Distinct()]
        );
    }

    private static Expr RateWithoutInfection(ReproductionAnalysis analysis, Symbol compartment) =>
        new Vanishing(analysis.Structure.Infected.Contains).Apply(analysis.Frozen.Derivatives[compartment.Index()]);

    private static Expr AtDiseaseFree(ReproductionAnalysis analysis, Expr expression) =>
        expression.Substitute(
            expression.Compartments().ToDictionary(each => each, each => analysis.Dfe.Levels[each].Formula ?? each)
        );

    // No entry off the diagonal is positive, and each irreducible block decays. One that holds a conserved total may be singular.
    private static IEnumerable<MethodConditions> MMatrix(Matrix<Expr> matrix, FunctionField field, bool mayBeSingular)
    {
        foreach (var positions in Digraph.FromEdges(matrix.RowCount, (from, to) => !matrix[to, from].IsZero).StrongComponents())
        {
            var decays = Decays(matrix.Principal(positions), field);
            yield return decays with
            {
                Positive = decays.Positive.FindAll(each => !(mayBeSingular && each.IsZero)),
            };

            // Between blocks of the healthy, the sign has no bearing on stability.
            var rows = mayBeSingular ? positions : Enumerable.Range(0, matrix.RowCount);
            yield return new MethodConditions(
                [.. positions.SelectMany(j => rows.Where(i => i != j).Select(i => -matrix[i, j]))],
                []
            );
        }
    }

    // Positive pivots are the exact condition, and columns that only lose are a simpler one that suffices (Berman and Plemmons,
    // Nonnegative Matrices, theorem 6.2.3).
    private static MethodConditions Decays(Matrix<Expr> block, FunctionField field)
    {
        var indices = Enumerable.Range(0, block.RowCount).ToList();
        var sums = indices.ConvertAll(j => field.Simplify(Expr.Add(indices.Select(i => block[i, j]))));
        var areEvident = block.RowCount == 1 || sums.TrueForAll(sum => sum.IsZero || Signs.Of(sum) > 0);
        var pivots = areEvident
            ? null
            : field.Budget.Attempt(Allowance, () => Pivots(block.Map(field.From))?.ConvertAll(field.ToExpr));
        return pivots is null ? new MethodConditions(sums, [Expr.Add(sums)]) : new MethodConditions([], pivots);
    }

    private static List<RationalFunction>? Pivots(Matrix<RationalFunction> a)
    {
        var size = a.RowCount - 1;
        if (size == 0 || a[0, 0].IsZero)
        {
            return size == 0 ? [a[0, 0]] : null;
        }

        var rest = Pivots(
            new Matrix<RationalFunction>(size, size, (i, j) => a[i + 1, j + 1] - a[i + 1, 0] * a[0, j + 1] / a[0, 0])
        );
        return rest is null ? null : [a[0, 0], .. rest];
    }
}
