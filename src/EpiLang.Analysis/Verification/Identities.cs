namespace EpiLang.Analysis;

/// <summary>
/// Checks that a claimed formula holds for all values of the parameters, not just the model's. Two rational formulas are
/// compared exactly; any others at many seeded points.
/// </summary>
internal sealed class Identities(ModelAnalysis analysis, Expectation expectation)
{
    private const int FormulaSamples = 200;
    private const int AnalysisSamples = 5;
    private const int MostAttempts = 60;

    private readonly Model model = analysis.Model;
    private readonly FunctionField field = AnalysisBudget.Field(analysis.Model.Values.ValueOf);

    private bool UsesR0 =>
        expectation.Claim.DependsOn(Expectation.R0) && !model.Structure.Scope.DeclaresExactly(Expectation.R0.Name);

    public Diagnostic? Check()
    {
        var claim =
            !UsesR0 ? expectation.Claim
            : analysis.RequireReproduction().R0.Formula is { } r0 ? expectation.Claim.Substitute(Expectation.R0, r0)
            : null;
        if (claim is null || Quantities.ResultOf(analysis, expectation)?.Formula is not { } truth)
        {
            return ByAnalysis();
        }

        return AreIdentical(claim, truth)
            ? null
            : VerificationErrors.WrongFormula(expectation, new Slips(model, field, AreIdentical).Explain(claim, truth), truth);
    }

    // A parameter that is defined by others is not free of them.
    private bool AreIdentical(Expr a, Expr b)
    {
        var relations = Rewriter.Expanding(model.Values.Relations);
        (a, b) = (relations.Rewrite(a), relations.Rewrite(b));
        if (field.Simplify(a - b).IsZero)
        {
            return true;
        }

        var symbols = a.Symbols.Union(b.Symbols).ToList();
        var (evaluator, random) = (new Evaluator(symbols, [a, b]), new Random(1));
        var draw = Sampler(random, spread: 30);
        var pairs = Enumerable
            .Range(0, FormulaSamples)
            .Select(_ => evaluator.Evaluate(Vectors.Build(symbols.Count, i => draw(symbols[i]))))
            .Where(pair => double.IsFinite(pair[0]) && double.IsFinite(pair[1]))
            .ToList();
        return pairs.Count >= AnalysisSamples && pairs.TrueForAll(pair => Agree(pair[0], pair[1], 1e-8));
    }

    // With no formula to compare, the whole analysis is run at the model's values and at others near them.
    private Diagnostic? ByAnalysis()
    {
        var hasValues = model.Parameters.All(parameter => parameter.Value is not null);
        var draw = Sampler(new Random(1), spread: hasValues ? 1.3 : 10);
        var free = model.Parameters.Select(parameter => parameter.Symbol).Except(model.Values.Relations.Keys).ToList();
        var checkedCount = 0;
        for (var attempt = 0; attempt < MostAttempts && checkedCount < AnalysisSamples; attempt++)
        {
            var isOwn = attempt == 0 && hasValues;
            var sample = isOwn
                ? analysis
                : new ModelAnalysis(
                    new Model(
                        model.Structure,
                        model.Values.With(free.ConvertAll(p => new Setting(p, PlaceholderValues.Short(draw(p)), null)))
                    )
                );
            var values = isOwn ? Quantities.ValuesOf(sample, expectation) : ValuesOrNone(sample);
            if (values.Count == 0 && isOwn)
            {
                break;
            }

            var claim = values.Count == 0 ? double.NaN : ClaimAt(sample);
            if (values.Count > 0 && !values.Exists(value => Agree(value, claim, 1e-6)))
            {
                return isOwn
                    ? VerificationErrors.WrongNumber(expectation, values, claim)
                    : VerificationErrors.HoldsOnlyHere(expectation, hasValues);
            }

            checkedCount += values.Count > 0 ? 1 : 0;
        }

        return checkedCount > 0
            ? null
            : VerificationErrors.NothingThere(expectation, Quantities.AreAllKnown(analysis, expectation));
    }

    private List<double> ValuesOrNone(ModelAnalysis sample)
    {
        try
        {
            return Quantities.ValuesOf(sample, expectation);
        }
        catch (ModelException)
        {
            return [];
        }
    }

    private double ClaimAt(ModelAnalysis sample) =>
        sample.Model.Values.ValueOf(
            UsesR0
                ? expectation.Claim.Substitute(
                    Expectation.R0,
                    Expr.Number(Rational.FromDouble(sample.RequireReproduction().R0.Value ?? 0))
                )
                : expectation.Claim
        );

    private bool Agree(double a, double b, double relative) =>
        Vectors.AreClose(a, b, relative)
        || Math.Abs(a - b) <= (expectation.Tolerance is { } given ? model.Values.ValueOf(given) : 0);

    /// <summary>Draws each parameter within a factor of its value, and keeps shares below 1.</summary>
    private Func<Symbol, double> Sampler(Random random, double spread)
    {
        var shares = new ParameterDomain(model).Shares;
        return symbol =>
        {
            var centre = model.ValueOf(symbol) is { } value ? (value == 0 ? 0.01 : value) : 0.3;
            var drawn = centre * Math.Pow(spread, 2 * random.NextDouble() - 1);
            return shares.Contains(symbol) && drawn > 1 ? random.NextDouble() : drawn;
        };
    }
}
