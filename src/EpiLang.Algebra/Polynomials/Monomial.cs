namespace EpiLang.Algebra;

/// <summary>A product of powers of numbered variables, ordered lexicographically with variable 0 the most significant.</summary>
internal sealed class Monomial : IEquatable<Monomial>
{
    private const int ExponentBits = 12;
    private const int LargestExponent = (1 << ExponentBits) - 1;

    // One entry per variable that occurs, in ascending order: the variable in the high bits, its exponent in the low.
    private readonly int[] powers;
    private readonly int hash;

    private Monomial(ReadOnlySpan<int> powers)
    {
        this.powers = powers.ToArray();
        foreach (var power in powers)
        {
            hash = unchecked((hash + power) * -1640531535 + (hash >>> 13));
        }
    }

    public static Monomial One { get; } = new([]);

    public static Comparer<Monomial> Descending { get; } = Comparer<Monomial>.Create((a, b) => Compare(b, a));

    /// <summary>How many variables occur.</summary>
    public int Count => powers.Length;

    public int Degree => powers.Sum(power => power & LargestExponent);

    public static Monomial operator *(Monomial a, Monomial b) => Combine(a, b, sign: 1)!;

    public static Monomial Of(int variable, int exponent) => exponent == 0 ? One : new([Pack(variable, exponent)]);

    public static int Compare(Monomial a, Monomial b)
    {
        var shared = Math.Min(a.Count, b.Count);
        for (var i = 0; i < shared; i++)
        {
            if (a.powers[i] != b.powers[i])
            {
                var byVariable = b.VariableAt(i) - a.VariableAt(i);
                return byVariable != 0 ? byVariable : a.ExponentAt(i) - b.ExponentAt(i);
            }
        }

        return a.Count - b.Count;
    }

    public int VariableAt(int position) => powers[position] >> ExponentBits;

    public int ExponentAt(int position) => powers[position] & LargestExponent;

    public int ExponentOf(int variable)
    {
        for (var i = 0; i < Count; i++)
        {
            if (VariableAt(i) == variable)
            {
                return ExponentAt(i);
            }
        }

        return 0;
    }

    /// <summary>The quotient, or null if the division is not exact.</summary>
    public Monomial? DivideBy(Monomial divisor) => Combine(this, divisor, sign: -1);

    /// <summary>The monomial with each exponent replaced by a function of its variable and itself.</summary>
    public Monomial Map(Func<int, int, int> exponentFor)
    {
        var mapped = new int[Count];
        var length = 0;
        for (var i = 0; i < Count; i++)
        {
            if (exponentFor(VariableAt(i), ExponentAt(i)) is > 0 and var exponent)
            {
                mapped[length++] = Pack(VariableAt(i), exponent);
            }
        }

        return new Monomial(mapped.AsSpan(0, length));
    }

    public bool Equals(Monomial? other) => other is not null && hash == other.hash && Compare(this, other) == 0;

    public override bool Equals(object? obj) => Equals(obj as Monomial);

    public override int GetHashCode() => hash;

    private static int Pack(int variable, int exponent) =>
        exponent <= LargestExponent ? variable << ExponentBits | exponent : throw new BudgetExceededException();

    private static Monomial? Combine(Monomial a, Monomial b, int sign)
    {
        var capacity = a.Count + b.Count;
        var merged = capacity <= 128 ? stackalloc int[capacity] : new int[capacity];
        int i = 0,
            j = 0,
            length = 0;
        while (i < a.Count || j < b.Count)
        {
            var variable = Math.Min(i < a.Count ? a.VariableAt(i) : int.MaxValue, j < b.Count ? b.VariableAt(j) : int.MaxValue);
            var exponent = i < a.Count && a.VariableAt(i) == variable ? a.ExponentAt(i++) : 0;
            exponent += j < b.Count && b.VariableAt(j) == variable ? sign * b.ExponentAt(j++) : 0;
            if (exponent < 0)
            {
                return null;
            }

            if (exponent > 0)
            {
                merged[length++] = Pack(variable, exponent);
            }
        }

        return new Monomial(merged[..length]);
    }
}
