namespace EpiLang.Analysis;

/// <summary>Solves R0 = 1 for one parameter.</summary>
internal sealed class ThresholdSolver
{
    private const long Allowance = 300_000;

    private readonly ReproductionAnalysis analysis;
    private readonly Symbol parameter;
    private readonly Model model;
    private readonly FunctionField field;

    private ThresholdSolver(ReproductionAnalysis analysis, Symbol parameter)
    {
        (this.analysis, this.parameter, model) = (analysis, parameter, analysis.Model);
        field = AnalysisBudget.Field(analysis.Frozen.ValueOf);
    }

    private bool HasOtherValues => NextGeneration.MissingValues(model).All(missing => missing.Symbol == parameter);

    private bool MayBeNegative =>
        model.ValueOf(parameter) < 0
        || (model.Parameters.First(each => each.Symbol == parameter).Range is { } range && model.ValueOf(range.Low) < 0);

    public static ThresholdAnalysis Solve(ReproductionAnalysis analysis, Symbol parameter)
    {
        var solver = new ThresholdSolver(analysis, parameter);
        var exact = analysis.Derivation is null ? null : solver.field.Budget.Attempt(Allowance, solver.ExactCandidates);
        if (exact is null && !solver.HasOtherValues)
        {
            analysis.Model.RequireValues(
                NextGeneration
                    .MissingValues(analysis.Model)
                    .Select(missing => missing.Symbol)
                    .Where(symbol => symbol != parameter)
            );
        }

        var isComplete = exact is not null && analysis.HoldsAlong(parameter);
        List<Result> candidates = [.. exact ?? [], .. isComplete || !solver.HasOtherValues ? [] : solver.Search()];
        var crossings = candidates.Select(solver.Confirm).OfType<Crossing>().OrderBy(crossing => crossing.At.Value ?? 0);
        return new ThresholdAnalysis(parameter, [.. crossings.DistinctBy(Identity)], isComplete, analysis);

        static string Identity(Crossing crossing) =>
            crossing.At.Value is { } value ? Prose.Number(value, 8) : $"{crossing.At.Formula}";
    }

    // 1 is an eigenvalue of a block where det(I - K) = 0. Whether it is the largest of all is checked afterwards.
    private List<Result>? ExactCandidates()
    {
        var candidates = new List<Result>();
        for (var i = 0; i < analysis.Blocks.Length; i++)
        {
            if (Boundary(i) is not { } boundary)
            {
                return null;
            }

            foreach (var factor in boundary.Factors.Where(factor => factor.Exponent > 0).Select(factor => factor.Polynomial))
            {
                if (factor.Variables.Select(field.AtomOf).Any(atom => atom != parameter && atom.DependsOn(parameter)))
                {
                    return null;
                }

                candidates.AddRange(factor.CommonSign == 0 ? Roots(factor) : []);
            }
        }

        return candidates;
    }

    private RationalFunction? Boundary(int index)
    {
        RationalFunction Convert(Expr formula) => field.From(Sensitivity.InTermsOf(model, formula, parameter));

        var block = analysis.Blocks[index];
        if (!block.Routes.IsEmpty && block.Number.Formula is { } number)
        {
            return Convert(number.Pow(block.Period) - 1);
        }

        var size = block.Entries.Length;
        return block.Matrix.Entries.Any(entry => entry.Formula is null)
            ? null
            : LinearAlgebra.UnsignedDeterminant(
                new(size, size, (i, j) => Convert((i == j ? 1 : 0) - block.Matrix[i, j].Formula!))
            );
    }

    private IEnumerable<Result> Roots(Polynomial factor)
    {
        var x = field.VariableOf(parameter);
        var coefficients = Enumerable
            .Range(0, factor.DegreeIn(x) + 1)
            .Select(power => RationalFunction.Of(factor.CoefficientOf(x, power)))
            .ToList();
        var formulas = coefficients.Count switch
        {
            2 => [field.ToExpr(-coefficients[0] / coefficients[1])],
            3 => QuadraticFormula.Roots(factor, x, field),
            _ => [],
        };
        if (!HasOtherValues)
        {
            return formulas.Select(formula => new Result(formula, model.ValueOf(formula)));
        }

        var numbers = coefficients
            .ConvertAll(coefficient => model.Values.Exact(field.ToExpr(coefficient)))
            .ConvertAll(value => value is Constant exact ? exact.Value : Rational.FromDouble(value.ToDouble()));
        var roots = RealRoots
            .Positive(numbers, field.Budget)
            .Concat(numbers[0].IsZero ? [Rational.Zero] : [])
            .Concat(MayBeNegative ? RealRoots.Positive([.. numbers.Select(Mirrored)], field.Budget).Select(root => -root) : [])
            .Select(root => root.ToDouble());
        return roots.Select(root => new Result(
            formulas.FirstOrDefault(formula => Vectors.AreClose(model.ValueOf(formula) ?? -1, root, 1e-6)),
            root
        ));
    }

    private static Rational Mirrored(Rational coefficient, int power) => power % 2 == 0 ? coefficient : -coefficient;

    // Six decades either side of the present value, and then bisection.
    private List<Result> Search()
    {
        const int PerDecade = 8,
            Decades = 6;
        var centre = Math.Abs(model.ValueOf(parameter) ?? 0) is > 0 and var size ? size : 1;
        var grid = Vectors.Build(2 * PerDecade * Decades + 1, i => centre * Math.Pow(10, (double)i / PerDecade - Decades));
        grid = MayBeNegative ? [.. grid.Select(value => -value).Order(), .. grid] : grid;
        var excess = Vectors.Build(grid.Length, i => R0At(grid[i]) - 1);
        var changes = Enumerable
            .Range(0, grid.Length - 1)
            .Where(i => excess[i] * excess[i + 1] < 0 || (excess[i] == 0 && excess[i + 1] != 0));
        return [.. changes.Select(i => new Result(null, Bisection.Root(x => R0At(x) - 1, grid[i], grid[i + 1])))];
    }

    private double R0At(double value) =>
        analysis.R0.Formula is { } formula && analysis.HoldsAlong(parameter)
            ? model.Values.With([Set(value)]).ValueOf(formula)
            : analysis.R0With([Set(value)]);

    private Setting Set(double value) => Setting.To(parameter, value);

    // A share may be split again, as in (1 - e*p)*Λ, and then no single factor gives its bound.
    private bool ReversesAFlow(double value)
    {
        var there = model.Values.With([Set(value)]);
        return model
            .Flows.SelectMany(flow => flow.Rate.Factors)
            .Where(factor => factor.Rank == Ranks.Parameter)
            .Any(factor => model.ValueOf(factor) > 0 && there.ValueOf(factor) < -1e-12);
    }

    // The whole analysis is run again at the value, which also finds whether the rates are admissible there.
    private Crossing? Confirm(Result candidate)
    {
        if (candidate.Value is not { } value || !HasOtherValues)
        {
            return candidate.Value < 0 && !MayBeNegative ? null : new Crossing(candidate, null);
        }

        var isShare = new ParameterDomain(model).Shares.Contains(parameter);
        var isOne = NextGeneration.Numerically(model, [Set(value)])?.R0.Value is { } r0 && Math.Abs(r0 - 1) < 1e-7;
        return isOne && !(isShare && value > 1) && (MayBeNegative || !ReversesAFlow(value))
            ? new Crossing(
                candidate,
                R0At(value == 0 ? 1e-9 : value + 1e-5 * Math.Abs(value)) > R0At(value - 1e-5 * Math.Abs(value))
            )
            : null;
    }
}
