namespace EpiLang.Analysis;

/// <summary>
/// Adds to each equilibrium that was found in numbers its stability, and where they are wanted its formulas. Those are for
/// general parameters if the equilibrium persists at nearby values, and otherwise for the special values that make it one.
/// </summary>
internal sealed class EquilibriumDescriber(ModelAnalysis analysis, EquilibriumSearch search, bool withFormulas)
{
    private readonly ReproductionAnalysis? reproduction = analysis.Reproduction;
    private readonly FunctionField algebra = new(new WorkBudget(2 * AnalysisBudget.Operations), search.General.ValueOf);

    private Context Special => field ??= ContextOf(search.System);

    private Context General =>
        field ??=
            search.General == search.System.Frozen
                ? Special
                : ContextOf(new EquilibriumEquations(search.General, reproduction?.Dfe, algebra));

    public Equilibrium Describe(EquilibriumPoint point)
    {
        var stability = Linearised.At(search.System, point);
        var (context, form) = withFormulas ? FormOf(point) : (null, null);
        var formulas = context is null ? null : form?.Full ?? DiseaseFreeFormulas(point, context.System.Frozen);
        return new Equilibrium
        {
            IsEndemic = search.IsEndemic(point),
            State = [.. analysis.Model.State.Select(each => new CompartmentLevel(each, LevelOf(each)))],
            Freedom = point.Freedom,
            Stability = analysis.HasValues ? stability : null,
            Given = context is null || context == General ? [] : context.Prover.Given,
            Form = form,
            Characteristic = stability is null || context is null ? null : new(() => Characteristic(context, point, formulas)),
        };

        Result LevelOf(Symbol compartment) =>
            point.State[compartment.Index()] switch
            {
                _ when !search.System.Variables.Contains(compartment) => new Result(null, null),
                var value => new Result(
                    formulas?.GetValueOrDefault(compartment) ?? (value == 0 ? Expr.Zero : null),
                    analysis.HasValues ? value : null
                ),
            };
    }

    // A derivative that exists only as a limit has no formula.
    private CharacteristicPolynomial? Characteristic(Context context, EquilibriumPoint point, Dictionary<Symbol, Expr>? formulas)
    {
        try
        {
            var polynomial = new CharacteristicPolynomial(context.System, point, formulas, algebra, context.Prover);
            var nodes = Expr.Subexpressions(polynomial.Jacobian.Entries);
            return nodes.Exists(node => node == Expr.Undefined || node is Power { Base.IsZero: true }) ? null : polynomial;
        }
        catch (Exception exception) when (exception is DivideByZeroException or BudgetExceededException)
        {
            return null;
        }
    }

    private Context ContextOf(EquilibriumEquations system)
    {
        var numbers = NamedNumber.AllOf(reproduction, system.Frozen.Specialise);
        var given = search.General.Given.Union(system.Frozen.Given).ToList();
        return new Context(system, new Prover(analysis.Domain, numbers, algebra) { Given = given });
    }

    private (Context? Context, EquilibriumForm? Form) FormOf(EquilibriumPoint point)
    {
        var isSameSystem =
            General.System.Variables.SequenceEqual(search.System.Variables)
            && General.System.ConservesByValues == search.System.ConservesByValues;
        if (search.IsTheDiseaseFreeOne(point))
        {
            return (isSameSystem ? General : Special, null);
        }

        // A special value may also lower the degree of the equation that is left.
        var persists = General != Special && isSameSystem && General.System.IsInvariant(search.System.FaceOf(point.State));
        return persists && FormIn(General, point) is { Coefficients: [] or [{ Value: > 0 }, ..] } general
            ? (General, general)
            : (Special, FormIn(Special, point));
    }

    private EquilibriumForm? FormIn(Context context, EquilibriumPoint point)
    {
        var structure = reproduction?.Structure;
        var transmitters = structure?.NewInfections.SelectMany(flow => flow.Drivers).Where(structure.Infected.Contains) ?? [];
        return EquilibriumForm.Of(context.System, point, [.. transmitters], algebra, context.Prover);
    }

    private Dictionary<Symbol, Expr>? DiseaseFreeFormulas(EquilibriumPoint point, FrozenModel frozen) =>
        !search.IsTheDiseaseFreeOne(point)
            ? null
            : reproduction!
                .Dfe.Levels.Where(pair => pair.Value.Formula is not null)
                .ToDictionary(pair => pair.Key, pair => frozen.Specialise(pair.Value.Formula!));

    /// <summary>Equations, and the prover whose reproduction numbers go with them.</summary>
    private sealed record Context(EquilibriumEquations System, Prover Prover);
}
