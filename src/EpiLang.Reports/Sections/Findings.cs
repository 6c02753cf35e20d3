namespace EpiLang.Reports;

/// <summary>The findings of an analysis in a few lines, each marked as proved or as computed.</summary>
internal static class Findings
{
    private static Notation HerdFormula =>
        new("1 - 1/R0", "1 - 1/R_0", $"<mn>1</mn><mo>−</mo><mn>1</mn><mi>/</mi>{Notation.R0.MathMl}");

    private static Notation FinalSizeEquation =>
        new(
            "1 - z = exp(-R0*z)",
            "1 - z = e^{-R_0 z}",
            $"<mn>1</mn><mo>−</mo><mi>z</mi><mo>=</mo><msup><mi>e</mi><mrow><mo>−</mo>{Notation.R0.MathMl}<mi>z</mi></mrow></msup>"
        );

    public static IEnumerable<Block> Sections(ModelAnalysis analysis)
    {
        // Where the disease-free state exists only for some values, so does the formula that is taken at it.
        var isGeneral =
            analysis.Reproduction is { Derivation.IsLocal: false } reproduction
            && reproduction.DiseaseFree.All(level =>
                level.Level is (null, null) or { Formula.IsZero: true }
                || (level.Level.Formula is { } formula && analysis.Prover.Judge(formula, null).Grounds == Grounds.Always)
            );
        Phrase?[] proved =
        [
            isGeneral ? Formula(analysis) : null,
            analysis.Model.Structure.MovedByEvents.Count == 0 ? Region(analysis) : null,
            isGeneral ? StabilityThreshold(analysis) : null,
        ];
        Phrase?[] computed =
        [
            Value(analysis, isGeneral),
            .. Equilibria(analysis),
            Growth(analysis),
            Herd(analysis),
            FinalSize(analysis),
            Influence(analysis),
            analysis.Bifurcation is { } bifurcation ? Direction(bifurcation) : null,
        ];
        List<Phrase> provisos =
        [
            .. analysis.Prover.Shares.Select(share => Phrase.Join(Notation.Less, share, Expr.One)),
            .. analysis.Reproduction?.Derivation.Frozen.Zeros.Select(zero => Phrase.Equation(zero, Expr.Zero)) ?? [],
        ];
        return
        [
            .. NextGeneration.TimeNote(analysis.Model).Select(note => new Paragraph(Phrase.From(note))),
            .. ReproductionSections.Caution(analysis.Reproduction),
            .. analysis.WhyNoR0.Select(reason => new Paragraph(
                Phrase.Of($"No {Notation.R0} is given: {Phrase.Marked(reason.Message)}.")
            )),
            .. List(
                provisos.Count == 0
                    ? new Heading($"Proved for all positive parameters")
                    : new Heading($"Proved for all positive parameters, with {provisos}"),
                proved
            ),
            .. List(new Heading($"Computed at these values"), analysis.HasValues ? computed : [Missing(analysis)]),
        ];
    }

    public static Phrase Direction(TranscriticalBifurcation bifurcation) =>
        bifurcation.Direction switch
        {
            BifurcationDirection.Forward => Phrase.Of(
                $"The bifurcation is forward: a stable endemic equilibrium grows from zero as {Notation.R0} passes 1."
            ),
            BifurcationDirection.Backward => Phrase.Of(
                $"The bifurcation is backward: the disease can persist with {Notation.R0} below 1."
            ),
            _ => Phrase.Of($"The direction of the bifurcation is not decided by the terms of second order."),
        };

    private static IEnumerable<Block> List(Heading heading, Phrase?[] items) =>
        items.Any(item => item is not null) ? [heading, new Bullets([.. items.OfType<Phrase>()])] : [];

    private static Phrase Missing(ModelAnalysis analysis) =>
        Phrase.Of(
            $"Nothing, until there are values for {NextGeneration.MissingValues(analysis.Model).Select(parameter => parameter.Symbol)}."
        );

    private static Phrase? Formula(ModelAnalysis analysis) =>
        analysis.Reproduction?.R0.Formula is { Size: <= 2 * Abbreviations.Comfortable } formula
            ? Phrase.Equation(Notation.R0, formula)
            : null;

    private static Phrase? Region(ModelAnalysis analysis)
    {
        var bounds = analysis
            .Bounds.Where(bound => bound.Bound is not null)
            .Select(bound =>
                Phrase.Join(
                    bound.Kind == BoundKind.Conserved ? Notation.Equal : Notation.AtMost,
                    bound.Total,
                    bound.Bound!.Formula
                )
            )
            .ToList();
        var provisos = analysis
            .Positivity.SelectMany(each => each.Provided)
            .Distinct()
            .Where(factor => analysis.Prover.SignOf(factor) <= 0)
            .Select(factor => Phrase.Join(Notation.AtLeast, factor, Expr.Zero))
            .ToList();
        var positive =
            provisos.Count == 0
                ? Phrase.Of($"Solutions stay non-negative")
                : Phrase.Of($"As long as {provisos}, solutions stay non-negative");
        return !analysis.Positivity.All(each => each.IsShown) ? null
            : bounds.Count == 0 ? Phrase.Of($"{positive}.")
            : Phrase.Of($"{positive}, and do not leave the region where {bounds}.");
    }

    private static Phrase? StabilityThreshold(ModelAnalysis analysis)
    {
        var conditions = analysis.Equilibria is [{ IsEndemic: false, Freedom: 0, Characteristic: { } polynomial }, ..]
            ? polynomial.Factors.SelectMany(factor => factor.Conditions).ToList()
            : [];
        var isProved =
            conditions.TrueForAll(condition =>
                condition.Grounds is Grounds.Always or Grounds.ExactlyBelowOne or Grounds.WheneverBelowOne
            )
            && conditions.Count(condition => condition.Grounds == Grounds.ExactlyBelowOne)
                == analysis.Reproduction?.Blocks.Length;
        var (r0, one) = (Notation.R0, Expr.One);
        var (below, above) = (Notation.Less, Notation.Greater);
        return isProved && conditions.Count > 0
            ? Phrase.Of($"The disease-free equilibrium is locally stable if {r0}{below}{one}, and unstable if {r0}{above}{one}.")
            : null;
    }

    private static Phrase? Value(ModelAnalysis analysis, bool isFormulaGiven) =>
        analysis.Reproduction?.R0.Value is { } r0
            ? Phrase.Join(Notation.Equal, (isFormulaGiven ? null : Formula(analysis)) ?? Phrase.From(Notation.R0), r0)
            : null;

    private static IEnumerable<Phrase> Equilibria(ModelAnalysis analysis)
    {
        for (var i = 0; i < analysis.Equilibria.Length; i++)
        {
            var infected = analysis
                .Equilibria[i]
                .State.Where(level =>
                    analysis.Reproduction?.Infected.Contains(level.Compartment) != false && level.Level.Value is not null
                );
            var levels = infected
                .Take(4)
                .Select(level => Phrase.Join(Notation.Equal, level.Compartment, new Figure(level.Level.Value!.Value, 6)));
            var (name, nature) = (EquilibriumSections.Name(analysis, i), StabilitySections.Nature(analysis.Equilibria[i]));
            yield return analysis.Equilibria[i].IsEndemic
                ? Phrase.Of($"{name}, with {levels}, is {nature}.")
                : Phrase.Of($"{name} is {nature}.");
        }

        var hasEndemic = analysis.Equilibria.Any(equilibrium => equilibrium.IsEndemic);
        yield return (analysis.EquilibriaAreComplete, hasEndemic) switch
        {
            (true, true) => Phrase.Of($"There is no other non-negative equilibrium."),
            (true, false) => Phrase.Of($"There is no endemic equilibrium."),
            _ => Phrase.Of($"A numerical search found no other equilibrium, but the list may be incomplete."),
        };
    }

    private static Phrase? Growth(ModelAnalysis analysis)
    {
        static Figure Shown(double value) => new(value, 6);

        return analysis.Reproduction?.GrowthRate switch
        {
            > 1e-14 and var rate => Phrase.Of(
                $"A small outbreak grows at the rate {Shown(rate)}, with a doubling time of {Shown(analysis.DoublingTime!.Value)}."
            ),
            < -1e-14 and var rate and > double.NegativeInfinity => Phrase.Of(
                $"A small outbreak fades at the rate {Shown(-rate)}, with a halving time of {Shown(Math.Log(2) / -rate)}."
            ),
            _ => null,
        };
    }

    private static Phrase? Herd(ModelAnalysis analysis)
    {
        if (analysis.HerdImmunity is not { } share)
        {
            return null;
        }

        var value = new Figure(share, 6);
        var general = Phrase.Of(
            $"The herd-immunity threshold, the share of all transmission that must be blocked, is {HerdFormula}{Notation.Equal}{value}."
        );
        if (analysis.Bifurcation?.Direction == BifurcationDirection.Backward)
        {
            general = Phrase.Of($"{general} That prevents an outbreak, but may not end a disease that is established.");
        }

        if (analysis.Reproduction!.Blocks is not [{ Period: > 1 and var period }])
        {
            return general;
        }

        var ofOneStep = new Figure(1 - Math.Pow(1 - share, period), 6);
        return Phrase.Of($"{general} If only one step of the round is blocked, as when only the hosts are immunised, it is {ofOneStep}.");
    }

    private static Phrase? FinalSize(ModelAnalysis analysis)
    {
        if (analysis.FinalSize is not { } size)
        {
            return null;
        }

        var (infected, susceptible) = (new Figure(size.Infected, 7), new Figure(size.Susceptible, 7));
        var share = new Figure(size.Infected / size.Susceptible, 6);
        var outcome = Phrase.Of(
            $"The final size, from the initial values, is {infected} of the {susceptible} susceptible, a share of {share}."
        );
        return size.ClassicalShare is { } z
            ? Phrase.Of(
                $"{outcome} For a tiny seed, {FinalSizeEquation} gives {new Figure(z, 6)}."
            )
            : outcome;
    }

    private static Phrase? Influence(ModelAnalysis analysis)
    {
        var strongest = analysis
            .Sensitivity.Where(index => index.OfR0.Index.Value is < 0 or > 0)
            .Take(4)
            .Select(index => Phrase.Of($"{index.Parameter} ({new Figure(index.OfR0.Index.Value!.Value, 3)})"))
            .ToList();
        return strongest.Count == 0 ? null : Phrase.Of($"{Notation.R0} is most sensitive to {strongest}.");
    }
}
