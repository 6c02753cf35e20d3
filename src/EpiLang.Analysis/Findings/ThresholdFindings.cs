namespace EpiLang.Analysis;

/// <summary>
/// What is proved about R0: its formula, that it decides the stability of the disease-free equilibrium, and when an endemic one
/// exists. Each holds under conditions that the model's values meet and that are short enough to state, or is not called proved.
/// </summary>
internal sealed class ThresholdFindings(ModelAnalysis analysis)
{
    private const int MostAssumptions = 8;
    private const int LongestCondition = 30;

    private Prover Prover => field ??= new Prover(analysis.Domain, [], AnalysisBudget.Field(analysis.Model.Values.ValueOf));

    /// <summary>Null if R0 has no formula, or is just a number.</summary>
    public Finding? Formula()
    {
        if (analysis.Reproduction is not { R0.Formula: { } formula and not Constant } reproduction)
        {
            return null;
        }

        // A dead end that does not drain has the eigenvalue 0, whatever R0 is.
        var active = reproduction.Derivation?.Numeric.Active.Select(i => reproduction.Infected[i]) ?? reproduction.Infected;
        var claim = ThresholdClaim.Of(reproduction) with { Infected = [.. active.Select(Ranks.Index)] };
        var equation = Relation.Equal(Relation.R0, formula);
        var finding = AssumptionsOf(reproduction, MethodConditions.ForR0(reproduction)) is { } assumptions
            ? Finding
                .Proved(
                    Claims.R0Formula,
                    assumptions.IsEmpty ? new Remark($"{equation}") : new Remark($"{equation}."),
                    assumptions
                )
                .Unless(Examine(reproduction, claim, assumptions))
            : Finding.Computed(Claims.R0Formula, new Remark($"{equation}"));
        return finding.LongIf(formula.Size > Assumptions.LongestShown);
    }

    /// <summary>Null unless the assumptions of the theorem are proved, and the equilibrium is isolated.</summary>
    public Finding? Stability()
    {
        if (
            analysis.Reproduction is not { Derivation: not null, Blocks.IsEmpty: false } reproduction
            || analysis.Search.All.Find(analysis.Search.IsTheDiseaseFreeOne) is not { Freedom: 0 }
            || AssumptionsOf(reproduction, MethodConditions.ForStability(reproduction, analysis.Search.System.Variables))
                is not { } assumptions
        )
        {
            return null;
        }

        var (below, above) = (
            new Relation(Function.Less, Relation.R0, Expr.One),
            new Relation(Function.Greater, Relation.R0, Expr.One)
        );
        var statement = new Remark($"The disease-free equilibrium is locally stable if {below}, and unstable if {above}.");
        var claim = ThresholdClaim.Of(reproduction) with
        {
            Settled = [.. analysis.Search.System.Variables.Except(reproduction.Infected).Select(Ranks.Index)],
        };
        return Finding
            .Proved(Claims.DiseaseFreeStability, statement, assumptions)
            .Unless(Examine(reproduction, claim, assumptions));
    }

    /// <summary>
    /// When an equilibrium exists; null unless its levels are given outright, by formulas that the values did not choose.
    /// </summary>
    public Finding? Existence(Equilibrium equilibrium)
    {
        if (equilibrium.Form is not { Last: null, Full: { } levels, Existence: var existence } || !analysis.HasGeneralEquilibria)
        {
            return null;
        }

        // A model in bare numbers has no other values to speak of.
        if (analysis.Model.Parameters.IsEmpty)
        {
            return null;
        }

        var name = EquilibriumWords.Name(equilibrium, analysis.Equilibria);
        var conditions = existence.Conditions.ConvertAll(condition => condition.Statement);
        var numbers = NamedNumber.AllOf(analysis.Reproduction, formula => formula);
        var names = numbers.ToDictionary(number => number.Symbol, number => number.Formula);

        // Where the values chose the formula of R0, its name would mean something else at other values.
        conditions = analysis.Reproduction?.Derivation is { IsLocal: true }
            ? conditions.ConvertAll(each => each.Substitute(names))
            : conditions;
        var statement =
            conditions.Count == 0
                ? new Remark($"{name} exists for all positive parameters.")
                : new Remark($"{name} exists exactly when {conditions.ConvertAll(Relation.Of)}.");
        var frozen = analysis.Search.General;
        var assumptions = Assumptions.Merge([.. existence.Assumptions, .. frozen.Provisos, .. analysis.Domain.SignsOfRates]);
        levels.ToList().ForEach(level => names[Linearisation.Placeholder(level.Key)] = level.Value);
        var objection = new RandomTrials(analysis.Referee, assumptions).OfExistence(
            [.. analysis.Model.State.Select(each => levels.GetValueOrDefault(each, Expr.Zero))],
            [.. analysis.Search.System.Variables.Select(Ranks.Index)],
            conditions.Select(condition => condition.Substitute(names))
        );
        return Finding
            .Proved(Claims.EndemicExistence, statement, assumptions)
            .Unless(objection)
            .LongIf(conditions.Sum(each => each.Size) > LongestCondition);
    }

    private ImmutableArray<Expr>? AssumptionsOf(ReproductionAnalysis reproduction, MethodConditions? method)
    {
        if (method is null)
        {
            return null;
        }

        List<Expr> conditions =
        [
            .. method.NonNegative.SelectMany(each => Prover.ConditionsFor(each, isStrict: false)),
            .. method.Positive.SelectMany(each => Prover.ConditionsFor(each, isStrict: true)),
        ];
        var canBeStated =
            conditions.Distinct().Except(analysis.Domain.AssumptionsOn(conditions.SelectMany(each => each.Symbols))).Count()
                <= MostAssumptions
            && conditions.TrueForAll(each =>
                each.Rank == Ranks.Parameter && each.Size <= Assumptions.LongestShown && analysis.Domain.Allows(each)
            );
        var frozen = reproduction.Frozen;
        return canBeStated
            ? Assumptions.Merge([.. frozen.Given, .. conditions, .. frozen.Provisos, .. analysis.Domain.SignsOfRates])
            : null;
    }

    private Remark? Examine(ReproductionAnalysis reproduction, ThresholdClaim claim, ImmutableArray<Expr> assumptions)
    {
        var trials = new RandomTrials(analysis.Referee, assumptions);
        var levels = reproduction.DiseaseFree.Select(each => each.Level.Formula ?? Expr.Zero);
        return trials.OfThreshold(claim, levels, R0Function(reproduction, trials));
    }

    // Without a formula, R0 is the radius of F·V⁻¹ from their entries.
    private static Func<double[], double> R0Function(ReproductionAnalysis reproduction, RandomTrials trials)
    {
        if (reproduction.R0.Formula is { } formula)
        {
            var evaluator = trials.EvaluatorOf([formula]);
            return values => evaluator.Evaluate(values)[0];
        }

        var active = reproduction.Derivation!.Numeric.Active;
        var (f, v) = (Entries(reproduction.F!), Entries(reproduction.V!));
        return values => Spectrum.Radius(Spectrum.DivideRight(f(values), v(values)));

        Func<double[], double[,]> Entries(Matrix<Result> matrix)
        {
            var evaluator = trials.EvaluatorOf(matrix.Principal(active).Entries.Select(entry => entry.Formula!));
            return values => Spectrum.Square(active.Count, evaluator.Evaluate(values));
        }
    }
}
