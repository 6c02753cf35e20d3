namespace EpiLang.Tests.Support;

internal static class Close
{
    public static void To(double expected, double? actual, double relative = 1e-9, double absolute = 0) =>
        Assert.True(
            Math.Abs(expected - (actual ?? double.NaN)) <= absolute + relative * Math.Abs(expected),
            $"Expected {expected:R}, but got {actual:R}."
        );

    public static void To(IEnumerable<double> expected, IEnumerable<double> actual, double relative = 1e-9, double absolute = 0)
    {
        Assert.Equal(expected.Count(), actual.Count());
        Assert.All(expected.Zip(actual), pair => To(pair.First, pair.Second, relative, absolute));
    }
}
