namespace EpiLang.Language;

/// <summary>What one rate does to one compartment: <c>σ*E - p*σ*E</c> is one gain, and not a gain and a loss.</summary>
/// <param name="Owner">The compartment.</param>
/// <param name="Part">The factors that depend on the state.</param>
/// <param name="Root">The simplest key, of which the others are multiples.</param>
/// <param name="IsGain">Whether the compartment gains.</param>
/// <param name="Size">The sum of the coefficients, negated for a loss.</param>
internal sealed record NetChange(Symbol Owner, Expr Part, Expr Root, bool IsGain, Expr Size)
{
    public Expr Rate => Size * Part;

    /// <summary>Sorts terms with one part into rates, and gives for each rate the change of every compartment.</summary>
    /// <param name="terms">The terms, from all equations.</param>
    /// <param name="signOf">The sign of a coefficient at the model's values.</param>
    public static List<List<NetChange>> ByRate(List<EquationTerm> terms, Func<Expr, int> signOf)
    {
        // A number has no name to tell its rate by, but one that comes again with the other sign is a rate of its own.
        var isPaired = terms.ConvertAll(term =>
            term.Key == Expr.One && terms.Exists(other => other.Owner != term.Owner && other.IsOppositeOf(term))
        );

        // The keys 1 and p are one rate in 1 - p, but two where an equation adds them up.
        bool AreAddedUp(EquationTerm share, EquationTerm whole) =>
            whole.Key == Expr.One
            && terms.Exists(one =>
                one.Key == share.Key
                && terms.Exists(other => other.Key == whole.Key && other.Owner == one.Owner && other.IsGain == one.IsGain)
            );
        bool AreOneRate(int i, int j) =>
            terms[i].Key != terms[j].Key ? terms[i].IsShareOf(terms[j]) && !AreAddedUp(terms[i], terms[j])
            : isPaired[i] || isPaired[j] ? terms[i].Number.Abs() == terms[j].Number.Abs()
            : true;

        return Digraph
            .FromEdges(terms.Count, AreOneRate)
            .Undirected()
            .StrongComponents()
            .ConvertAll(rate =>
                rate.Select(i => terms[i])
                    .GroupBy(term => term.Owner)
                    .Select(same => Of([.. same], signOf))
                    .Where(change => !change.Size.IsZero)
                    .ToList()
            );
    }

    // A share of exactly 1 leaves 1 - p at zero, and then the simplest term tells the direction.
    private static NetChange Of(List<EquationTerm> terms, Func<Expr, int> signOf)
    {
        var root = EquationTerm.Simplest(terms);
        var total = terms.Select(term => term.Split).Total();
        var isGain = signOf(total) is not 0 and var sign ? sign > 0 : root.IsGain;
        return new NetChange(root.Owner, root.Part, root.Key, isGain, isGain ? total : -total);
    }
}
