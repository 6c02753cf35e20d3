namespace EpiLang.Analysis;

/// <summary>Every equilibrium of a model in which only signed compartments are negative, in numbers.</summary>
internal sealed class EquilibriumSearch
{
    // Exact elimination is not tried on more variables than this.
    private const int MostExactVariables = 40;

    // Each choice of signs is a search of its own.
    private const int MostSigned = 3;

    private readonly List<EquilibriumPoint> found = [];
    private readonly double[]? diseaseFree;

    /// <param name="model">The model, with a value for every parameter.</param>
    /// <param name="reproduction">Its next-generation analysis, if it has one.</param>
    public EquilibriumSearch(Model model, ReproductionAnalysis? reproduction)
    {
        var budget = new WorkBudget(AnalysisBudget.Operations);
        General = reproduction?.Frozen ?? new FrozenModel(model, []);
        System = new EquilibriumEquations(SpecialValues.WrittenInto(General), reproduction?.Dfe, new FunctionField(budget));
        Infected = reproduction?.Structure.Infected ?? InfectedWithoutR0(System.Frozen);
        diseaseFree = reproduction is null
            ? null
            : System.StateOf(System.Variables, System.Variables.ConvertAll(variable => reproduction.Dfe.Levels[variable].Value));
        var faces = Faces.Of(System);
        IsComplete = faces is not null && model.Signed.Count == 0;
        foreach (var face in faces ?? [System.Variables])
        {
            var exact = face.Count <= MostExactVariables ? ExactSearch.On(System, face, budget) : null;
            IsComplete &= exact is not null;
            (exact ?? Search(face, reproduction)).ForEach(Add);
            foreach (var negative in Subsets([.. model.Signed.Intersect(face).Take(MostSigned)]).Skip(1))
            {
                NumericSearch.On(System, face, Array.ConvertAll(Hint, Math.Abs), negative).ForEach(Add);
            }
        }

        AddDiseaseFree();
        All = [.. found.OrderBy(IsEndemic).ThenByDescending(point => point.State == diseaseFree).ThenByDescending(InfectedTotal)];
    }

    /// <summary>The equations with every special value written in, as the faces depend on those.</summary>
    public EquilibriumEquations System { get; }

    /// <summary>The model with no more of them written in than its R0 needs.</summary>
    public FrozenModel General { get; }

    public HashSet<Symbol> Infected { get; }

    /// <summary>The disease-free ones, and then the others from the most infected down.</summary>
    public List<EquilibriumPoint> All { get; }

    /// <summary>Whether exact elimination served on every face.</summary>
    public bool IsComplete { get; }

    private double[] Hint =>
        diseaseFree is not null && double.IsFinite(Vectors.Largest(diseaseFree))
            ? diseaseFree
            : [.. System.Frozen.Initial.Select(System.Frozen.ValueOf)];

    public bool IsEndemic(EquilibriumPoint point) => InfectedTotal(point) > 0;

    public bool IsTheDiseaseFreeOne(EquilibriumPoint point) => point.State == diseaseFree;

    // The flows may show what is infected though there is no R0. Where they do not, any state that is not empty counts as endemic.
    private static HashSet<Symbol> InfectedWithoutR0(FrozenModel frozen)
    {
        try
        {
            return InfectionStructure.Of(frozen).Infected;
        }
        catch (ModelException)
        {
            return [.. frozen.State];
        }
    }

    private static IEnumerable<List<Symbol>> Subsets(List<Symbol> all) =>
        Enumerable.Range(0, 1 << all.Count).Select(bits => all.Where((_, i) => (bits >> i & 1) == 1).ToList());

    private double InfectedTotal(EquilibriumPoint point) => Infected.Sum(compartment => point.State[compartment.Index()]);

    private List<EquilibriumPoint> Search(List<Symbol> face, ReproductionAnalysis? reproduction)
    {
        var hint = Hint;
        var points = face.Count == 0 ? [new EquilibriumPoint(new double[hint.Length])] : NumericSearch.On(System, face, hint);
        var isEndemic = reproduction is not null && face.Exists(Infected.Contains);
        return [.. points, .. isEndemic ? TransmissionHomotopy.Follow(System, face, reproduction!, hint) : []];
    }

    private void Add(EquilibriumPoint point)
    {
        if (System.IsSolvedBy(point.State) && !found.Exists(known => known.IsNear(point) || IsInContinuum(point, known)))
        {
            found.Add(point);
        }
    }

    // The faces come largest first, so the edges of a continuum arrive after it.
    private bool IsInContinuum(EquilibriumPoint point, EquilibriumPoint continuum) =>
        continuum.Freedom > 0
        && IsEndemic(point) == IsEndemic(continuum)
        && Enumerable.Range(0, point.State.Length).All(i => point.State[i] == 0 || continuum.State[i] > 0);

    // The point at which R0 is taken stands for its continuum, and is listed even if the search missed it.
    private void AddDiseaseFree()
    {
        if (diseaseFree is null || !System.IsAtRest(diseaseFree))
        {
            return;
        }

        var point = new EquilibriumPoint(diseaseFree);
        var known = found.Find(other => other.IsNear(point) || IsInContinuum(point, other));

        // Counting people back changes a law such as m*R - g*D, so the point may stand for a continuum that it is not on.
        if (known is not null || System.IsSolvedBy(diseaseFree))
        {
            found.Remove(known!);
            found.Add(point with { Freedom = known?.Freedom ?? 0 });
        }
    }
}
