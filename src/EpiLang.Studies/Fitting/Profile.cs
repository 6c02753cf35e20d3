namespace EpiLang.Studies;

/// <summary>
/// The 95% intervals at an optimum. The profile likelihood says how far a quantity can go before the best fit that is left is too
/// poor (Venzon and Moolgavkar, 1988). The curvature predicts that, and its prediction is used only where the profile bears it out.
/// </summary>
internal sealed class Profile(Search search, Candidate best, Curvature curvature)
{
    private const int MostTrials = 40;
    private const double Tolerance = 1e-4;

    // How far the rise at a predicted end may be from 1.
    private const double Leeway = 0.1;

    private static readonly int[] Sides = [-1, 1];

    /// <summary>A point that fits clearly better than the supposed optimum, if one turned up on the way.</summary>
    public Candidate? Better { get; private set; }

    public bool BearsOutCurvature(Quantity quantity) =>
        !(ErrorOf(quantity) > 0)
        || Sides.All(side => Math.Abs(Try(quantity, best, PredictedEnd(quantity, side)).Rise - 1) < Leeway);

    /// <summary>Both ends are NaN if the data do not determine the quantity.</summary>
    public Estimate IntervalOf(Quantity quantity, bool isProfiled)
    {
        var ends = Array.ConvertAll(Sides, side =>
            isProfiled && ErrorOf(quantity) > 0 ? End(quantity, side) : PredictedEnd(quantity, side)
        );
        return quantity.Describe(quantity.At(best.Point), ends[0], ends[1]);
    }

    private double ErrorOf(Quantity quantity) => curvature.Error(quantity.GradientAt(best.Point));

    private double PredictedEnd(Quantity quantity, int side, double farthest = double.PositiveInfinity) =>
        Math.Clamp(
            quantity.At(best.Point) + side * Math.Min(curvature.Critical * ErrorOf(quantity), farthest),
            quantity.Low,
            quantity.High
        );

    // The root of the rise is nearly linear in the quantity, so it is bracketed by extrapolation and found by false position.
    private double End(Quantity quantity, int side)
    {
        var (centre, bound) = (quantity.At(best.Point), side < 0 ? quantity.Low : quantity.High);
        var (inside, outside) = (new Trial(centre, best, 0), (Trial?)null);
        var value = PredictedEnd(quantity, side, farthest: 1);
        for (var round = 0; round < MostTrials; round++)
        {
            var trial = Try(quantity, inside.Fit!, value);
            var isAtLimit =
                trial.Rise < 1
                && (
                    value == bound
                    || (outside is null && round > 0 && quantity.At(trial.Fit!.Point) == quantity.At(inside.Fit!.Point))
                );
            if (isAtLimit || Math.Abs(trial.Rise - 1) < Tolerance)
            {
                return quantity.At(trial.Fit!.Point);
            }

            (inside, outside) = trial.Rise < 1 ? (trial, outside) : (inside, trial);
            var margin = round % 3 == 2 ? 0.3 : 0.02;
            value = outside is null
                ? Math.Clamp(centre + (inside.Value - centre) * Math.Min(1.02 / inside.Rise, 2), quantity.Low, quantity.High)
                : inside.Value
                    + (outside.Value - inside.Value)
                        * Math.Clamp((1 - inside.Rise) / (outside.Rise - inside.Rise), margin, 1 - margin);
        }

        return outside is null ? bound : quantity.At(inside.Fit!.Point);
    }

    private Trial Try(Quantity quantity, Candidate from, double value)
    {
        var fit = quantity.BestWith(
            search,
            from,
            value,
            stiffness: Math.Min(ErrorOf(quantity), 1) / (10 * Math.Sqrt(curvature.Dispersion))
        );
        Better = fit?.Misfit < (Better?.Misfit ?? best.Misfit - 0.01 * curvature.Dispersion) ? fit : Better;
        return new Trial(
            value,
            fit,
            fit is null ? double.PositiveInfinity : Math.Sqrt(Math.Max(fit.Misfit - best.Misfit, 0) / curvature.Allowance)
        );
    }

    /// <summary>The best fit at a value, and the root of its loss of fit in units of what an interval allows.</summary>
    private sealed record Trial(double Value, Candidate? Fit, double Rise);
}
