using static EpiLang.Language.Diagnostic;

namespace EpiLang.Interchange;

/// <summary>Codes 7xx: SBML that cannot be imported, and models that cannot be exported.</summary>
internal static class InterchangeErrors
{
    public static ModelException NotSbml(TextSpan? span, string why) =>
        new(
            Error(
                701,
                span,
                $"this is not an SBML model: {why}",
                "name an SBML file of Level 2 or 3, unpacked if it is an archive"
            )
        );

    public static ModelException Unsupported(TextSpan span, string what, string fix) =>
        new(Error(702, span, $"{what} cannot be imported, as the model would simulate differently", fix));

    public static ModelException Invalid(TextSpan span, string problem) =>
        new(Error(703, span, $"the SBML is not valid: {problem}", "mend it in the program that wrote it, or ask its authors"));

    public static ModelException Untranslatable(TextSpan span, Diagnostic cause) =>
        Unsupported(span, $"a model in which {cause.Message}", cause.Fix);

    public static ModelException TooIntricate(TextSpan span) =>
        Unsupported(span, "mathematics this long or this deeply nested", "split it among several assignment rules");

    public static Diagnostic Assumed(TextSpan span, string what, string fix) => Warning(704, span, what, fix);

    public static Diagnostic ExportedWithoutR0(Diagnostic reason) =>
        Warning(705, reason.Span, $"the script has no R0: {reason.Message}", reason.Fix);

    public static ModelException TooLargeToExport(string what) =>
        new(Error(706, null, $"{what} would be too long to write out", "use fewer groups, or shorter formulas"));
}
