namespace EpiLang.Analysis;

internal static class Bisection
{
    /// <summary>A root between two points at which the function has different signs, to the last digit.</summary>
    public static double Root(Func<double, double> function, double low, double high)
    {
        var signAtLow = Math.Sign(function(low));
        for (var middle = (low + high) / 2; signAtLow != 0 && middle > low && middle < high; middle = (low + high) / 2)
        {
            (low, high) = function(middle) * signAtLow > 0 ? (middle, high) : (low, middle);
        }

        return signAtLow == 0 ? low : high;
    }
}
