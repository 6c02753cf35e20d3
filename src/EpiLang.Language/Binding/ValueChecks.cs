namespace EpiLang.Language;

/// <summary>Checks the values of parameters and the initial state: no cycle, all finite, all within their ranges.</summary>
internal static class ValueChecks
{
    /// <summary>Checks a model's own values, and then what each of its scenarios changes.</summary>
    public static List<Diagnostic> Check(ModelStructure structure, Valuation values)
    {
        var found = Check(structure.TimeSpan, values, []);
        var messages = found.Select(diagnostic => diagnostic.Message).ToHashSet();
        foreach (var scenario in found.Exists(diagnostic => diagnostic.Severity == Severity.Error) ? [] : structure.Scenarios)
        {
            var ofScenario = Check(structure.TimeSpan, values.With(scenario.Settings), scenario.Settings);
            found.AddRange(ofScenario.Where(diagnostic => !messages.Contains(diagnostic.Message)));
        }

        return found;
    }

    /// <summary>The values after some settings.</summary>
    /// <exception cref="ModelException">A value is then undefined.</exception>
    public static Valuation Changed(Interval? timeSpan, Valuation values, IReadOnlyList<Setting> settings)
    {
        var changed = values.With(settings);
        var errors = Check(timeSpan, changed, settings).FindAll(diagnostic => diagnostic.Severity == Severity.Error);
        return errors.Count == 0 ? changed : throw new ModelException([.. errors]);
    }

    /// <summary>Checks one set of values. A message about a value that was set points to where it was set.</summary>
    public static List<Diagnostic> Check(Interval? timeSpan, Valuation values, IReadOnlyList<Setting> settings)
    {
        var places = settings.ToLookup(setting => setting.Target, setting => setting.Span);
        var found = values.Cycles.Select(Cycle).ToList();
        found.AddRange(
            values
                .Parameters.Where(parameter => parameter is not { Value: Constant { Size: < 100 }, Range: null })
                .Select(CheckParameter)
                .OfType<Diagnostic>()
        );
        found.AddRange(values.Compartments.Select(CheckCompartment).OfType<Diagnostic>());
        var ranges = values.Parameters.Select(parameter => parameter.Range).Append(timeSpan).OfType<Interval>().Distinct();
        found.AddRange(ranges.Select(range => CheckRange(range, values)).OfType<Diagnostic>());

        // The cells of one declaration share its place, and one message there is enough.
        return [.. found.DistinctBy(diagnostic => $"{diagnostic.Code} {diagnostic.Span?.Start}")];

        TextSpan? SetAt(Symbol symbol) => places[symbol].LastOrDefault();

        Diagnostic Cycle(IReadOnlyList<Symbol> cycle)
        {
            var span = cycle.Select(SetAt).FirstOrDefault(place => place is not null)
                ?? values.Parameters.First(parameter => parameter.Symbol == cycle[0]).Span;
            return BindingErrors.Cycle(span, [.. cycle.Select(symbol => symbol.Name)]);
        }

        Diagnostic? CheckParameter(Parameter parameter)
        {
            var span = SetAt(parameter.Symbol) ?? parameter.Span;
            if (parameter.Value is not null && IsFirstToFail(parameter.Value, values))
            {
                return BindingErrors.NoFiniteValue(span, $"the value of `{parameter.Name}`");
            }

            var value = values.ValueOf(parameter.Symbol);
            var (low, high) = parameter.Range is { } range
                ? (values.ValueOf(range.Low), values.ValueOf(range.High))
                : (value, value);
            return low < high && (value < low || value > high)
                ? Warnings.OutsideRange(span, parameter.Name, value, low, high)
                : null;
        }

        Diagnostic? CheckCompartment(Compartment compartment)
        {
            var span = SetAt(compartment.Symbol) ?? compartment.Span;
            if (IsFirstToFail(compartment.Initial, values))
            {
                return BindingErrors.NoFiniteValue(span, $"the initial value of `{compartment.Name}`");
            }

            return values.ValueOf(compartment.Initial) is < 0 and var value && !compartment.IsSigned
                ? Warnings.NegativeStart(span, compartment.Name, value)
                : null;
        }
    }

    /// <summary>What keeps an expression from being computed with, whatever the values of its names.</summary>
    public static Diagnostic? Fault(Expr value, TextSpan span, string? what = null) =>
        value switch
        {
            { Depth: > Limits.Depth } => SyntaxErrors.TooDeep(span),
            { Size: > Limits.Size } => StrataErrors.TooLong(span),
            _ when value == Expr.Undefined || (IsOnlyNumbers(value) && !double.IsFinite(value.ToDouble())) =>
                BindingErrors.NoFiniteValue(span, what ?? $"`{span.Text}`"),
            _ => null,
        };

    private static bool IsOnlyNumbers(Expr value) => value is Power or Call && !value.IsIndexed && value.Symbols.IsEmpty;

    private static Diagnostic? CheckRange(Interval range, Valuation values)
    {
        if (IsFirstToFail(range.Low, values) || IsFirstToFail(range.High, values))
        {
            return BindingErrors.NoFiniteValue(range.Span, "an end of this range");
        }

        return values.ValueOf(range.Low) >= values.ValueOf(range.High) ? BindingErrors.EmptyRange(range.Span) : null;
    }

    // Whatever uses a missing or broken value is not at fault itself.
    private static bool IsFirstToFail(Expr value, Valuation values) =>
        !double.IsFinite(values.ValueOf(value)) && value.Symbols.All(symbol => double.IsFinite(values.ValueOf(symbol)));
}
