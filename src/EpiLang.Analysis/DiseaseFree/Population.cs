namespace EpiLang.Analysis;

/// <summary>A group of compartments that, without infection, depend on each other and on nothing else.</summary>
internal sealed class Population
{
    private const long Allowance = 200_000;
    private const int MostDecades = 6;

    private readonly FrozenModel frozen;
    private readonly FunctionField field;
    private readonly DiseaseFreeStart start;
    private readonly List<Expr> rates;

    public Population(
        FrozenModel frozen,
        FunctionField field,
        List<Symbol> members,
        Func<Symbol, Expr> rateOf,
        DiseaseFreeStart start
    )
    {
        (this.frozen, this.field, this.start) = (frozen, field, start);
        Totals = TotalsOf(members, rateOf);

        // A counter, such as of deaths, has no effect on the rest and need not settle.
        Counters = members.FindAll(member =>
            !Totals.Concat(members.Select(rateOf)).Any(expression => expression.DependsOn(member))
        );
        Members = [.. members.Except(Counters)];
        rates = Members.ConvertAll(member => rateOf(member));
    }

    public List<Symbol> Members { get; }

    public List<Symbol> Counters { get; }

    public List<Expr> Totals { get; }

    /// <summary>If the size changes exponentially while only the make-up settles, its rate of growth.</summary>
    public Expr? Growth { get; private set; }

    /// <summary>Whether the values chose among several equilibria, so that other values might choose another.</summary>
    public bool IsOneOfSeveral { get; private set; }

    /// <summary>Whether the members die out from their initial values, and were followed from larger ones instead.</summary>
    public bool NeedsLargerStart { get; private set; }

    /// <summary>Finds where the members settle.</summary>
    /// <param name="hasHosts">Whether the infection needs them, so that a state in which they have died out is of no use.</param>
    /// <exception cref="ModelException">They do not.</exception>
    public Dictionary<Symbol, Level> Settle(bool hasHosts)
    {
        if (Members.Count == 0)
        {
            return [];
        }

        var isLinear = rates.TrueForAll(rate =>
            Expansion.Split(rate, Ranks.FirstCompartment).TrueForAll(term => term.Part is Symbol or Constant)
        );
        if (isLinear && hasHosts && Totals.Count == 0 && rates.TrueForAll(new Vanishing(Ranks.HasCompartment).Vanishes))
        {
            SeparateGrowth();
        }

        var system = new NumericSystem(Members, rates.ConvertAll(frozen.Numeric));
        var formulas = isLinear ? field.Budget.Attempt(Allowance, SolveLinear) : null;
        var values = formulas is null
            ? Follow(system, hasHosts)
            : Vectors.Build(Members.Count, i => frozen.ValueOf(formulas[Members[i]]));
        CheckStable(system, values);
        IsOneOfSeveral = !isLinear && !IsLogistic(values);
        formulas ??= field.Budget.Attempt(Allowance, () => SolveNear(values));
        return Members.Select((member, i) => KeyValuePair.Create(member, Describe(formulas?[member], values[i]))).ToDictionary();
    }

    // A tally of deaths or births makes a conserved quantity too, such as d*N + (d - b)*Dead, but that counts nobody.
    private List<Expr> TotalsOf(List<Symbol> members, Func<Symbol, Expr> rateOf)
    {
        List<Expr> Among(List<Symbol> some) => ConservationLaws.Of(some, some.ConvertAll(member => rateOf(member)), field);
        static bool IsHeadcount(Expr total) => total.Terms.All(term => term is Symbol);

        var totals = Among(members);
        var tallies = members.FindAll(member =>
            !frozen.Derivatives.Any(derivative => derivative.DependsOn(member))
            && !totals.Exists(total => total.DependsOn(member) && IsHeadcount(total))
        );
        return totals.Exists(total => tallies.Exists(total.DependsOn)) ? Among([.. members.Except(tallies)]) : totals;
    }

    private bool IsSigned(int member) => frozen.Model.Compartments[Members[member].Index()].IsSigned;

    private Level Describe(Expr? formula, double value) => new(formula, formula is null ? value : frozen.ValueOf(formula));

    // a*x - b*x^2 has one positive root.
    private bool IsLogistic(double[] values) =>
        values is [> 0]
        && Expansion
            .Split(rates[0], Ranks.FirstCompartment)
            .TrueForAll(term => term.Part == Members[0] || term.Part == Members[0].Pow(2));

    // Births b*N and deaths d*N leave no equilibrium but 0. With the common growth taken out, the shares have one. The total
    // may be a compartment of its own.
    private void SeparateGrowth()
    {
        var candidates = Members
            .Select((member, i) => (Total: (Expr)member, Rate: rates[i]))
            .Prepend((Total: Expr.Add(Members), Rate: Expr.Add(rates)));
        var (total, growth) = candidates
            .Select(each => (each.Total, Growth: field.Simplify(each.Rate / each.Total)))
            .FirstOrDefault(each => !each.Growth.HasCompartment());
        if (total is null)
        {
            throw AnalysisErrors.NoAttractor(Members, "either grow without bound or die out");
        }

        Growth = growth;
        Totals.Add(total);
        for (var i = 0; i < rates.Count; i++)
        {
            rates[i] -= growth * Members[i];
        }
    }

    private List<Expr> Equations() => [.. rates, .. Totals.Select(total => total - total.Substitute(start.Levels))];

    private Dictionary<Symbol, Expr>? SolveLinear()
    {
        var equations = Equations();
        var empty = new Vanishing(Ranks.HasCompartment);
        var a = new Matrix<RationalFunction>(equations.Count, Members.Count, (i, j) =>
            field.From(equations[i].Derivative(Members[j]))
        );
        var b = new Matrix<RationalFunction>(equations.Count, 1, (i, _) => -field.From(empty.Apply(equations[i])));
        return LinearAlgebra.Solve(a, b) is { } x
            ? Members.Select((member, i) => KeyValuePair.Create(member, field.ToExpr(x[i, 0]))).ToDictionary()
            : null;
    }

    private double[] Follow(NumericSystem system, bool hasHosts)
    {
        var first = Seeded();
        var end = Attractor.From(system, first) ?? throw AnalysisErrors.NoAttractor(Members, "would never settle");
        if (!hasHosts || Vectors.Largest(end) > 0)
        {
            return end;
        }

        // Under an Allee effect, hosts that die out from a small start may last from a larger one.
        var alive = Enumerable
            .Range(1, MostDecades)
            .Select(decade => Attractor.From(system, Array.ConvertAll(first, level => level * Math.Pow(10, decade))))
            .FirstOrDefault(other => other is not null && Array.TrueForAll(other, level => level >= 0) && other.Max() > 0);
        NeedsLargerStart = alive is not null;
        return alive ?? end;
    }

    // What starts empty gets a few members, so that logistic growth leaves 0. Within a conserved total they must not show.
    private double[] Seeded()
    {
        var given = Vectors.Build(Members.Count, i => frozen.ValueOf(start.Levels[Members[i]]));
        var size = Vectors.Largest(given) > 0 ? Vectors.Largest(given) : 1;
        double SeedOf(Symbol member) =>
            !Totals.Exists(total => total.DependsOn(member)) ? 1e-3 * size
            : start.Seeded.Contains(member) ? DiseaseFreeStart.SeedShare * size
            : 0;

        return Vectors.Build(given.Length, i => given[i] > 0 || IsSigned(i) ? given[i] : SeedOf(Members[i]));
    }

    // A compartment that is empty only because a rate is zero at these values has a formula all the same.
    private List<Symbol> EmptyForAllValues(double[] values)
    {
        var empty = Members.Where((_, i) => values[i] == 0).ToList();
        while (empty.Find(member => !new Vanishing(empty.Contains).Vanishes(rates[Members.IndexOf(member)])) is { } filled)
        {
            empty.Remove(filled);
        }

        return empty;
    }

    private Dictionary<Symbol, Expr>? SolveNear(double[] values)
    {
        var state = new double[frozen.State.Length];
        Members.ForEach(member => state[member.Index()] = values[Members.IndexOf(member)]);
        var empty = EmptyForAllValues(values);
        var (vanishing, branches) = (new Vanishing(empty.Contains), Branches.At(frozen, state));
        var equations = Equations().ConvertAll(equation => vanishing.Apply(branches.Rewrite(equation)));
        try
        {
            var elimination = new GuidedElimination(field, expression => frozen.ValueAt(expression, state));
            var formulas = elimination.Complete(elimination.Reduce([.. Members.Except(empty)], equations));
            empty.ForEach(member => formulas?.Add(member, Expr.Zero));
            var agrees = formulas?.All(pair => Vectors.AreClose(frozen.ValueOf(pair.Value), state[pair.Key.Index()], 1e-5));
            return agrees == true ? formulas : null;
        }
        catch (DivideByZeroException)
        {
            return null;
        }
    }

    private void CheckStable(NumericSystem system, double[] values)
    {
        var jacobian = system.JacobianAt(values);
        if (
            !double.IsFinite(Vectors.Largest(values))
            || values.Where((value, i) => value < 0 && !IsSigned(i)).Any()
            || jacobian.Cast<double>().Any(double.IsNaN)
        )
        {
            throw AnalysisErrors.NoAttractor(Members, "would not settle at any level of 0 or more");
        }

        // Each conserved total brings one zero eigenvalue.
        var resolution = Spectrum.Resolution(jacobian);
        var lasting = Spectrum.Eigenvalues(jacobian).FindAll(eigenvalue => eigenvalue.Real >= -resolution);
        if (lasting.Count > Totals.Count || lasting.Exists(eigenvalue => eigenvalue.Real > resolution))
        {
            throw AnalysisErrors.NoAttractor(Members, "would not settle at one stable level");
        }
    }
}
