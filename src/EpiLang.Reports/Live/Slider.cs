namespace EpiLang.Reports;

/// <summary>A control for one parameter, or one that scales all the cells of a large table together.</summary>
/// <param name="Symbol">The parameter, or the table.</param>
/// <param name="Cells">The cells that it scales; empty if it sets one parameter.</param>
/// <param name="Description">The model's words for it.</param>
/// <param name="Low">The least value.</param>
/// <param name="High">The greatest.</param>
internal sealed record Slider(Symbol Symbol, ImmutableArray<Symbol> Cells, string? Description, double Low, double High)
{
    private const int MostCells = 6;

    /// <summary>
    /// Each runs over its declared range, or else from 0 to twice its value. A share stops at 1, and a size has none.
    /// </summary>
    public static List<Slider> AllOf(Model model)
    {
        var shares = model.IsWide ? [] : new ParameterDomain(model).Shares;
        return
        [
            .. model
                .Parameters.GroupBy(each => model.Structure.Scope.FamilyOf(each.Symbol)!)
                .Where(cells => !model.Structure.Sizes.Contains(cells.Key.Symbol))
                .SelectMany(cells =>
                    cells.Key.Size > MostCells
                        ? [new Slider(cells.Key.Symbol, cells.Key.Cells, cells.First().Description, 0, 2)]
                        : cells.Select(each => For(model, each, shares.Contains(each.Symbol)))
                ),
        ];
    }

    public IEnumerable<Setting> SettingsAt(double value) =>
        Cells.IsEmpty
            ? [Setting.To(Symbol, value)]
            : Cells.Select(cell => new Setting(cell, cell * Expr.Number(Rational.FromDouble(value)), null));

    private static Slider For(Model model, Parameter parameter, bool isShare)
    {
        var value = model.ValueOf(parameter.Symbol);
        var (low, high) =
            parameter.Range is { } range && (model.ValueOf(range.Low), model.ValueOf(range.High)) is ({ } from, { } to)
                ? (from, to)
            : isShare || value is null or 0 ? (0, 1)
            : (Math.Min(0, 2 * value.Value), Math.Max(0, 2 * value.Value));
        return new Slider(
            parameter.Symbol,
            [],
            parameter.Description,
            Math.Min(low, value ?? low),
            Math.Max(high, value ?? high)
        );
    }
}
