namespace EpiLang.Analysis;

/// <summary>
/// Draws bifurcation diagrams: it finds all equilibria at several values of a parameter, and follows a branch from each.
/// </summary>
public static class Bifurcations
{
    private const int EvenSeeds = 6;

    /// <summary>The equilibria along a parameter.</summary>
    /// <param name="model">The model.</param>
    /// <param name="parameter">The parameter's name.</param>
    /// <param name="from">Its least value. By default that of its range, widened to take in R0 = 1; or else 0.</param>
    /// <param name="to">Its greatest. By default likewise; or else twice its value, or its threshold if that is larger.</param>
    /// <exception cref="ModelException">There is no such parameter, or another one has no value.</exception>
    public static BifurcationDiagram Along(Model model, string parameter, double? from = null, double? to = null) =>
        AnalysisErrors.Budgeted(() => Trace(model, parameter, from, to));

    private static BifurcationDiagram Trace(Model model, string parameter, double? from, double? to)
    {
        var symbol = new OptionBinder(model.Structure, "--param").Parameter(parameter);
        if (model.IsLarge)
        {
            throw AnalysisErrors.TooManyCompartments(model, "the branches of equilibria");
        }

        model.RequireValues(
            NextGeneration.MissingValues(model).Select(missing => missing.Symbol).Where(other => other != symbol)
        );
        var thresholds = ThresholdsOf(model, symbol);
        var (low, high) = DefaultRange(model, symbol, thresholds);
        (low, high) = (from ?? low, to ?? high);
        if (!(low < high))
        {
            throw AnalysisErrors.EmptyRange(low, high);
        }

        var values = Enumerable
            .Range(0, EvenSeeds)
            .Select(i => low + (high - low) * (i + 0.47) / EvenSeeds)
            .Concat(thresholds.SelectMany(value => new[] { 0.99 * value, 1.01 * value }))
            .Append(low + 1e-3 * (high - low))
            .Where(value => value >= low && value <= high);
        var seeds = values.Select(value => SeedsAt(model, symbol, value, high - low)).OfType<Seeds>().ToList();
        var tracer = new BranchTracer(seeds.Count > 0 ? seeds : throw AnalysisErrors.EmptyRange(low, high), symbol, low, high);
        var special = tracer.SpecialPoints.Select(point =>
            point with
            {
                R0 = NextGeneration.Numerically(model, [Setting.To(symbol, point.Point.Parameter)])?.R0.Value,
            }
        );
        return new BifurcationDiagram(
            model,
            symbol,
            low,
            high,
            [.. tracer.Variables],
            [.. tracer.Branches],
            [.. special.OrderBy(point => point.Point.Parameter)]
        );
    }

    private static Seeds? SeedsAt(Model model, Symbol parameter, double value, double width)
    {
        // Short numbers keep the exact algebra quick, but a narrow range needs all the digits.
        var isShortEnough = Math.Abs(PlaceholderValues.Short(value).ToDouble() - value) < 1e-4 * width;
        Setting[] settings = [isShortEnough ? new(parameter, PlaceholderValues.Short(value), null) : Setting.To(parameter, value)];
        try
        {
            return new Seeds(settings[0].Value.ToDouble(), ModelAnalysis.InNumbers(model.With(settings)).Search);
        }
        catch (ModelException)
        {
            return null;
        }
    }

    private static List<double> ThresholdsOf(Model model, Symbol parameter)
    {
        try
        {
            return
            [
                .. ThresholdSolver.Solve(NextGeneration.Analyze(model), parameter)
                    .Crossings.Select(crossing => crossing.At.Value)
                    .OfType<double>(),
            ];
        }
        catch (ModelException)
        {
            // A model with imported cases has branches, but no R0.
            return [];
        }
    }

    internal static (double Low, double High) DefaultRange(Model model, Symbol parameter, List<double> thresholds)
    {
        var range = model.Parameters.First(each => each.Symbol == parameter).Range;
        if (range is not null && (model.ValueOf(range.Low), model.ValueOf(range.High)) is ({ } low, { } high))
        {
            return (
                thresholds.Where(value => value < low).Select(value => value / 2).Append(low).Min(),
                thresholds.Where(value => value > high).Select(value => value * 1.5).Append(high).Max()
            );
        }

        var isShare = new ParameterDomain(model).Shares.Contains(parameter);
        var largest = thresholds.Append(model.ValueOf(parameter) ?? 0).Max();
        return (0, isShare || largest == 0 ? 1 : PlaceholderValues.Short(2 * largest).ToDouble());
    }
}

/// <summary>The equilibria at one value of the parameter.</summary>
internal sealed record Seeds(double Parameter, EquilibriumSearch Points);
