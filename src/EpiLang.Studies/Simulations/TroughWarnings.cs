using static EpiLang.Language.Diagnostic;

namespace EpiLang.Studies;

/// <summary>Codes 516 to 519: a compartment that falls very low, and grows again.</summary>
internal static class TroughWarnings
{
    public static Diagnostic BelowTolerance(Compartment compartment, Trough trough, SolverOptions solver) =>
        Warning(
            516,
            compartment.Span,
            $"{Fall(compartment, trough)}, which is lost in the absolute tolerance of {Prose.Number(solver.AbsoluteTolerance)}; "
                + "it should then grow again, and that part of the result may be wrong",
            "leave out `--atol`, and the solver follows it however small it gets"
        );

    public static Diagnostic Underflow(Compartment compartment) =>
        Warning(
            517,
            compartment.Span,
            $"`{compartment.Name}` falls to about 1e-300, near the smallest number that a computer holds, and is then taken as 0; "
                + "by the equations it would grow again, and the result does not show that",
            $"if a later wave is meant, add a small inflow of cases, as in `0 -> {compartment.Name} @ 1e-9`"
        );

    public static Diagnostic LostInRounding(Compartment compartment, Trough trough) =>
        Warning(
            518,
            compartment.Span,
            $"`{compartment.Name}` is lost in rounding errors near t = {Prose.Number(trough.Time, 4)} and then grows again, "
                + "so what follows may be wrong",
            "its rate is a small difference of large numbers, as in `N - S - I - R`; give that difference a compartment of its own"
        );

    public static Diagnostic FarBelowOne(Compartment compartment, Trough trough) =>
        Warning(
            519,
            compartment.Span,
            $"{Fall(compartment, trough)}, far less than one individual, and then grows again; "
                + "in a real population it would probably have died out",
            "to see how often it comes back, add `--stochastic`"
        ) with
        {
            Severity = Severity.Note,
        };

    private static string Fall(Compartment compartment, Trough trough) =>
        $"`{compartment.Name}` falls to about {Prose.Number(trough.Level, 1)} near t = {Prose.Number(trough.Time, 3)}";
}
