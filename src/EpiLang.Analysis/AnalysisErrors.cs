using static EpiLang.Language.Diagnostic;

namespace EpiLang.Analysis;

/// <summary>Codes 4xx: reasons why a model has no R0, or why the compiler cannot tell which it is.</summary>
internal static class AnalysisErrors
{
    public static ModelException NoInfection() =>
        new(
            Error(
                401,
                null,
                "no infection can be found: no flow needs a compartment that it goes on to fill",
                "check that an infection's rate uses the infectious, as in `S -> I @ β*S*I`; or name them with `infected E, I`"
            )
        );

    public static ModelException NoNewInfections(IEnumerable<Symbol> infected) =>
        new(
            Error(
                401,
                null,
                $"no flow into {Prose.List(infected, "or")} can be recognised as a new infection",
                "write each infection as a flow that ends with `as infection`"
            )
        );

    public static ModelException Imported(Flow flow) =>
        new(
            Error(
                402,
                flow.Span,
                $"there is no disease-free equilibrium, and so no R0: `{flow.Arrow}` goes on when nobody is infected",
                $"set this rate to zero, as R0 is defined without imported cases; "
 + $"if `{flow.Target}` is not infected, say what is with `infected …`"
            )
        );

    public static ModelException Drained(Flow flow) =>
        new(
            Error(
                402,
                flow.Span,
                $"there is no disease-free equilibrium, and so no R0: `{flow.Arrow}` goes on when `{flow.Source}` is empty",
                $"if this is the rate for each individual, multiply it by `{flow.Source}`"
            )
        );

    public static ModelException NoAttractor(IReadOnlyList<Symbol> compartments, string reason) =>
        new(
            Error(
                403,
                null,
                $"there is no disease-free equilibrium to take R0 at: without infection, {Prose.List(compartments)} {reason}",
                $"check the births and deaths, or state where to take R0, as in `dfe {compartments[0]} = …`"
            )
        );

    public static ModelException UnknownSize(IReadOnlyList<Symbol> compartments) =>
        new(
            Error(
                404,
                null,
                $"R0 depends on the size of {Prose.List(compartments)}, which the model does not give",
                $"give an initial value, as in `compartment {compartments[0]} = 1000`, or write `dfe {compartments[0]} = …`"
            )
        );

    public static ModelException NotSmooth(Flow flow) =>
        new(
            Error(
                405,
                flow.Span,
                $"the rate of `{flow.Arrow}` has no derivative at the disease-free equilibrium, so the method does not apply",
                "use a rate that is in proportion to the infected while they are few, and does not divide by an empty population"
            )
        );

    public static ModelException NegativeInfections(Symbol target, Symbol cause, double value) =>
        new(
            Error(
                406,
                null,
                $"F must not be negative, but new infections of `{target}` per `{cause}` are {Prose.Number(value, 4)}",
                "check the values: a share above 1 or a negative parameter makes a rate negative"
            )
        );

    public static ModelException NegativeTransition(Symbol target, Symbol cause) =>
        new(
            Error(
                407,
                null,
                $"V must be an M-matrix, but `{cause}` makes `{target}` fall",
                "check for a share above 1 or a negative parameter; or, if that loss lessens an infection, write the two as one flow"
            )
        );

    public static ModelException NeverLeaves(IReadOnlyList<Symbol> compartments) =>
        new(
            Error(
                407,
                null,
                $"V must be a non-singular M-matrix, but even without new infections {Prose.List(compartments)} would not die out",
                "add recovery or death; or, if a flow into it is a new infection, end that flow with `as infection`"
            )
        );

    public static ModelException MisplacedRole(Flow flow) =>
        new(
            Error(
                408,
                flow.Span,
                $"`{flow.Arrow}` is marked `as infection`, but does not lead to an infected compartment",
                "delete the mark, or add the flow's target to the `infected` line"
            )
        );

    public static ModelException StatedDfeOfInfected(Setting setting) =>
        new(
            Error(
                408,
                setting.Span,
                $"`{setting.Target}` is infected, so it is 0 at the disease-free equilibrium",
                "delete this value, or say which compartments are infected with `infected …`"
            )
        );

    public static ModelException BadStatedDfe(Setting setting) =>
        new(
            Error(
                408,
                setting.Span,
                $"the disease-free value of `{setting.Target}` is negative or undefined",
                "give it a value of 0 or more"
            )
        );

    /// <summary>Runs a public entry point, from which the algebra's own exception must not escape.</summary>
    public static T Budgeted<T>(Func<T> analyse)
    {
        try
        {
            return analyse();
        }
        catch (BudgetExceededException)
        {
            throw TooLarge();
        }
    }

    public static ModelException TooLarge() =>
        new(
            Error(
                409,
                null,
                "the rates of this model are too intricate to analyse",
                "write them with fewer nested sums and products"
            )
        );

    public static ModelException EmptyRange(double low, double high) =>
        new(
            Error(
                410,
                null,
                $"the parameter has no usable values from {Prose.Number(low)} to {Prose.Number(high)}",
                "choose a range with `--from` and `--to`"
            )
        );

    public static ModelException TooManyCompartments(Model model, string wanted) =>
        new(
            Error(
                411,
                null,
                $"{wanted} cannot be worked out for {model.Compartments.Length} compartments",
                "use fewer groups, or run `epic simulate` over a long span to see where the model settles"
            )
        );

    public static ModelException NoConvergence() =>
        new(
            Error(
                412,
                null,
                "the iteration for an eigenvalue does not converge, so the result is not known",
                "check for rates that are undefined when a group is empty, or analyse groups that do not mix as separate models"
            )
        );

    public static ModelException Withdrawn(Remark objection) =>
        new(
            Error(
                413,
                null,
                $"the R0 that was derived is withdrawn, as the equations contradict it: {objection}",
                "say what is infected with `infected …`, and where to take R0 with `dfe …`"
            )
        );

    /// <summary>
    /// A warning about a disease-free equilibrium that the start is nothing like, as with ageing but no births.
    /// </summary>
    public static Remark Emptied(IReadOnlyList<Symbol> hosts) =>
        new Remark(
            $"Without infection, {hosts} would empty in the end, and R0 is for that final state.",
            $"It may be far from the number at the start; for that, state the levels, as in `dfe {hosts[0]} = …`, or look at the output `Rt`."
        );
}
