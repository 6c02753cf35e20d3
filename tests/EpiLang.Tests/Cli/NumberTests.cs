using System.Globalization;
using System.Text;
using EpiLang.Cli;

namespace EpiLang.Tests.Cli;

public class NumberTests
{
    [Fact]
    public void Numbers_are_written_as_the_framework_writes_them()
    {
        var (random, text) = (new Random(1), new byte[24]);
        var anyBits = Enumerable.Range(0, 100_000).Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64()));
        var everyday = Enumerable.Range(0, 100_000).Select(i => -random.Next(1 << (i % 31)) * Math.Pow(10, i % 23 - 14));
        var powers = Enumerable
            .Range(-1074, 1200)
            .Select(i => Math.ScaleB(1, i))
            .Concat(Enumerable.Range(-20, 40).Select(i => Math.Pow(10, i)));
        foreach (
            var value in anyBits
                .Concat(everyday)
                .Concat(powers.SelectMany(x => new[] { Math.BitDecrement(x), x, Math.BitIncrement(x) }))
        )
        {
            var (ours, theirs) = (
                Encoding.ASCII.GetString(text, 0, ShortestDecimal.Write(value, text)),
                value.ToString(CultureInfo.InvariantCulture)
            );

            // At a power of two the interval is lopsided, and either of two nearest decimals may be chosen.
            Assert.True(
                ours == theirs || (double.IsPow2(value) && double.Parse(ours, CultureInfo.InvariantCulture) == value),
                $"{ours} for {theirs}"
            );
        }
    }
}
