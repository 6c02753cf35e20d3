namespace EpiLang.Analysis;

/// <summary>What the signs of a polynomial's coefficients are proved to say about its positive roots.</summary>
internal enum RootCount
{
    /// <summary>All but the last are positive, so there is one root if the last is negative, and otherwise none.</summary>
    AtMostOne,

    /// <summary>It is a quadratic that opens upwards, so the discriminant tells none from two.</summary>
    AtMostTwo,

    /// <summary>Nothing beyond Descartes' rule of signs.</summary>
    Descartes,
}

/// <summary>The closed form of an equilibrium, and when it exists.</summary>
/// <param name="Full">Each variable over the parameters; null if the last equation is above quadratic.</param>
/// <param name="Shown">Each variable over the parameters, the reproduction numbers and <paramref name="Last"/>.</param>
/// <param name="Last">The placeholder of the variable that is left with a non-linear equation, if one is.</param>
/// <param name="Coefficients">That equation's coefficients, the highest power first, each with what is known of its sign.</param>
/// <param name="Existence">What else must be positive for the equilibrium to be.</param>
internal sealed record EquilibriumForm(
    Dictionary<Symbol, Expr>? Full,
    Dictionary<Symbol, Expr> Shown,
    Symbol? Last,
    List<Condition> Coefficients,
    Existence Existence
)
{
    private const long Allowance = 150_000;
    private const int LongestShown = 1500;

    public RootCount Roots =>
        Coefficients switch
        {
            [.. var others, _] when others.TrueForAll(each => each.Grounds == Grounds.Always || each.Positive.IsZero) =>
                RootCount.AtMostOne,
            [{ Grounds: Grounds.Always }, _, _] => RootCount.AtMostTwo,
            _ => RootCount.Descartes,
        };

    /// <summary>What the count of roots and the conditions for existence assume.</summary>
    public ImmutableArray<Expr> AllAssumptions =>
        Assumptions.Merge([.. Existence.Assumptions, .. Coefficients.SelectMany(coefficient => coefficient.Assumptions)]);

    private long Size =>
        Shown.Values.Concat(Coefficients.Select(coefficient => coefficient.Positive)).Sum(formula => formula.Size);

    /// <summary>The form of a known equilibrium, or null if none is found that agrees with it.</summary>
    public static EquilibriumForm? Of(
        EquilibriumEquations system,
        EquilibriumPoint point,
        IReadOnlyList<Symbol> transmitters,
        FunctionField field,
        Prover prover
    )
    {
        // Papers solve for an infectious compartment, so that one is left to the last.
        var face = system.FaceOf(point.State);
        var key = face.Find(transmitters.Contains);
        face = [.. face.OrderBy(variable => variable == key)];
        var equations = system.EquationsOn(face).ConvertAll(Branches.At(system.Frozen, point.State).Rewrite);

        // Multiplying out finds cancellations; keeping each exit rate whole gives k1*k2*k3 - α*γ*σ for twenty terms.
        var wholeRates = new FunctionField(field.Budget, ValueOf);
        var gathered = equations.ConvertAll(equation => WithWholeRates(equation, wholeRates));

        EquilibriumForm?[] forms = point.Freedom > 0 ? [] : [Try(equations, field), Try(gathered, wholeRates)];
        return forms
            .OfType<EquilibriumForm>()
            .Where(form => form.Size <= LongestShown)
            .OrderBy(form => form.Coefficients.Count)
            .ThenBy(form => form.Size)
            .FirstOrDefault();

        double ValueOf(Expr expression) => system.Frozen.ValueAt(expression, point.State);

        EquilibriumForm? Try(List<Expr> written, FunctionField over)
        {
            try
            {
                return over.Budget.Attempt(Allowance, () => Derive(face, written, over, prover, ValueOf));
            }
            catch (DivideByZeroException)
            {
                return null;
            }
        }
    }

    private static Expr WithWholeRates(Expr equation, FunctionField field) =>
        Expr.Add(
            Expansion
                .Split(equation, Ranks.FirstCompartment)
                .GroupBy(term => term.Part)
                .Select(like =>
                {
                    var rate = Expr.Add(like.Select(term => -term.Coefficient));
                    var isExitRate = like.Key is Symbol && rate is Sum && Signs.Of(rate) > 0;
                    field.KeepWhole(isExitRate ? [rate] : []);
                    return -rate * like.Key;
                })
        );

    private static EquilibriumForm? Derive(
        List<Symbol> face,
        List<Expr> equations,
        FunctionField field,
        Prover prover,
        Func<Expr, double> valueOf
    )
    {
        var elimination = new GuidedElimination(field, valueOf);
        if (
            elimination.Reduce(face, equations) is not { Last: not null } reduced
            || !face.TrueForAll(variable => Vectors.AreClose(valueOf(reduced.Formulas[variable]), valueOf(variable), 1e-6))
            || CoefficientsOf(reduced, field, prover, valueOf) is not { } coefficients
        )
        {
            return null;
        }

        var (last, full) = (Linearisation.Placeholder(reduced.Last!), elimination.Complete(reduced));
        var stepwise = reduced.Formulas.ToDictionary(pair => pair.Key, pair => pair.Value.Substitute(reduced.Last!, last));
        var doubtful = face.FindAll(variable => variable != reduced.Last && !reduced.PlainlyPositive.Contains(variable));
        if (coefficients.Count > 2 || full is null)
        {
            stepwise.Remove(reduced.Last!);
            var shown = stepwise.ToDictionary(pair => pair.Key, pair => prover.InTermsOfR0(pair.Value));
            return new EquilibriumForm(
                full,
                shown,
                last,
                coefficients,
                Existence.Of(doubtful.Select(variable => stepwise[variable]), prover)
            );
        }

        // One compartment is given outright, and each other one outright or in terms of it, whichever is shorter.
        var brief = full.ToDictionary(
            pair => pair.Key,
            pair =>
                CommonFactors.Shortest(
                    prover.InTermsOfR0(pair.Value),
                    pair.Key == reduced.Last ? null : prover.InTermsOfR0(stepwise[pair.Key])
                )
        );
        var open = doubtful.Select(variable =>
            prover.Judge(full[variable], null).Grounds == Grounds.AtValues ? stepwise[variable] : full[variable]
        );
        return new EquilibriumForm(full, brief, null, [], Existence.Of(open.Prepend(full[reduced.Last!]), prover));
    }

    private static List<Condition>? CoefficientsOf(
        Elimination reduced,
        FunctionField field,
        Prover prover,
        Func<Expr, double> valueOf
    )
    {
        var (x, equation) = (field.VariableOf(reduced.Last!), reduced.Equation!);
        var powers = Enumerable.Range(0, equation.DegreeIn(x) + 1).Reverse();
        var coefficients = powers.Select(power => field.ToExpr(RationalFunction.Of(equation.CoefficientOf(x, power)))).ToList();
        var sign = valueOf(coefficients[0]) < 0 ? -1 : 1;
        return coefficients.Exists(Ranks.HasCompartment)
            ? null
            : coefficients.ConvertAll(coefficient => Judged(sign * coefficient, prover, valueOf));
    }

    private static Condition Judged(Expr expression, Prover prover, Func<Expr, double> valueOf) =>
        prover.Judge(expression, valueOf(expression)) with
        {
            Positive = prover.WithThresholdFactors(expression),
        };
}
