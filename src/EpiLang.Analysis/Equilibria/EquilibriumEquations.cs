namespace EpiLang.Analysis;

/// <summary>
/// The equations that an equilibrium solves: no compartment changes, and each conserved total has its initial value.
/// Counters, on which nothing depends, are left out, as they go on rising at any endemic equilibrium.
/// </summary>
internal sealed class EquilibriumEquations
{
    /// <param name="frozen">The model.</param>
    /// <param name="diseaseFree">Its disease-free state, if it has one, which gives a size to a population that has none.</param>
    /// <param name="field">Does the algebra.</param>
    public EquilibriumEquations(FrozenModel frozen, DiseaseFreeState? diseaseFree, FunctionField field)
    {
        Frozen = frozen;

        // Equal births and deaths conserve the total only at these values, so the laws are sought in numbers too.
        var laws = ConservationLaws.Of(frozen.State, frozen.Derivatives, field);
        var numericLaws = ConservationLaws.Of(frozen.State, [.. frozen.Derivatives.Select(frozen.Numeric)], field);
        var inUse = frozen.Derivatives.SelectMany(Ranks.Compartments).ToHashSet();
        var moved = frozen.Model.Flows.Where(flow => flow.Source is not null).Select(flow => flow.Target).ToHashSet();
        var tallies = frozen.State.Where(compartment => !inUse.Contains(compartment) && !moved.Contains(compartment)).ToList();
        ConservesByValues = numericLaws.Count > laws.Count;
        Totals = (ConservesByValues ? numericLaws : laws).FindAll(total => !tallies.Exists(total.DependsOn));
        Variables =
        [
            .. frozen.State.Where(compartment =>
                inUse.Contains(compartment) || Totals.Exists(total => total.DependsOn(compartment))
            ),
        ];
        var initial = frozen.State.Zip(frozen.Initial).ToDictionary();
        Constraints = Totals.ConvertAll(total =>
            total - (total.Substitute(initial) is { IsZero: false } size ? size : SizeOfEmpty(total))
        );

        // A law such as m*R - g*D is zero in its own right, and so is a class that nobody can reach.
        Expr SizeOfEmpty(Expr total) =>
            diseaseFree is null
                ? (frozen.Initial.All(level => level.IsZero) && total.Terms.All(term => term is Symbol) ? 1 : 0)
                : total.Substitute(
                    total
                        .Compartments()
                        .ToDictionary(each => each, each => diseaseFree.Unsized.Contains(each) ? Expr.One : Expr.Zero)
                );
    }

    public FrozenModel Frozen { get; }

    public List<Symbol> Variables { get; }

    public List<Expr> Totals { get; }

    /// <summary>Whether some total is conserved only at these values.</summary>
    public bool ConservesByValues { get; }

    /// <summary>Each total less its initial value. A population with no initial values is given the size 1.</summary>
    public List<Expr> Constraints { get; }

    public Expr RateOf(Symbol variable) => Frozen.Derivatives[variable.Index()];

    /// <summary>Whether the variables outside a face stay zero on it.</summary>
    public bool IsInvariant(IReadOnlyList<Symbol> face) => Variables.Except(face).Select(RateOf).All(Restriction(face).Vanishes);

    /// <summary>The variables that are positive at a state.</summary>
    public List<Symbol> FaceOf(double[] state) => Variables.FindAll(variable => state[variable.Index()] > 0);

    /// <summary>The equations on a face, where all but the given variables are zero.</summary>
    public List<Expr> EquationsOn(IReadOnlyList<Symbol> face) =>
        [
            .. face.Select(RateOf).Concat(Constraints).Select(Restriction(face).Apply),
            .. Variables.Except(face).Select(RateOf).Select(Restriction(face).Apply).Where(rate => !rate.IsZero),
        ];

    /// <summary>
    /// One equation for each variable of a face, with the same solutions. Each variable is also pulled towards the right
    /// totals, which turns their zero eigenvalues negative and leaves every other eigenvalue as it is.
    /// </summary>
    public List<Expr> Anchored(IReadOnlyList<Symbol> face) =>
        [
            .. face.Select(variable =>
                Restriction(face)
                    .Apply(
                        RateOf(variable)
                            - Expr.Add(Constraints.Select(constraint => constraint.Derivative(variable) * constraint))
                    )
            ),
        ];

    /// <summary>A whole state from the values of some variables.</summary>
    public double[] StateOf(IReadOnlyList<Symbol> face, IReadOnlyList<double> values)
    {
        var state = new double[Frozen.State.Length];
        for (var i = 0; i < face.Count; i++)
        {
            state[face[i].Index()] = values[i];
        }

        return state;
    }

    /// <summary>Whether a state is at rest, and has the initial totals.</summary>
    public bool IsSolvedBy(double[] state) =>
        IsAtRest(state) && Constraints.TrueForAll(constraint => Frozen.CancelsAt(constraint, state));

    public bool IsAtRest(double[] state) => Variables.Select(RateOf).All(rate => Frozen.CancelsAt(rate, state));

    private static Vanishing Restriction(IReadOnlyList<Symbol> face) =>
        new(symbol => symbol.HasCompartment() && !face.Contains(symbol));
}
