using System.Numerics;

namespace EpiLang.Reports;

/// <summary>The stability of one equilibrium: its Jacobian and eigenvalues in numbers, and what is proved in symbols.</summary>
internal sealed class StabilitySections(ModelAnalysis analysis, Equilibrium equilibrium)
{
    private const int LongestCoefficient = 2 * Abbreviations.Comfortable;
    private const int MostRows = 12;

    private readonly CharacteristicPolynomial? characteristic = equilibrium.Characteristic?.Value;

    // The eigenvalue's letter must be none of the model's.
    private Symbol Lambda =>
        field ??= Symbol.Named(
            $"{"λzxsω".FirstOrDefault(letter => analysis.Model.Structure.Scope.Matches($"{letter}").Count == 0, 'ζ')}",
            Ranks.FirstCompartment
        );

    public IEnumerable<Block> Sections() => [.. Jacobian(), .. InNumbers(), .. InSymbols()];

    private static Phrase Number(Complex value, int digits) =>
        value.Imaginary == 0
            ? Phrase.From(new Figure(value.Real, digits))
            : new([
                new Figure(value.Real, digits),
                value.Imaginary > 0 ? new Notation("+", "+", "<mo>+</mo>") : new Notation("-", "-", "<mo>−</mo>"),
                new Figure(Math.Abs(value.Imaginary), digits),
                new Notation("i", @"\,i", "<mi>i</mi>"),
            ]);

    private IEnumerable<Block> Jacobian()
    {
        var variables = analysis
            .Model.State.Where(compartment => equilibrium.Stability?.Variables.Contains(compartment) ?? true)
            .ToImmutableArray();
        var isShort =
            characteristic?.Jacobian is { } symbolic
            && symbolic.RowCount == variables.Length
            && (equilibrium.Stability is null || !equilibrium.IsEndemic)
            && symbolic.Entries.All(entry => entry.Size <= LongestCoefficient);
        var entries = isShort
            ? characteristic!.Jacobian.Map(Inline (entry) => new Formula(entry))
            : equilibrium.Stability?.Jacobian.Map(Inline (entry) => new Figure(entry, 6));
        return entries is null || variables.Length > MostRows
            ? []
            : [new Paragraph($"The Jacobian there is"), new MatrixBlock(Notation.Letter("J"), variables, entries)];
    }

    private IEnumerable<Block> InNumbers()
    {
        if (equilibrium.Stability is not { } stability)
        {
            yield break;
        }

        yield return new Paragraph($"At these values it is {EquilibriumWords.Nature(equilibrium)}.");
        var showsVectors = stability.Variables.Length <= MostRows;
        var rows = stability
            .Eigenpairs.Where(pair => pair.Value.Imaginary >= 0)
            .Take(2 * MostRows)
            .Select(pair =>
                Table.Row(
                    pair.Value.Imaginary == 0
                        ? Number(pair.Value, 10)
                        : new Phrase(Number(pair.Value, 10).Parts.SetItem(1, new Notation(" ± ", @"\pm ", "<mo>±</mo>"))),
                    showsVectors ? Phrase.Commas(pair.Vector.Select(entry => Number(entry, 3))) : null
                )
            );
        yield return new Table(
            Table.Row(
                Phrase.Of($"eigenvalue"),
                showsVectors ? Phrase.Of($"eigenvector ({Phrase.Commas(stability.Variables)})") : null
            ),
            [.. rows]
        );
        if (stability.NeutralCount > 0)
        {
            yield return new Paragraph(
                $"Zero eigenvalues that come from a conserved total or a continuum, here {stability.NeutralCount}, are no sign of instability."
            );
        }
    }

    private IEnumerable<Block> InSymbols()
    {
        var factors = characteristic?.Factors ?? [];
        var linear = factors.FindAll(factor =>
            factor is { Coefficients: [{ Formula.Size: <= LongestCoefficient }], Conditions: [_] }
        );
        List<Block> blocks =
            linear.Count == 0
                ? []
                :
                [
                    new Paragraph($"The characteristic polynomial factors, and gives these eigenvalues:"),
                    new Bullets([.. linear.Select(Eigenvalue)]),
                ];
        return
        [
            .. blocks,
            .. factors
                .Except(linear)
                .Where(factor => factor.Conditions.Count > 0)
                .SelectMany(factor => RouthHurwitz(factor, factors.Count == 1)),
        ];
    }

    private Phrase Eigenvalue(CharacteristicFactor factor)
    {
        var equation = Phrase.Equation(Lambda, characteristic!.WithThresholdFactors(-factor.Coefficients[0].Formula!));
        return factor.Multiplicity == 1
            ? Phrase.Of($"{equation} is negative: {Verdict(factor.Conditions[0], sign: -1)}")
            : Phrase.Of($"{equation}, {factor.Multiplicity} times, is negative: {Verdict(factor.Conditions[0], sign: -1)}");
    }

    private IEnumerable<Block> RouthHurwitz(CharacteristicFactor factor, bool isWhole)
    {
        var degree = factor.Coefficients.Count;
        var names = Enumerable.Range(1, degree).Select(index => Analysis.RouthHurwitz.Name(analysis.Model, index)).ToList();
        var polynomial = Phrase.Join(
            Notation.Plus,
            names.Select((name, i) => name * Lambda.Pow(degree - i - 1)).Prepend(Lambda.Pow(degree))
        );
        var definitions = factor
            .Coefficients.Select((coefficient, i) =>
                Phrase.Equation(names[i], Brief(coefficient.Formula), analysis.HasValues ? coefficient.Value : null)
            )
            .Where(line => line.Parts.Length > 1)
            .ToImmutableArray();
        return definitions.Length < degree
            ? []
            :
            [
                isWhole
                    ? new Paragraph($"The characteristic polynomial is {polynomial}, with")
                    : new Paragraph($"Its factor of degree {degree} is {polynomial}, with"),
                new Display(definitions),
                new Paragraph($"By Routh and Hurwitz, its roots have negative real parts exactly when all of these hold:"),
                new Bullets([
                    .. factor.Conditions.Select(condition =>
                        Phrase.Of($"{condition.Positive}{Notation.Greater}{Expr.Zero}: {Verdict(condition)}")
                    ),
                ]),
            ];
    }

    private Expr? Brief(Expr? formula) =>
        formula is { Size: <= 3 * LongestCoefficient }
        && characteristic!.WithThresholdFactors(formula) is var shortest
        && (shortest.Size <= LongestCoefficient || !analysis.HasValues)
            ? shortest
            : null;

    private Phrase Verdict(Condition condition, int sign = 1)
    {
        var here =
            !analysis.HasValues ? null
            : condition.Value > 0 ? Phrase.Of($"true at these values ({new Figure(sign * condition.Value.Value, 4)})")
            : Phrase.Of($"false at these values ({new Figure(sign * condition.Value ?? double.NaN, 4)})");
        var below = Phrase.Join(Notation.Less, condition.Number, Expr.One);
        var above = Phrase.Join(Notation.Greater, condition.Number, Expr.One);
        var proved = condition.Grounds switch
        {
            Grounds.Always => Phrase.Of($"true for all positive parameters"),
            Grounds.Never => Phrase.Of($"false for all positive parameters"),
            Grounds.ExactlyBelowOne or Grounds.ExactlyAboveOne => Phrase.Of($"equivalent to {Relation.Of(condition.Statement)}"),
            Grounds.WheneverBelowOne => Phrase.Of($"true whenever {below}"),
            Grounds.WheneverAboveOne => Phrase.Of($"true whenever {above}"),
            _ => null,
        };
        var assumptions = condition.Assumptions.Select(Relation.Of).ToList();
        return proved is null
            ? here ?? Phrase.Of($"depends on the values")
            : Phrase.Join(
                new Words("; "),
                assumptions.Count == 0 ? proved : Phrase.Of($"{proved}, given {assumptions}"),
                condition.Grounds is Grounds.Always or Grounds.Never ? null : here
            );
    }
}
