using static EpiLang.Language.Diagnostic;

namespace EpiLang.Studies;

/// <summary>Codes 535 to 539: outputs and sizes that do not suit a sweep or a comparison.</summary>
internal static class SweepErrors
{
    public static Diagnostic NotAtEverySize(string column) =>
        Error(
            535,
            null,
            $"the column `{column}` does not exist at every size that is asked for",
            "ask for a total, as in `sum(E)`, or for a cell that every size has, as in `E[1]` or `E[n]`"
        );

    public static Diagnostic TooManySizes(int most) =>
        Error(536, null, $"that would be more than {most} sizes of the model, and each must be compiled", "ask for fewer sizes");

    public static Diagnostic IncidenceOutsidePeak(TextSpan span) =>
        Error(
            505,
            span,
            $"`{span.Text}` has a value for each interval, but a sweep gives one number for each run",
            $"write `peak({span.Text})`, or `cumulative` in place of `incidence` for the total"
        );

    public static Diagnostic IdleInterval() =>
        Error(
            537,
            null,
            "`--every` is the interval of an incidence, and no output has one",
            "leave it out, as other peaks need no grid; or ask for `peak(incidence(flow))`"
        );

    public static Diagnostic PeakBetweenJumps(TextSpan span) =>
        Error(
            527,
            span,
            $"`{span.Text}` changes with time between the events of a stochastic run, where its peak would be missed",
            "take the peak of compartments and parameters alone, or use `simulate --stochastic` with a short `--every`"
        );
}
