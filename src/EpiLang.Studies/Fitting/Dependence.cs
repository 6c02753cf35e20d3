namespace EpiLang.Studies;

/// <summary>A model's parameters and initial values as formulas of the coordinates of a search.</summary>
internal sealed class Dependence
{
    /// <exception cref="ModelException">Another value is missing, or the start of the span depends on an unknown.</exception>
    public Dependence(OutputColumns columns, IReadOnlyList<Unknown> unknowns)
    {
        var model = columns.Model;
        Coordinates = [.. unknowns.Select((_, j) => Symbol.Named($"unknown {j}"))];
        var settings = unknowns
            .Select((unknown, j) => new Setting(unknown.Parameter.Symbol, unknown.ValueAt(Coordinates[j]), null))
            .ToList();
        model
            .WithUnchecked(settings.Select(setting => setting with { Value = Expr.One }))
            .RequireValues([.. RunChecks.Needs(model, Expr.Zero), .. columns.Outputs.Select(output => output.Value)]);

        var values = model.Values.With(settings);
        var resolver = values.Resolver();
        var parameters = values.Parameters.ToDictionary(each => each.Symbol, each => resolver.Rewrite(each.Symbol));
        Values = parameters
            .Concat(values.Compartments.Select(each => KeyValuePair.Create(each.Symbol, resolver.Rewrite(each.Initial))))
            .ToDictionary();
        Moving =
        [
            .. Coordinates.Select(coordinate =>
                parameters
                    .Keys.Where(cell => parameters[cell].DependsOn(coordinate))
                    .Select(cell => model.Structure.Scope.FamilyOf(cell)!)
                    .ToHashSet()
            ),
        ];
        if (Coordinates.Any(resolver.Rewrite(model.StartTime).DependsOn))
        {
            throw new ModelException(FitErrors.MovingStart(model.TimeSpan!.Span));
        }
    }

    public Symbol[] Coordinates { get; }

    /// <summary>Of each parameter and compartment.</summary>
    public Dictionary<Symbol, Expr> Values { get; }

    /// <summary>For each coordinate, the names of the parameters that change with it.</summary>
    public List<HashSet<Family>> Moving { get; }
}
