namespace EpiLang.Studies;

/// <summary>One parameter's estimate.</summary>
/// <param name="Parameter">The parameter.</param>
/// <param name="Estimate">Its value and 95% interval, within its range. Both ends are NaN if the data do not determine it.</param>
public sealed record FittedParameter(Symbol Parameter, Estimate Estimate);

/// <summary>One observation beside the model.</summary>
/// <param name="Time">Its time.</param>
/// <param name="Observed">The number in the data.</param>
/// <param name="Fitted">The model's.</param>
/// <param name="Residual">Their difference; for counts, the deviance residual.</param>
public sealed record FittedPoint(double Time, double Observed, double Fitted, double Residual);

/// <summary>One series beside the model.</summary>
/// <param name="Series">The series.</param>
/// <param name="Points">The observations that count.</param>
/// <param name="Dispersion">The k of a negative binomial; null for another loss.</param>
public sealed record FittedSeries(ObservedSeries Series, ImmutableArray<FittedPoint> Points, double? Dispersion);

/// <summary>The outcome of fitting a model to data.</summary>
public sealed record FitResult
{
    internal FitResult() { }

    /// <summary>The model with the estimates as its values.</summary>
    public required Model Model { get; init; }

    /// <summary>What it was fitted to.</summary>
    public required FitData Data { get; init; }

    /// <summary>How it was fitted.</summary>
    public required FitOptions Options { get; init; }

    /// <summary>The estimates.</summary>
    public required ImmutableArray<FittedParameter> Estimates { get; init; }

    /// <summary>R0 at the estimates, with its interval; null if the model has none.</summary>
    public required Estimate? R0 { get; init; }

    /// <summary>Whether the intervals are from the profile likelihood, and not from its curvature.</summary>
    public required bool IsProfiled { get; init; }

    /// <summary>The fitted values and residuals.</summary>
    public required ImmutableArray<FittedSeries> Series { get; init; }

    /// <summary>The greatest log-likelihood. Under least squares it is that of normal errors.</summary>
    public required double LogLikelihood { get; init; }

    /// <summary>Akaike's criterion. A variance or a size that is estimated counts as a parameter.</summary>
    public required double Aic { get; init; }

    /// <summary>The sum of the squared differences between the data and the model.</summary>
    public double SumOfSquares =>
        Series.SelectMany(series => series.Points).Sum(point => Math.Pow(point.Observed - point.Fitted, 2));

    /// <summary>Whether the search ended at an optimum.</summary>
    public required bool HasConverged { get; init; }

    /// <summary>How many of the starts led to a fit as good as this.</summary>
    public int AgreeingStarts { get; init; }

    /// <summary>Whether the gradients came from the sensitivity equations, and not from differences.</summary>
    public required bool HasExactGradients { get; init; }

    /// <summary>Reasons to doubt the estimates or their intervals.</summary>
    public ImmutableArray<Diagnostic> Warnings { get; init; } = [];
}
