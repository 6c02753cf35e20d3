using static EpiLang.Language.Diagnostic;

namespace EpiLang.Analysis;

/// <summary>Codes 6xx: expectations that do not hold.</summary>
internal static class VerificationErrors
{
    private const int LongestQuoted = 400;

    public static Diagnostic WrongNumber(Expectation expectation, List<double> values, double claim) =>
        Error(
            601,
            expectation.Span,
            $"{Subject(expectation)} is {Prose.List(values.Select(value => Prose.Number(value, 12)), "or")}, not {Prose.Number(claim, 12)}",
            "correct the number or the model; a decimal must match to its last digit, unless `within` gives a tolerance"
        );

    public static Diagnostic WrongFormula(Expectation expectation, string how, Expr truth) =>
        Error(
            602,
            expectation.Span,
            $"this is not the formula for {Subject(expectation)}: {how}",
            truth.Size <= LongestQuoted ? $"the model gives {truth}" : "see `epic analyze` for the formula that the model gives"
        );

    public static Diagnostic HoldsOnlyHere(Expectation expectation, bool holdsAtOwnValues) =>
        Error(
            602,
            expectation.Span,
            $"this is not the formula for {Subject(expectation)}"
 + (holdsAtOwnValues ? ": it gives the right number at these values, but not at others" : ""),
            "a formula must hold for all values of the parameters; write a number to check these alone"
        );

    public static Diagnostic NothingThere(Expectation expectation, bool isCertain) =>
        Error(
            603,
            expectation.Span,
            expectation.Quantity != Quantity.Endemic ? $"{Subject(expectation)} is not defined at these values"
                : isCertain ? $"there is no endemic equilibrium with a value for {expectation.Subject} at these values"
                : "no endemic equilibrium was found at these values",
            "see `epic analyze` for what there is, or move the line into a scenario where it holds"
        );

    public static Diagnostic CannotCheck(Expectation expectation, Diagnostic cause) =>
        Error(604, expectation.Span, $"this cannot be checked: {cause.Message} ({cause.Code})", cause.Fix);

    private static string Subject(Expectation expectation) =>
        expectation.Quantity switch
        {
            Quantity.R0 => "R0",
            Quantity.DiseaseFree => $"the disease-free {expectation.Subject}",
            Quantity.Endemic => $"the endemic {expectation.Subject}",
            _ => $"the sensitivity to {expectation.Subject}",
        };
}
