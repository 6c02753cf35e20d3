using System.Globalization;

namespace EpiLang.Cli;

/// <summary>Reads the numbers in options, whatever the machine's culture.</summary>
internal static class Numbers
{
    /// <summary>A finite decimal or fraction such as <c>1e-8</c> or <c>1/7</c>; null for anything else.</summary>
    public static double? Parse(string text)
    {
        var parts = text.Replace('−', '-').Split('/');
        var value = parts.Length switch
        {
            1 => Decimal(parts[0]),
            2 => Decimal(parts[0]) / Decimal(parts[1]),
            _ => double.NaN,
        };
        return double.IsFinite(value) ? value : null;

        static double Decimal(string part) =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
    }

    public static double? Number(this ParseResult parsed, Option<string> option) => parsed.Number(option, _ => true, "a number");

    public static double? Positive(this ParseResult parsed, Option<string> option) =>
        parsed.Number(option, value => value > 0, "a number above 0");

    public static int? Count(this ParseResult parsed, Option<string> option, int most) =>
        (int?)
            parsed.Number(
                option,
                value => double.IsInteger(value) && value >= 1 && value <= most,
                $"a whole number from 1 to {most}"
            );

    public static double? Number(this ParseResult parsed, Option<string> option, Func<double, bool> isAllowed, string wanted) =>
        parsed.GetValue(option) switch
        {
            null => null,
            var text when Parse(text) is { } value && isAllowed(value) => value,
            var text => throw CliErrors.BadOption(
                option.Name,
                text,
                $"give {wanted}{(text.Contains(',') ? ", with a point for decimals" : "")}"
            ),
        };
}
