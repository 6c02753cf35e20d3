using static EpiLang.Runtime.RandomStream;

namespace EpiLang.Studies;

/// <summary>The ways to spread points over the parameters' ranges.</summary>
public enum SamplingMethod
{
    /// <summary>
    /// Each range is cut into as many slices as there are points, and each slice gets one (McKay, Beckman and Conover, 1979).
    /// </summary>
    LatinHypercube,

    /// <summary>A scrambled Sobol sequence, which is most even for a power of two.</summary>
    Sobol,

    /// <summary>Independent uniform points.</summary>
    Random,
}

/// <summary>
/// Points in the unit cube. Any one can be had without the others, so they need no memory and can be shared out.
/// </summary>
/// <param name="Count">How many there are.</param>
/// <param name="Method">How they are spread.</param>
/// <param name="Seed">The same seed gives the same points on every machine.</param>
public sealed record Sampling(long Count, SamplingMethod Method = SamplingMethod.LatinHypercube, int Seed = 1)
{
    /// <summary>One coordinate of one point, above 0 and below 1.</summary>
    public double At(long index, int dimension)
    {
        var key = Mix(Mix((ulong)Seed) + (ulong)dimension);
        var jitter = ((Mix(key + Mix((ulong)index)) >> 32) + 0.5) / (1L << 32);
        return Method switch
        {
            SamplingMethod.LatinHypercube => (Shuffled(index, key) + jitter) / Count,
            SamplingMethod.Sobol => (SobolBits((uint)index, dimension, key) + 0.5) / (1L << 32),
            _ => jitter,
        };
    }

    // Owen's scrambling: each bit is flipped or not by a hash of the bits before it.
    private static uint Scrambled(uint value, ulong key)
    {
        var flips = 0u;
        for (var bit = 0; bit < 32; bit++)
        {
            flips |= (uint)(Mix(key + ((value | (1UL << 32)) >> (bit + 1))) & 1) << bit;
        }

        return value ^ flips;
    }

    // Further dimensions use the sequence again in another order, as Owen's padding does.
    private static uint SobolBits(uint index, int dimension, ulong key)
    {
        var (round, within) = Math.DivRem(dimension, SobolSequence.Dimensions);
        return Scrambled(SobolSequence.At(round == 0 ? index : Scrambled(index, Mix((ulong)round)), within), key);
    }

    // A Feistel network permutes the numbers below a power of four; repeating it brings one back below Count (Black and Rogaway, 2002).
    private long Shuffled(long index, ulong key)
    {
        var half = (int)Math.Max(3, long.Log2(Count) / 2 + 1);
        var (mask, value) = ((1UL << half) - 1, (ulong)index);
        do
        {
            for (var round = 0UL; round < 6; round++)
            {
                value = ((value & mask) << half) | ((value >> half) ^ (Mix(key + (round << 40) + (value & mask)) & mask));
            }
        } while (value >= (ulong)Count);
        return (long)value;
    }
}
