using CsCheck;

namespace EpiLang.Tests.Algebra;

internal static class Generators
{
    public static readonly Symbol[] Symbols = [Symbol.Named("a"), Symbol.Named("b"), Symbol.Named("c"), Symbol.Named("d")];

    public static readonly Dictionary<Symbol, double> Point = Symbols.Zip([0.731, 1.313, 0.419, 2.077]).ToDictionary();

    public static readonly Gen<Rational> Fraction = Gen.Select(Gen.Int[-30, 30], Gen.Int[1, 12], (n, d) => Rational.Of(n, d));

    public static Gen<Expr> RationalExpression(int depth) =>
        depth == 0
            ? Leaf
            : Gen.OneOf(Leaf, Gen.Select(RationalExpression(depth - 1), RationalExpression(depth - 1), Gen.Int[0, 4], Combine));

    public static Gen<Expr> AnyExpression(int depth) =>
        depth == 0 ? Leaf : Gen.Select(AnyExpression(depth - 1), AnyExpression(depth - 1), Gen.Int[0, 15], Combine);

    public static Gen<List<Term>> Terms(int variables, int mostTerms) =>
        Gen.Select(Gen.Int[-4, 4], Gen.Int[0, 2].Array[variables], (coefficient, exponents) =>
            new Term(coefficient, exponents.Select((exponent, i) => Monomial.Of(i, exponent)).Aggregate((a, b) => a * b))
        ).List[1, mostTerms];

    /// <summary>Checks a property on the same cases in every run.</summary>
    public static void Holds<T>(this Gen<T> generator, Action<T> property, int cases = 300)
    {
        var source = new PCG(1, 20211978);
        for (var i = 0; i < cases; i++)
        {
            property(generator.Generate(source, null, out _));
        }
    }

    private static Gen<Expr> Leaf =>
        Gen.Frequency((3, Gen.Int[0, 3].Select(Expr (i) => Symbols[i])), (1, Fraction.Select(Expr.Number)));

    private static Expr Combine(Expr x, Expr y, int operation) =>
        operation switch
        {
            0 or 5 => x + y,
            1 or 6 => x - y,
            2 or 7 => x * y,
            3 or 8 => x / y,
            4 => x.Pow(2) + y,
            9 => Expr.Apply(Function.Exp, Expr.Apply(Function.Tanh, x)) * y,
            10 => Expr.Apply(Function.Log, 1 + x.Pow(2)) + Expr.Apply(Function.Sin, y),
            11 => (1 + x.Pow(2)).Pow(Expr.Apply(Function.Cos, y)),
            12 => Expr.Apply(Function.Max, x, y + Symbols[3] / 101),
            13 => Expr.Apply(Function.If, Expr.Apply(Function.Less, x, y + Symbols[3] / 101), x, -y),
            14 => (2 + x.Pow(2)).Root(2) * Expr.Apply(Function.Abs, y + Symbols[3] / 101),
            _ => Expr.Apply(Function.Log10, 2 + x.Pow(2)) - Expr.Apply(Function.Tan, Expr.Apply(Function.Tanh, y)),
        };
}
