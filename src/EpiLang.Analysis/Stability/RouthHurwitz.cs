using MathNet.Numerics.LinearAlgebra.Double;

namespace EpiLang.Analysis;

/// <summary>
/// The conditions for every root of λ^n + a1·λ^(n-1) + … + an to have a negative real part: the Hurwitz determinants Δ1 to
/// Δ(n-1), and an, are positive (Gantmacher, The Theory of Matrices, chapter XV).
/// </summary>
internal static class RouthHurwitz
{
    // Beyond this the determinants are named, not written out.
    private const int HighestWrittenOut = 5;

    // Beyond this they overflow, and the eigenvalues say it better.
    private const int HighestDegree = 16;
    private const int LargestProved = 1200;

    private static readonly string[] Stems = ["a", "h", "z"];

    /// <summary>The name of a coefficient: a1, a2 and so on, unless the model has such names itself.</summary>
    public static Symbol Name(Model model, int index)
    {
        bool IsFree(string stem) =>
            Enumerable.Range(1, HighestDegree).All(i => model.Structure.Scope.Matches($"{stem}{i}").Count == 0);
        return Symbol.Named($"{Stems.FirstOrDefault(IsFree, "coef")}{index}", Ranks.Let);
    }

    public static List<Condition> Conditions(List<Result> coefficients, Prover prover)
    {
        var n = coefficients.Count;
        if (n is 0 or > HighestDegree || coefficients is [{ Formula.IsZero: true }])
        {
            return [];
        }

        List<Symbol> names = [.. Enumerable.Range(1, n).Select(index => Name(prover.Domain.Model, index))];
        var formulas = coefficients.TrueForAll(coefficient => coefficient.Formula is not null)
            ? Enumerable.Range(1, n).ToDictionary(i => names[i - 1], i => coefficients[i - 1].Formula!)
            : null;
        var determinants = Enumerable
            .Range(1, n - 1)
            .Select(size =>
                Judge(
                    n <= HighestWrittenOut
                        ? Determinant(names, [.. Enumerable.Range(0, size)], 0)
                        : Symbol.Named($"Δ{size}", Ranks.Let),
                    DenseMatrix.Create(size, size, (i, j) => ValueOf(Position(i, j))).Determinant()
                )
            );
        return [.. determinants, Judge(names[^1], ValueOf(n))];

        double ValueOf(int index) =>
            index == 0 ? 1
            : index < 0 || index > n ? 0
            : coefficients[index - 1].Value ?? double.NaN;

        Condition Judge(Expr condition, double value) =>
            (formulas is null ? condition : condition.Substitute(formulas)) is { Size: <= LargestProved } full
            && !Ranks.HasLet(full)
                ? prover.Judge(full, value) with
                {
                    Positive = condition,
                }
                : new Condition(condition, Grounds.AtValues, null, value);
    }

    private static int Position(int row, int column) => 2 * column - row + 1;

    private static Expr Determinant(List<Symbol> names, ImmutableArray<int> columns, int row) =>
        columns.IsEmpty
            ? Expr.One
            : Expr.Add(
                columns.SelectMany(
                    (column, i) =>
                    {
                        var index = Position(row, column);
                        var entry =
                            index == 0 ? Expr.One
                            : index < 0 || index > names.Count ? Expr.Zero
                            : names[index - 1];
                        return Determinant(names, columns.RemoveAt(i), row + 1)
                            .Terms.Select(term => (i % 2 == 0 ? 1 : -1) * entry * term);
                    }
                )
            );
}
