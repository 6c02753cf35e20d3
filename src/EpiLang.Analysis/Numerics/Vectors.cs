namespace EpiLang.Analysis;

/// <summary>Small operations on arrays of numbers.</summary>
internal static class Vectors
{
    public static double[] Build(int length, Func<int, double> entry)
    {
        var vector = new double[length];
        for (var i = 0; i < length; i++)
        {
            vector[i] = entry(i);
        }

        return vector;
    }

    /// <summary>The largest magnitude, or NaN if there is one.</summary>
    public static double Largest(ReadOnlySpan<double> vector)
    {
        var largest = 0.0;
        foreach (var entry in vector)
        {
            largest = Math.Max(largest, Math.Abs(entry));
        }

        return largest;
    }

    public static bool AreClose(double a, double b, double relative) =>
        Math.Abs(a - b) <= relative * Math.Max(Math.Abs(a), Math.Abs(b));
}
