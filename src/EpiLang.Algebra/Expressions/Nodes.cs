namespace EpiLang.Algebra;

/// <summary>An exact number.</summary>
public sealed class Constant : Expr
{
    internal Constant(Rational value)
        : base(value.GetHashCode(), [], SizeOf(value)) => Value = value;

    /// <summary>The number.</summary>
    public Rational Value { get; }

    internal override Rational Coefficient => Value;

    internal override ImmutableArray<Expr> Factors => [];

    internal static long SizeOf(Rational value) => (value.IsInteger ? 2 : 3) + value.BitLength / 4;

    internal override Expr With(ImmutableArray<Expr> operands) => this;

    internal override bool HasSamePayload(Expr other) => other is Constant constant && constant.Value == Value;
}

/// <summary>A named quantity.</summary>
public sealed class Symbol : Expr
{
    private Symbol(string name, int rank)
        : base(name.GetHashCode(StringComparison.Ordinal) + rank, [], ownSize: 2)
    {
        Name = name;
        Rank = rank;
    }

    /// <summary>The name, as it is printed.</summary>
    public string Name { get; }

    /// <summary>
    /// The symbol with this name and rank. Symbols print by rank and then by name: coefficients have rank 0 and variables
    /// higher ranks, which gives <c>β*S*I</c> and not <c>I*S*β</c>.
    /// </summary>
    internal static Symbol Named(string name, int rank = 0) => (Symbol)Interner.Intern(new Symbol(name, rank));

    internal override Expr With(ImmutableArray<Expr> operands) => this;

    internal override bool HasSamePayload(Expr other) => other is Symbol symbol && symbol.Name == Name && symbol.Rank == Rank;
}

/// <summary>Two or more unlike terms, added.</summary>
internal sealed class Sum(ImmutableArray<Expr> terms) : Expr(payloadHash: 1, terms, ownSize: 3 * (terms.Length - 1))
{
    internal override Expr With(ImmutableArray<Expr> operands) => Add(operands);

    internal override bool HasSamePayload(Expr other) => other is Sum;
}

/// <summary>A number times factors with distinct bases. A quotient is a product with negative powers.</summary>
internal sealed class Product(Rational coefficient, ImmutableArray<Expr> factors)
    : Expr(coefficient.GetHashCode() + 2, factors, OwnSize(coefficient, factors))
{
    internal override Rational Coefficient => coefficient;

    internal override ImmutableArray<Expr> Factors => Operands;

    internal override Expr With(ImmutableArray<Expr> operands) => Multiply([Number(coefficient), .. operands]);

    internal override bool HasSamePayload(Expr other) => other is Product && other.Coefficient == coefficient;

    private static long OwnSize(Rational coefficient, ImmutableArray<Expr> factors)
    {
        var brackets = 2 * factors.Count(factor => factor is Sum);
        var number = coefficient.Abs().IsOne ? 0 : Constant.SizeOf(coefficient) + 1;
        return factors.Length - 1 + brackets + number;
    }
}

/// <summary>A base raised to an exponent other than 0 and 1.</summary>
internal sealed class Power(Expr @base, Expr exponent) : Expr(payloadHash: 3, [@base, exponent], OwnSize(@base, exponent))
{
    internal override Expr Base => Operands[0];

    internal override Expr Exponent => Operands[1];

    internal override Expr With(ImmutableArray<Expr> operands) => operands[0].Pow(operands[1]);

    internal override bool HasSamePayload(Expr other) => other is Power;

    // An exponent of -1 is printed as a division, and takes no room of its own.
    private static long OwnSize(Expr @base, Expr exponent)
    {
        var isReciprocal = exponent is Constant { Value.Sign: < 0 } constant && constant.Value.Abs().IsOne;
        return (@base is Sum or Product ? 2 : 0) + (isReciprocal ? -exponent.Size : 1);
    }
}

/// <summary>A function, comparison or choice applied to its arguments.</summary>
internal sealed class Call(Function function, ImmutableArray<Expr> arguments)
    : Expr(payloadHash: 4 + (int)function, arguments, ownSize: 3 + 2 * arguments.Length)
{
    public Function Function => function;

    internal override Expr With(ImmutableArray<Expr> operands) => Apply(function, operands);

    internal override bool HasSamePayload(Expr other) => other is Call call && call.Function == function;
}
