using System.Globalization;

namespace EpiLang.Language;

/// <summary>
/// Puts all dated inputs on one time axis. Time 0 is the date of a <c>start</c> option, or else the earliest date in any of them.
/// </summary>
internal sealed class Calendar(List<Diagnostic> diagnostics)
{
    private DateTime? stated;

    public static DateTime? Parse(string? text) =>
        DateTime.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;

    /// <summary>Takes note of the <c>start</c> option of a <c>csv(…)</c>, if it has one.</summary>
    public void Note(CallSyntax call)
    {
        if (
            call.Arguments.OfType<OptionSyntax>().FirstOrDefault(option => option.Name.Text == "start")
                is { Value: TextSyntax text }
            && Parse(text.Value) is { } date
            && (stated ??= date) != date
        )
        {
            diagnostics.Add(StrataErrors.TwoStarts(text.Span, stated.Value));
        }
    }

    public ImmutableArray<Input> Align(List<Input> inputs)
    {
        var start = stated ?? inputs.Min(input => input.Series.Origin);
        return
        [
            .. inputs.Select(input =>
                input.Series.Origin - start is { Ticks: not 0 } shift
                    ? input with
                    {
                        Series = input.Series with
                        {
                            Times = [.. input.Series.Times.Select(time => time + shift.TotalDays)],
                            Origin = start,
                        },
                    }
                    : input
            ),
        ];
    }
}
