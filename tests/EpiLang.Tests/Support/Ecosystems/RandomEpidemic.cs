namespace EpiLang.Tests.Support;

/// <summary>
/// A random model of the kind that papers have, with random names, and its R0 by the conventions of docs/r0.md. The
/// numbers come from what the generator knows, so they owe nothing to the compiler.
/// </summary>
internal sealed class RandomEpidemic
{
    private const int FewestCompartments = 3;
    private const int MostCompartments = 12;

    private readonly Draft draft;
    private readonly Dictionary<Grouping, int> orderSeeds;

    public RandomEpidemic(int seed)
    {
        var random = new Random(seed);
        do
        {
            draft = Ecosystem.Draw(random);
        } while (!IsUsable(draft));

        Flows = Shuffled(draft.Statements, random);

        // Drawn here, so that a text does not depend on which others were asked for.
        orderSeeds = Enum.GetValues<Grouping>().ToDictionary(grouping => grouping, _ => random.Next());
    }

    /// <summary>The model written with flows.</summary>
    public string Flows { get; }

    public IReadOnlySet<Feature> Features => draft.Features;

    public double R0 => draft.Linearisation.R0;

    public double GrowthRate => draft.Linearisation.GrowthRate;

    /// <summary>The level of every compartment at the disease-free state, by name.</summary>
    public IReadOnlyDictionary<string, double> DiseaseFreeLevels => draft.Levels;

    /// <summary>The same model written with equations only, in an order of its own.</summary>
    public string Equations(Grouping grouping)
    {
        var statements = AsEquations.Text(Flows, grouping).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return Shuffled(statements, new Random(orderSeeds[grouping]));
    }

    private static bool IsUsable(Draft draft) =>
        draft.Levels.Count is >= FewestCompartments and <= MostCompartments && draft.Linearisation.IsWellDefined();

    private static string Shuffled(IEnumerable<string> statements, Random random) =>
        string.Join("\n", statements.OrderBy(_ => random.Next()));
}
