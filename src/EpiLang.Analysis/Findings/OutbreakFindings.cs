namespace EpiLang.Analysis;

/// <summary>What the model's values say about an outbreak: R0, its growth, its size, and what would stop it.</summary>
internal static class OutbreakFindings
{
    private const int MostParameters = 4;

    public static Finding Value(ModelAnalysis analysis)
    {
        if (analysis.Reproduction?.R0.Value is { } r0)
        {
            return Finding.Computed(Claims.R0Value, new Remark($"{Relation.Equal(Relation.R0, new Rounded(r0, 10))}"));
        }

        var missing = NextGeneration.MissingValues(analysis.Model).Select(parameter => parameter.Symbol).ToList();
        var reason = analysis.WhyNoR0 is [var first, ..]
            ? new Remark($"No R0 is given: {new Quoted(first.Message)}.")
            : new Remark($"Nothing is computed until there are values for {missing}.");
        return new Finding(Claims.R0Value, FindingStatus.Unknown, reason);
    }

    public static IEnumerable<Finding?> Course(ModelAnalysis analysis) =>
        [
            If(Claims.GrowthRate, Growth(analysis)),
            If(Claims.HerdImmunity, analysis.HerdImmunity is { } share ? Herd(analysis, share) : null),
            If(Claims.FinalSize, analysis.FinalSize is { } size ? FinalSize(size) : null),
            If(Claims.Sensitivity, analysis.Reproduction?.R0.Value == 0 ? null : Influence(analysis)),
            analysis.Bifurcation is { } bifurcation ? Direction(bifurcation) : null,
        ];

    private static Finding? If(string claim, Remark? statement) => statement is null ? null : Finding.Computed(claim, statement);

    private static Finding Direction(TranscriticalBifurcation bifurcation) =>
        new(
            Claims.Bifurcation,
            bifurcation.Direction is null ? FindingStatus.Unknown : FindingStatus.Computed,
            bifurcation.Direction switch
            {
                BifurcationDirection.Forward => new Remark(
                    $"The bifurcation is forward: a stable endemic equilibrium grows from zero as R0 passes 1."
                ),
                BifurcationDirection.Backward => new Remark(
                    $"The bifurcation is backward: the disease can persist with R0 below 1."
                ),
                _ => new Remark($"The direction of the bifurcation is not decided by the terms of second order."),
            }
        );

    private static Remark? Growth(ModelAnalysis analysis) =>
        analysis.Reproduction?.GrowthRate switch
        {
            > 1e-14 and var rate => new Remark(
                $"A small outbreak grows at the rate {new Rounded(rate)}, with a doubling time of {new Rounded(analysis.DoublingTime!.Value)}."
            ),
            < -1e-14 and var rate and > double.NegativeInfinity => new Remark(
                $"A small outbreak fades at the rate {new Rounded(-rate)}, with a halving time of {new Rounded(Math.Log(2) / -rate)}."
            ),
            _ => null,
        };

    private static Remark Herd(ModelAnalysis analysis, double share)
    {
        var threshold = Relation.Equal(1 - 1 / Relation.R0, new Rounded(share));
        var remark = new Remark(
            $"The herd-immunity threshold, the share of all transmission that must be blocked, is {threshold}."
        );
        if (analysis.Bifurcation?.Direction == BifurcationDirection.Backward)
        {
            remark = new Remark($"{remark} That prevents an outbreak, but may not end a disease that is established.");
        }

        if (analysis.Reproduction!.Blocks is not [{ Period: > 1 and var period }])
        {
            return remark;
        }

        var ofOneStep = new Rounded(1 - Math.Pow(1 - share, period));
        return new Remark(
            $"{remark} If only one step of the round is blocked, as when only the hosts are immunised, it is {ofOneStep}."
        );
    }

    private static Remark FinalSize(FinalSize size)
    {
        var (infected, susceptible) = (new Rounded(size.Infected, 7), new Rounded(size.Susceptible, 7));
        var share = new Rounded(size.Infected / size.Susceptible);
        var outcome = new Remark(
            $"The final size, from the initial values, is {infected} of the {susceptible} susceptible, a share of {share}."
        );
        var z = Symbol.Named("z");
        var equation = Relation.Equal(1 - z, Expr.Apply(Function.Exp, -Relation.R0 * z));
        return size.ClassicalShare is { } root
            ? new Remark($"{outcome} For a tiny seed, {equation} gives {new Rounded(root)}.")
            : outcome;
    }

    private static Remark? Influence(ModelAnalysis analysis)
    {
        var strongest = analysis
            .Sensitivity.Where(index => index.OfR0.Index.Value is < 0 or > 0)
            .Take(MostParameters)
            .Select(index => new Remark($"{index.Parameter} ({new Rounded(index.OfR0.Index.Value!.Value, 3)})"))
            .ToList();
        return strongest.Count == 0 ? null : new Remark($"R0 is most sensitive to {strongest}.");
    }
}
