namespace EpiLang.Analysis;

/// <summary>What findings and reports call an equilibrium and its stability.</summary>
internal static class EquilibriumWords
{
    /// <summary>Its name, with a number if the list has several of its kind.</summary>
    public static Remark Name(Equilibrium equilibrium, IEnumerable<Equilibrium> all)
    {
        var alike = all.Where(other => other.IsEndemic == equilibrium.IsEndemic).ToList();
        var number = alike.IndexOf(equilibrium) + 1;
        return (equilibrium.IsEndemic, alike.Count) switch
        {
            (true, 1) => new Remark($"The endemic equilibrium"),
            (true, _) => new Remark($"Endemic equilibrium {number}"),
            (false, 1) => new Remark($"The disease-free equilibrium"),
            (false, _) => new Remark($"Disease-free equilibrium {number}"),
        };
    }

    public static Remark Nature(Equilibrium equilibrium) =>
        equilibrium.Stability switch
        {
            null => new Remark($"of unknown stability, as a rate has no derivative there"),
            { Type: EquilibriumType.NonHyperbolic } => new Remark($"not hyperbolic: its eigenvalues do not show it to be stable"),
            { IsStable: true } when equilibrium.Freedom > 0 => new Remark($"one of a continuum, and stable"),
            _ when equilibrium.Freedom > 0 => new Remark($"one of a continuum, and unstable"),
            { Type: EquilibriumType.Saddle, Eigenpairs: [{ Value.Imaginary: not 0 }, ..] } => new Remark(
                $"a saddle from which oscillations grow, and so unstable"
            ),
            { Type: EquilibriumType.Saddle } => new Remark($"a saddle, and so unstable"),
            { Type: EquilibriumType.Spiral, IsStable: true } => new Remark($"a stable spiral"),
            { Type: EquilibriumType.Spiral } => new Remark($"an unstable spiral"),
            { IsStable: true } => new Remark($"a stable node"),
            _ => new Remark($"an unstable node"),
        };
}
