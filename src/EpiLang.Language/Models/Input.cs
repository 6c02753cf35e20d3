namespace EpiLang.Language;

/// <summary>Values at ascending times. Before the first and after the last, it keeps the nearest.</summary>
/// <param name="Times">The times.</param>
/// <param name="Values">The value at each.</param>
/// <param name="IsStepwise">Whether each value holds until the next time, and not a straight line between the two.</param>
public sealed record Series(ImmutableArray<double> Times, ImmutableArray<double> Values, bool IsStepwise)
{
    /// <summary>The date that is time 0, if the times were read from dates.</summary>
    public DateTime? Origin { get; init; }

    /// <summary>The value at a time.</summary>
    public double At(double t)
    {
        var next = Times.BinarySearch(t) is var found && found >= 0 ? found + 1 : ~found;
        if (IsStepwise || next == 0 || next == Times.Length)
        {
            return Values[Math.Max(next - 1, 0)];
        }

        var slope = (Values[next] - Values[next - 1]) / (Times[next] - Times[next - 1]);
        return Values[next - 1] + slope * (t - Times[next - 1]);
    }
}

/// <summary>A quantity that follows a time series.</summary>
/// <param name="Symbol">What stands for it in expressions.</param>
/// <param name="Series">Its data.</param>
/// <param name="Description">The words that the model gives for it.</param>
/// <param name="Span">Where it is declared.</param>
public sealed record Input(Symbol Symbol, Series Series, string? Description, TextSpan Span)
{
    /// <summary>Its declared name.</summary>
    public string Name => Symbol.Name;
}
