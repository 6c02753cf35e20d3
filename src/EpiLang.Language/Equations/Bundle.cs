namespace EpiLang.Language;

/// <summary>
/// Terms of one equation that are one rate multiplied out: they have the same part, and each coefficient is a multiple of
/// the root's. <c>σ*E - p*σ*E</c> is one gain with the root <c>σ</c>, not a gain and a loss.
/// </summary>
/// <param name="Owner">The compartment whose equation has the terms.</param>
/// <param name="Part">The factors that depend on the state.</param>
/// <param name="Root">The simplest coefficient, without its number.</param>
/// <param name="IsGain">Whether the root's term is added.</param>
/// <param name="Size">The sum of the coefficients, negated for a loss.</param>
internal sealed record Bundle(Symbol Owner, Expr Part, Expr Root, bool IsGain, Expr Size)
{
    public Expr Rate => Size * Part;

    public static List<Bundle> Gather(Symbol owner, IEnumerable<SplitTerm> terms)
    {
        var bundles = new List<Bundle>();
        foreach (var samePart in terms.GroupBy(term => term.Part))
        {
            // A number on its own has no factors by which to tell a gain from a smaller loss, so the two are netted.
            var rest = Expansion.Split(samePart.Total(), int.MaxValue).OrderBy(term => term.Key.Size).ThenBy(Degree).ToList();
            while (rest.Count > 0)
            {
                var root = rest.Find(term => !rest.Exists(other => other != term && Covers(other, term))) ?? rest[0];
                var members = rest.FindAll(term => term == root || Covers(root, term));
                rest.RemoveAll(members.Contains);
                var isGain = root.Number.Sign > 0;
                bundles.Add(new Bundle(owner, samePart.Key, root.Key, isGain, isGain ? members.Total() : -members.Total()));
            }
        }

        return bundles;
    }

    private static int Degree(SplitTerm term) => term.Key.Factors.Length;

    // Every coefficient is a multiple of 1, but only 0.2 - 0.2*p, with equal numbers, looks like one written rate.
    private static bool Covers(SplitTerm root, SplitTerm term) =>
        root.Key == Expr.One ? root.Number == -term.Number : term.Key.IsMultipleOf(root.Key);
}
