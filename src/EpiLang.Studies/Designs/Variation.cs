namespace EpiLang.Studies;

/// <summary>The values that a sweep gives to one parameter, or to one initial value.</summary>
public sealed class Variation
{
    private readonly Func<long, double> valueAt;

    private Variation(string name, long count, Func<long, double> valueAt)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        (Name, Count, this.valueAt) = (name, count, valueAt);
    }

    /// <summary>The parameter or compartment.</summary>
    public string Name { get; }

    /// <summary>How many values there are.</summary>
    public long Count { get; }

    /// <summary>One of the values.</summary>
    public double this[long index] => valueAt(index);

    /// <summary>The given values.</summary>
    public static Variation List(string name, params double[] values) => new(name, values.Length, index => values[index]);

    /// <summary>Evenly spaced values, both ends included.</summary>
    public static Variation Range(string name, double first, double last, long count)
    {
        // Over a common denominator the only rounding is the last one, so 0.1 to 0.8 passes through 0.3 exactly.
        var (a, b) = (Rational.FromDouble(first), Rational.FromDouble(last));
        var scale = (Rational)a.Denominator * (b * a.Denominator).Denominator;
        var (from, to, denominator) =
            scale < 1_000_000_000 ? ((a * scale).ToDouble(), (b * scale).ToDouble(), scale.ToDouble()) : (first, last, 1);
        var intervals = count - 1;
        return new(name, count, i => i == 0 ? first
            : i == intervals ? last
            : (from * (intervals - i) + to * i) / (denominator * intervals));
    }
}
