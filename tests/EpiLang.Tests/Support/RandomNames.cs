namespace EpiLang.Tests.Support;

/// <summary>Distinct names that say nothing of what they stand for, or mislead, since names must play no part.</summary>
internal sealed class RandomNames(Random random)
{
    private static readonly string[] Pool =
        "S E I R N Q e beta gamma lambda in_bed class int R0 x y z μ β γ δ α σ θ K A B C D V W time model".Split(' ');

    private readonly HashSet<string> taken = [];

    public string Fresh()
    {
        var name = Pool[random.Next(Pool.Length)];
        while (!taken.Add(Spelling.Fold(name)))
        {
            name += random.Next(10);
        }

        return name;
    }
}
