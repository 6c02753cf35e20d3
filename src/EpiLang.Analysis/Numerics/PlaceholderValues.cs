namespace EpiLang.Analysis;

/// <summary>Arbitrary but repeatable values for parameters.</summary>
internal static class PlaceholderValues
{
    /// <summary>The model with a value for each parameter that has none: within its range, or else a fraction.</summary>
    /// <exception cref="ModelException">The values make another one undefined.</exception>
    public static Model Fill(Model model, int seed)
    {
        var random = new Random(seed);

        // Several shares of one whole must be small to sum to less than 1, so later seeds draw smaller values.
        var largest = 0.9 / (1 + seed % 4);
        return model.With([
            .. model
                .Parameters.Where(parameter => parameter.Value is null)
                .Select(parameter =>
                {
                    var (low, high) = parameter.Range is { } range
                        ? (model.ValueOf(range.Low), model.ValueOf(range.High))
                        : (null, null);
                    var share = 0.05 + 0.9 * random.NextDouble();
                    return new Setting(parameter.Symbol, Short(low + share * (high - low) ?? share * largest), null);
                }),
        ]);
    }

    /// <summary>A number with few digits, which keeps exact arithmetic on it cheap.</summary>
    public static Expr Short(double value) => Expr.Number(Rational.ParseDecimal(Prose.Number(value, 6))!);
}
