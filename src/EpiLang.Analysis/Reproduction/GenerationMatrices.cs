namespace EpiLang.Analysis;

/// <summary>F, by its products with vectors, and V, by its non-zero entries.</summary>
/// <param name="names">The compartment of each row.</param>
/// <param name="timesF">Multiplies a vector by F.</param>
/// <param name="v">The rows of V.</param>
internal sealed class GenerationMatrices(List<Symbol> names, Func<double[], double[]> timesF, List<Dictionary<int, double>> v)
{
    public List<Symbol> Names => names;

    /// <summary>The spectral radius of F·V⁻¹; NaN if the iteration does not find it.</summary>
    /// <exception cref="ModelException">V is not a non-singular M-matrix.</exception>
    public double Radius()
    {
        var factors = new SparseLu(v.ConvertAll(row => new Dictionary<int, double>(row)));
        if (factors.BadPivot is { } stuck)
        {
            throw AnalysisErrors.NeverLeaves([names[stuck]]);
        }

        // Anything this small is what the trace leaves of a rate such as I^2.
        var start = timesF(factors.Solve(Ones()));
        return Vectors.Largest(start) < 1e-15 ? 0 : Arnoldi.Rightmost(vector => timesF(factors.Solve(vector)), start);
    }

    /// <summary>The largest real part of an eigenvalue of F - V; NaN if the iteration does not find it.</summary>
    public double GrowthRate() => names.Count == 0 ? double.NaN : Arnoldi.Rightmost(TimesDifference, Ones());

    /// <summary>F times a vector of ones: the new infections in each compartment if each held one case.</summary>
    public double[] RowSums() => timesF(Ones());

    /// <exception cref="ModelException">A rate is negative.</exception>
    public void CheckSigns()
    {
        var sums = RowSums();
        for (var i = 0; i < sums.Length; i++)
        {
            if (sums[i] < 0)
            {
                throw AnalysisErrors.NegativeInfections(names[i], Symbol.Named("case"), sums[i]);
            }

            if (v[i].FirstOrDefault(entry => entry.Key != i && entry.Value > 0) is { Value: > 0 } wrong)
            {
                throw AnalysisErrors.NegativeTransition(names[i], names[wrong.Key]);
            }
        }
    }

    private double[] Ones() => Vectors.Build(names.Count, _ => 1);

    private double[] TimesDifference(double[] vector)
    {
        var product = timesF(vector);
        for (var i = 0; i < product.Length; i++)
        {
            foreach (var (column, entry) in v[i])
            {
                product[i] -= entry * vector[column];
            }
        }

        return product;
    }
}
