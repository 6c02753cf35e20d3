namespace EpiLang.Analysis;

/// <summary>
/// The next-generation method in numbers, with the checks of its assumptions (van den Driessche and Watmough, 2002).
/// </summary>
internal sealed class NumericGeneration
{
    private readonly double[,] k;

    /// <exception cref="ModelException">An assumption does not hold.</exception>
    public NumericGeneration(Linearisation linear)
    {
        var all = Enumerable.Range(0, linear.Infected.Length).ToList();
        var transmitters = all.FindAll(j => all.Exists(i => !linear.F[i, j].IsZero));
        var leadsTo = Digraph.FromEdges(all.Count, (to, from) => !linear.V[to, from].IsZero);
        Active = [.. leadsTo.ReachableFrom(transmitters).Order()];
        Entries = Active.FindAll(i => all.Exists(j => !linear.F[i, j].IsZero));

        var (f, v) = (Spectrum.Principal(linear.NumericF, Active), Spectrum.Principal(linear.NumericV, Active));
        CheckSigns(f, v, [.. Active.Select(i => linear.Infected[i])]);
        CheckAllLeave(v, [.. Active.Select(i => linear.Infected[i])]);
        k =
            Entries.Count == 0
                ? new double[0, 0]
                : Spectrum.Principal(Spectrum.DivideRight(f, v), Entries.ConvertAll(Active.IndexOf));
        R0 = Spectrum.Radius(k);
        GrowthRate = Spectrum.Abscissa(Spectrum.Square(Active.Count, (i, j) => f[i, j] - v[i, j]));
    }

    /// <summary>The infected compartments that transmit or lead to one that does, by position. Dead ends do not matter.</summary>
    public List<int> Active { get; }

    /// <summary>Those of them that new infections enter.</summary>
    public List<int> Entries { get; }

    public double R0 { get; }

    /// <summary>The largest real part of an eigenvalue of F - V.</summary>
    public double GrowthRate { get; }

    /// <summary>A block of F·V⁻¹, by positions among the <see cref="Entries"/>.</summary>
    public double[,] Block(int[] positions) => Spectrum.Principal(k, positions);

    private static void CheckSigns(double[,] f, double[,] v, List<Symbol> names)
    {
        var resolution = Spectrum.Resolution(v);
        for (var i = 0; i < names.Count; i++)
        {
            for (var j = 0; j < names.Count; j++)
            {
                if (f[i, j] < -1e-3 * resolution)
                {
                    throw AnalysisErrors.NegativeInfections(names[i], names[j], f[i, j]);
                }

                if (i != j && v[i, j] > 1e-3 * resolution)
                {
                    throw AnalysisErrors.NegativeTransition(names[i], names[j]);
                }
            }
        }
    }

    private static void CheckAllLeave(double[,] v, List<Symbol> names)
    {
        foreach (var block in Spectrum.Pattern(v).StrongComponents())
        {
            var decay = Spectrum.Square(block.Length, (i, j) => -v[block[i], block[j]]);
            if (Spectrum.Abscissa(decay) >= -Spectrum.Resolution(decay))
            {
                throw AnalysisErrors.NeverLeaves([.. block.Select(i => names[i])]);
            }
        }
    }
}
