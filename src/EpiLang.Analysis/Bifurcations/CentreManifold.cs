namespace EpiLang.Analysis;

/// <summary>Which way the endemic branch leaves the disease-free one at R0 = 1.</summary>
public enum BifurcationDirection
{
    /// <summary>Towards R0 above 1, and it is stable.</summary>
    Forward,

    /// <summary>Towards R0 below 1, so that the disease can persist there.</summary>
    Backward,
}

/// <summary>The bifurcation at R0 = 1, by theorem 4.1 of Castillo-Chavez and Song (2004).</summary>
/// <param name="Parameter">The parameter that is moved to bring R0 to 1; null if all new infections are scaled alike.</param>
/// <param name="At">Its value there, or the factor.</param>
/// <param name="A">The coefficient a, with the largest infected entry of the right null vector w at 1 and v·w = 1.</param>
/// <param name="B">The coefficient b.</param>
/// <param name="Direction">Backward if a and b have the same sign; null if a is zero.</param>
public sealed record TranscriticalBifurcation(Symbol? Parameter, double At, double A, double B, BifurcationDirection? Direction);

internal static class CentreManifold
{
    private static readonly Symbol Factor = Symbol.Named("<factor>");

    /// <summary>
    /// Null if zero is not a simple eigenvalue at R0 = 1, as in a closed epidemic, so that the theorem does not apply.
    /// </summary>
    public static TranscriticalBifurcation? Of(ReproductionAnalysis analysis, EquilibriumSearch search)
    {
        if (
            analysis.R0.Value is not > 0
            || search.All.Find(search.IsTheDiseaseFreeOne) is not { Freedom: 0, State: var diseaseFree }
        )
        {
            return null;
        }

        var system = search.System;
        var (parameter, at) = Threshold(analysis, system.Frozen);
        var moving = parameter ?? Factor;
        var resolver = system.Frozen.Model.Values.Resolver(except: parameter);
        var branches = Branches.At(
            system.Frozen,
            Vectors.Build(diseaseFree.Length, i => diseaseFree[i] == 0 ? 1e-40 : diseaseFree[i])
        );
        var rates = system
            .Anchored(system.Variables)
            .Select(
                (rate, i) =>
                    resolver.Rewrite(
                        branches.Rewrite(
                            parameter is null ? rate + TransmissionHomotopy.Extra(analysis, system.Variables[i], Factor) : rate
                        )
                    )
            )
            .ToList();
        double[] point = [.. system.Variables.Select(variable => diseaseFree[variable.Index()]), at];
        return Coefficients(rates, [.. system.Variables, moving], point, analysis.Infected) is var (a, b)
            ? new TranscriticalBifurcation(
                parameter,
                at,
                a,
                b,
                a == 0 ? null
                    : a * b > 0 ? BifurcationDirection.Backward
                    : BifurcationDirection.Forward
            )
            : null;
    }

    // Papers move a transmission rate: a parameter of F that changes neither V, nor the disease-free state, nor a special value.
    private static (Symbol? Parameter, double At) Threshold(ReproductionAnalysis analysis, FrozenModel frozen)
    {
        List<Expr> elsewhere =
        [
            .. analysis.Derivation!.Linear.V.Entries,
            .. analysis.Dfe.Levels.Values.Select(level => level.Formula).OfType<Expr>(),
            .. frozen.Given,
        ];
        var candidates = analysis
            .Structure.NewInfections.SelectMany(flow => flow.Rate.Factors)
            .OfType<Symbol>()
            .Distinct()
            .Where(symbol =>
                symbol.Rank == Ranks.Parameter
                && !elsewhere.Exists(formula => Sensitivity.InTermsOf(analysis.Model, formula, symbol).DependsOn(symbol))
            );
        foreach (var candidate in analysis.R0.Formula is null ? [] : candidates)
        {
            if (ThresholdSolver.Solve(analysis, candidate).Crossings is [{ Rises: true, At.Value: > 0 and var value }])
            {
                return (candidate, value);
            }
        }

        return (null, 1 / analysis.R0.Value!.Value);
    }

    private static (double A, double B)? Coefficients(
        List<Expr> rates,
        List<Symbol> unknowns,
        double[] point,
        ImmutableArray<Symbol> infected
    )
    {
        var n = rates.Count;
        var bordered = new NumericSystem(unknowns, rates).JacobianAt(point);
        var jacobian = Spectrum.Square(n, (i, j) => bordered[i, j]);
        var nearZero = 1e3 * Spectrum.Resolution(jacobian);
        if (
            jacobian.Cast<double>().Any(double.IsNaN)
            || Spectrum.Eigenvalues(jacobian).Count(value => value.Real > -nearZero) != 1
        )
        {
            return null;
        }

        var right = Spectrum.Eigenvector(jacobian, 0);
        var left = Spectrum.Eigenvector(Spectrum.Square(n, (i, j) => jacobian[j, i]), 0);
        var largest = Enumerable.Range(0, n).Where(i => infected.Contains(unknowns[i])).MaxBy(i => right[i].Magnitude);
        var w = Vectors.Build(n, i => right[i].Real / right[largest].Real);
        if (!double.IsFinite(Vectors.Largest(w)))
        {
            return null;
        }

        var overlap = Vectors.Build(n, i => left[i].Real * w[i]).Sum();

        // The derivatives of J·w, by the state along w and by the parameter, are the two sums of second derivatives.
        var alongW = rates.ConvertAll(rate =>
            Expr.Add(unknowns.Take(n).Select((x, j) => rate.Derivative(x) * Expr.Number(Rational.FromDouble(w[j]))))
        );
        var second = new NumericSystem(unknowns, alongW).JacobianAt(point);
        var termsOfA = Vectors.Build(n * n, index =>
            left[index / n].Real / overlap * second[index / n, index % n] * w[index % n]
        );
        var b = Vectors.Build(n, k => left[k].Real / overlap * second[k, n]).Sum();
        return double.IsFinite(termsOfA.Sum())
            ? (Math.Abs(termsOfA.Sum()) > 1e-8 * Vectors.Largest(termsOfA) ? termsOfA.Sum() : 0, b)
            : null;
    }
}
