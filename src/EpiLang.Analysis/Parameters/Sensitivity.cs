namespace EpiLang.Analysis;

/// <summary>The relative change in a reproduction number for a relative change in one parameter: (p/R)·∂R/∂p.</summary>
/// <param name="Index">The index. Its value is null where R is 0, or where two equal terms of a maximum disagree.</param>
/// <param name="Sign">
/// 1 or -1 if it is proved never to have the other sign, for positive parameters and shares of at most 1; else 0.
/// </param>
public sealed record Elasticity(Result Index, int Sign);

/// <summary>The normalised sensitivity index of R0 to one parameter.</summary>
/// <param name="Parameter">The parameter. Those that are defined by it change with it.</param>
/// <param name="OfR0">The index of R0, which is that of its largest block.</param>
public sealed record SensitivityIndex(Symbol Parameter, Elasticity OfR0)
{
    /// <summary>The index of each block's number, in the order of <see cref="ReproductionAnalysis.Blocks"/>.</summary>
    internal ImmutableArray<Elasticity> OfBlocks { get; init; } = [];
}

/// <summary>Normalised forward sensitivity indices of R0 (Chitnis, Hyman and Cushing, 2008).</summary>
public static class Sensitivity
{
    // Central differences at this relative step are right to about ten digits.
    private const int StepsPerUnit = 100_000;
    private const int LargestSimplified = 600;
    private const int MostCells = 9;

    /// <summary>
    /// The index of every parameter but the sizes, the largest in size first. Where R0 has no formula, a name with more
    /// than nine cells has one index, for a change in all of them together.
    /// </summary>
    public static ImmutableArray<SensitivityIndex> Of(ReproductionAnalysis analysis)
    {
        var structure = analysis.Model.Structure;
        var families = structure
            .Scope.All.Where(family => family.Kind == DeclarationKind.Parameter && !structure.Sizes.Contains(family.Symbol))
            .ToList();
        var wholes = families
            .FindAll(family => family.Size > MostCells && analysis.R0.Formula is null)
            .ConvertAll(family => family.Symbol);
        var symbols = families.SelectMany(family => wholes.Contains(family.Symbol) ? [family.Symbol] : family.Cells);
        var domain = new ParameterDomain(analysis.Model);
        var indices = symbols.Select(symbol => Of(analysis, symbol, domain)).ToList();
        return [.. indices.OrderByDescending(index => index.OfR0.Index.Value is { } value ? Math.Round(Math.Abs(value), 12) : 0)];
    }

    internal static SensitivityIndex Of(ReproductionAnalysis analysis, Symbol parameter, ParameterDomain domain)
    {
        Elasticity OfR0InNumbers() =>
            Numeric(analysis.Model, parameter, analysis.R0.Value, settings => analysis.R0With(settings));
        if (analysis.Derivation is not { } derivation)
        {
            return new SensitivityIndex(parameter, OfR0InNumbers());
        }

        var isWhole =
            analysis.Model.Structure.Scope.FamilyOf(parameter) is { IsIndexed: true } family && family.Symbol == parameter;
        var field = AnalysisBudget.Field(derivation.ValueOf);
        Elasticity OfBlock(TransmissionBlock block, int index) =>
            block.Number.Formula is { } formula && !isWhole && !analysis.IsPinned(parameter)
                ? Symbolic(analysis.Model, formula, parameter, field, derivation.IsLocal ? null : new Prover(domain, [], field))
            : analysis.Blocks.Length == 1 ? OfR0InNumbers()
            : Numeric(analysis.Model, parameter, block.Number.Value, settings =>
                NextGeneration.Numerically(analysis.Model, settings)?.Blocks.ElementAtOrDefault(index)?.Number.Value
            );

        var blocks = analysis.Blocks.Select(OfBlock).ToImmutableArray();
        return new SensitivityIndex(parameter, OfLargest(analysis, blocks)) { OfBlocks = blocks };
    }

    /// <summary>What the signs of the indices assume beyond positive parameters.</summary>
    internal static ImmutableArray<Expr> AssumptionsOfSigns(ModelAnalysis analysis)
    {
        var signed = analysis.Sensitivity.SelectMany(index => index.OfBlocks).Where(block => block.Sign != 0).ToList();
        var used = signed.SelectMany(block => block.Index.Formula!.Symbols);
        return signed.Count == 0
            ? []
            : Assumptions.Merge([.. analysis.Reproduction!.Frozen.Given, .. analysis.Domain.AssumptionsOn(used)]);
    }

    /// <summary>The formula with every parameter that depends on this one written out in terms of it.</summary>
    internal static Expr InTermsOf(Model model, Expr formula, Symbol parameter)
    {
        var relations = model.Values.Relations;
        relations.Remove(parameter);
        var expander = Rewriter.Expanding(relations);
        var dependants = relations.Keys.Where(symbol => expander.Rewrite(symbol).DependsOn(parameter));
        return Rewriter.Expanding(dependants.ToDictionary(symbol => symbol, symbol => relations[symbol])).Rewrite(formula);
    }

    private static Elasticity OfLargest(ReproductionAnalysis analysis, ImmutableArray<Elasticity> blocks)
    {
        var largest = blocks
            .Where(
                (_, i) =>
                    analysis.Blocks[i].Number.Value is null || analysis.R0.Value is null || analysis.IsLargest(analysis.Blocks[i])
            )
            .ToList();
        var agree =
            largest.Count > 0
            && largest.TrueForAll(other =>
                other.Index.Formula is { } formula
                    ? formula == largest[0].Index.Formula
                    : other.Index.Value == largest[0].Index.Value
            );
        var sign = blocks.Select(block => block.Sign).Distinct().ToList() is [var only] ? only : 0;
        return new Elasticity(agree ? largest[0].Index : new Result(null, null), sign);
    }

    private static Elasticity Symbolic(Model model, Expr number, Symbol parameter, FunctionField field, Prover? prover)
    {
        var index = LogarithmicDerivative(InTermsOf(model, number, parameter), parameter);
        var formula = index.Size <= LargestSimplified ? field.Simplify(CommonFactors.Nest(index)) : index;
        var sign = formula.Size <= LargestSimplified ? prover?.WeakSignOf(formula).Sign : null;
        return new Elasticity(new Result(formula, model.ValueOf(formula)), sign ?? 0);
    }

    // Factor by factor, so that each factor without the parameter drops out and the rest stay short.
    private static Expr LogarithmicDerivative(Expr expression, Symbol parameter) =>
        expression switch
        {
            Product => Expr.Add(expression.Factors.Select(factor => LogarithmicDerivative(factor, parameter))),
            Power when !expression.Exponent.DependsOn(parameter) => Expr.Add(
                LogarithmicDerivative(expression.Base, parameter).Terms.Select(term => expression.Exponent * term)
            ),
            _ => parameter * expression.Derivative(parameter) / expression,
        };

    private static Elasticity Numeric(Model model, Symbol parameter, double? centre, Func<List<Setting>, double?> numberWith)
    {
        var family = model.Structure.Scope.FamilyOf(parameter)!;
        var cells = (family.Symbol == parameter ? family.Cells : [parameter])
            .Where(cell => model.Values.ValueOf(cell) != 0)
            .ToList();
        double? NumberAt(int step) =>
            numberWith(cells.ConvertAll(cell => new Setting(cell, cell * (StepsPerUnit + step) / StepsPerUnit, null)));

        var hasValues = cells.TrueForAll(cell => double.IsFinite(model.Values.ValueOf(cell)));

        // A share of 1 cannot rise, so it has only a difference to one side.
        double? Difference() =>
            NumberAt(1) is { } above && double.IsFinite(above)
                ? above - NumberAt(-1)
                : 3 * centre - 4 * NumberAt(-1) + NumberAt(-2);

        var index = hasValues && centre > 0 ? Difference() * StepsPerUnit / (2 * centre) : null;
        return new Elasticity(
            new Result(null, index is { } value && double.IsFinite(value) ? Math.Round(value, 8) + 0.0 : null),
            0
        );
    }
}
