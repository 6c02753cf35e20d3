namespace EpiLang.Analysis;

/// <summary>
/// The matrices F and V: the derivatives of the new infections and of the transitions, at the disease-free state.
/// </summary>
internal sealed class Linearisation
{
    // The infected are given this size to find which branch of a switch holds as they approach zero.
    private const double Trace = 1e-40;

    private readonly FrozenModel frozen;
    private readonly DiseaseFreeState dfe;
    private readonly Dictionary<Symbol, Expr> atDfe = [];
    private readonly Matrix<Expr> rawF;
    private readonly Matrix<Expr> rawV;

    public Linearisation(FrozenModel frozen, InfectionStructure structure, DiseaseFreeState dfe, FunctionField field)
    {
        (this.frozen, this.dfe) = (frozen, dfe);
        Infected = structure.InfectedInOrder;
        foreach (var (compartment, level) in dfe.Levels)
        {
            var isRational = level.Formula is { } formula && !Expr.Subexpressions([formula]).Exists(IsIrrational);
            atDfe[compartment] = isRational ? level.Formula! : Placeholder(compartment);
        }

        var flows = structure.Network.Flows.Where(flow =>
            structure.Infected.Contains(flow.Source!) || structure.Infected.Contains(flow.Target!)
        );
        var gradients = flows.ToDictionary(flow => flow, flow => Gradient(flow, structure.Infected));
        var isNew = structure.NewInfections.ToHashSet();
        rawF = Assemble(compartment => structure.Network.Into(compartment).Where(isNew.Contains), _ => [], gradients);
        rawV = Assemble(
            structure.Network.From,
            compartment => structure.Network.Into(compartment).Where(flow => !isNew.Contains(flow)),
            gradients
        );
        var substitution = Rewriter.Substituting(atDfe);
        F = rawF.Map(entry => field.Simplify(substitution.Rewrite(entry)));
        V = rawV.Map(entry => field.Simplify(substitution.Rewrite(entry)));
        (NumericF, NumericV) = (Evaluate(rawF, dfe.Values), Evaluate(rawV, dfe.Values));
        if (dfe.Floating.FirstOrDefault(group => DependsOnSizeOf(group.Members)) is { } unsettled)
        {
            throw unsettled.IfItMatters;
        }
    }

    public ImmutableArray<Symbol> Infected { get; }

    /// <summary>Over the parameters, and the placeholders of compartments that have no rational formula.</summary>
    public Matrix<Expr> F { get; }

    public Matrix<Expr> V { get; }

    /// <summary>From the unsimplified derivatives, so that it checks the algebra.</summary>
    public double[,] NumericF { get; }

    public double[,] NumericV { get; }

    /// <summary>The exponents of the infected, for whose present values alone F and V hold.</summary>
    public HashSet<Expr> FixedExponents { get; } = [];

    /// <summary>Whether the values chose a branch of a switch.</summary>
    public bool HasChosenBranch { get; private set; }

    /// <summary>
    /// Stands for a compartment's level at an equilibrium, as in <c>S°</c>; a star would read as a product. No model has that
    /// name.
    /// </summary>
    public static Symbol Placeholder(Symbol compartment) => Symbol.Named(compartment.Name + "°", Ranks.Time);

    public static bool IsIrrational(Expr node) => node is Power { Exponent: not Constant { Value.IsInteger: true } };

    private Matrix<Expr> Assemble(
        Func<Symbol, IEnumerable<FrozenFlow>> added,
        Func<Symbol, IEnumerable<FrozenFlow>> subtracted,
        Dictionary<FrozenFlow, Expr[]> gradients
    ) =>
        new(Infected.Length, Infected.Length, (i, j) =>
            Expr.Add(
                added(Infected[i])
                    .Select(flow => gradients[flow][j])
                    .Concat(subtracted(Infected[i]).Select(flow => -gradients[flow][j]))
                    .Where(term => !term.IsZero)
            )
        );

    /// <summary>The derivatives of a rate by each infected compartment, with all of those at zero.</summary>
    private Expr[] Gradient(FrozenFlow flow, HashSet<Symbol> infected)
    {
        var rate = Smooth(flow, infected);
        var zeros = infected.ToDictionary(compartment => compartment, _ => Expr.Zero);
        var gradient = Infected
            .Select(compartment => rate.DependsOn(compartment) ? rate.Derivative(compartment).Substitute(zeros) : Expr.Zero)
            .ToArray();
        if (
            gradient.SelectMany(Ranks.Compartments).FirstOrDefault(compartment => double.IsNaN(dfe.Levels[compartment].Value)) is
            { } counter
        )
        {
            throw AnalysisErrors.NoAttractor([counter], "would grow without bound");
        }

        var isFinite = double.IsFinite(Vectors.Largest(frozen.ValuesAt(gradient.Where(entry => !entry.IsZero), dfe.Values)));
        return isFinite && new Vanishing(infected.Contains).Vanishes(rate)
            ? gradient
            : throw AnalysisErrors.NotSmooth(flow.Written);
    }

    private Expr Smooth(FrozenFlow flow, HashSet<Symbol> infected)
    {
        var vanishing = new Vanishing(infected.Contains);
        var rate = new Rewriter(
            (node, self) =>
                node switch
                {
                    // The derivative of I^p at 0 is 0, 1 or infinite according to the value of p.
                    Power { Exponent: not Constant } when vanishing.Vanishes(node.Base) => self.Rewrite(node.Base)
                        .Pow(Decided(node.Exponent)),

                    // exp(-1/I) and all its derivatives tend to 0.
                    Call { Function: Function.Exp, Operands: [var power] }
                        when Signs.Of(power) < 0
                            && !power.Factors.Any(vanishing.Vanishes)
                            && power.Factors.Any(factor => Signs.Of(factor.Exponent) < 0 && vanishing.Vanishes(factor.Base)) =>
                        Expr.Zero,
                    _ => null,
                }
        ).Rewrite(Expr.Add(flow.Rate.Terms.Select(term => WithoutPowersOfNoEffect(term, vanishing))));
        if (!Branches.SwitchesOnState(rate))
        {
            return rate;
        }

        HasChosenBranch = true;

        // If the branch depends on the direction from which the infected vanish, as in min(I, A), there is no derivative.
        var branches = new[] { 1, -1 }
            .Select(direction => Branches.At(frozen, Approach(infected, direction)).Rewrite(rate))
            .ToList();
        return branches[0] == branches[1] ? branches[0] : throw AnalysisErrors.NotSmooth(flow.Written);
    }

    // In β*S*I/(1 + a*I^q), the derivative at I = 0 needs only the value of the denominator there, whatever q is.
    private Expr WithoutPowersOfNoEffect(Expr term, Vanishing vanishing)
    {
        var powers = new Rewriter(
            (node, _) =>
                IsIrrational(node) && vanishing.Vanishes(node.Base) && frozen.ValueOf(node.Exponent) > 0 ? Expr.Zero : null
        );
        Expr Settled(Expr factor) =>
            !vanishing.Vanishes(factor)
            && !Branches.SwitchesOnState(factor)
            && powers.Rewrite(factor) is var value
            && value != Expr.Undefined
            && !vanishing.Vanishes(value)
                ? value
                : factor;

        return term.Factors.Any(vanishing.Vanishes)
            ? Expr.Number(term.Coefficient) * Expr.Multiply(term.Factors.Select(Settled))
            : term;
    }

    private Expr Decided(Expr exponent)
    {
        FixedExponents.Add(exponent);
        return frozen.Numeric(exponent);
    }

    private double[] Approach(HashSet<Symbol> infected, int direction)
    {
        var (values, count) = (dfe.Values, frozen.State.Length);
        return Vectors.Build(count, i =>
            infected.Contains(frozen.State[i]) ? Trace * Math.Pow(1e12, direction * (double)i / count) : values[i]
        );
    }

    private double[,] Evaluate(Matrix<Expr> matrix, double[] state) =>
        Spectrum.Square(Infected.Length, frozen.ValuesAt(matrix.Entries, state));

    /// <summary>Whether F or V changes with the size of a population.</summary>
    public bool DependsOnSizeOf(List<Symbol> members)
    {
        var values = dfe.Values;
        var larger = Vectors.Build(values.Length, i => members.Contains(frozen.State[i]) ? 3.7 * values[i] : values[i]);
        var entries = rawF.Entries.Concat(rawV.Entries).ToList();
        var (before, after) = (frozen.ValuesAt(entries, values), frozen.ValuesAt(entries, larger));
        return Enumerable.Range(0, entries.Count).Any(i => !Vectors.AreClose(before[i], after[i], 1e-10));
    }
}
