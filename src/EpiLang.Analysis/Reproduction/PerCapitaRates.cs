namespace EpiLang.Analysis;

/// <summary>
/// The next-generation method in numbers, at any state and for any size. F and V are the rates per infected individual there,
/// so that F·x and V·x are the flows themselves; where nobody is infected they are the usual derivatives. F is never formed,
/// as mixing would make it dense. An instance serves one thread at a time.
/// </summary>
internal sealed class PerCapitaRates
{
    /// <summary>An empty compartment is given this size, so that a rate per individual is defined.</summary>
    public const double Trace = 1e-40;

    private readonly List<Symbol> active;
    private readonly Dictionary<Symbol, int> positions;
    private readonly int[] infectedIndices;
    private readonly List<FrozenFlow> infections;
    private readonly List<FrozenFlow> exits;
    private readonly List<FrozenFlow> inflows;
    private readonly HashSet<FrozenFlow> isNew;
    private readonly HashSet<Expr> liveParts;
    private readonly int dimension;
    private readonly ModelEvaluator infectionRates;
    private readonly ModelEvaluator transitionRates;

    public PerCapitaRates(Model model, InfectionStructure structure)
    {
        var (flows, infected, newInfections) = (structure.Network.Flows, structure.Infected, structure.NewInfections);
        (isNew, dimension) = ([.. newInfections], model.State.Length);
        infectedIndices = [.. infected.Select(Ranks.Index)];
        var live = new LiveRates(infected);
        liveParts = live.PartsOf(newInfections.Select(flow => flow.Rate));
        active = ThoseThatLeadToTransmission(model, flows, live);
        positions = Enumerable.Range(0, active.Count).ToDictionary(i => active[i]);
        infections = newInfections.FindAll(flow => positions.ContainsKey(flow.Target!));
        exits = [.. flows.Where(flow => flow.Source is not null && positions.ContainsKey(flow.Source))];
        inflows =
        [
            .. flows
                .Where(flow => flow.Target is not null && positions.ContainsKey(flow.Target))
                .Where(flow => !isNew.Contains(flow) && !infected.Contains(flow.Source!)),
        ];

        liveParts.UnionWith(live.PartsOf(inflows.Select(flow => flow.Rate)));
        infectionRates = new ModelEvaluator(model, infections.ConvertAll(flow => flow.Rate), []);
        transitionRates = new ModelEvaluator(model, [.. inflows.Concat(exits).Select(flow => flow.Rate)], []);
    }

    /// <summary>F and V at one moment.</summary>
    /// <exception cref="ModelException">A rate is negative or undefined there.</exception>
    public GenerationMatrices At(double t, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters, double trace = Trace)
    {
        var present = state.ToArray();
        Array.ForEach(infectedIndices, index => present[index] = Math.Max(present[index], trace));
        var x = Vectors.Build(active.Count, i => present[active[i].Index()]);
        var rates = infectionRates.Evaluate(t, present, parameters);
        var tape = infectionRates.Linearise(liveParts);
        var scales = Scales(infections, rates, tape.Times(AsState(x)));
        var targets = infections.ConvertAll(flow => positions[flow.Target!]);
        return new GenerationMatrices(active, TimesF, Transitions(transitionRates.Evaluate(t, present, parameters), x));

        double[] TimesF(double[] vector)
        {
            var (slopes, product) = (tape.Times(AsState(vector)), new double[vector.Length]);
            for (var i = 0; i < slopes.Length; i++)
            {
                product[targets[i]] += scales[i] * slopes[i];
            }

            return product;
        }
    }

    // The factors that turn derivatives into rates per individual. They are 1 for a rate in proportion to the infected.
    private static double[] Scales(List<FrozenFlow> flows, double[] rates, double[] slopes) => Vectors.Build(flows.Count, i =>
        {
            Check(flows[i], rates[i] + slopes[i]);
            return rates[i] == 0 || slopes[i] == 0 && rates[i] < 1e-25 ? 1 : rates[i] / slopes[i];
        });

    private static void Check(FrozenFlow flow, double rate)
    {
        if (!double.IsFinite(rate))
        {
            throw AnalysisErrors.NotSmooth(flow.Written);
        }
    }

    private double[] AsState(double[] vector)
    {
        var state = new double[dimension];
        for (var i = 0; i < vector.Length; i++)
        {
            state[active[i].Index()] = vector[i];
        }

        return state;
    }

    private List<Dictionary<int, double>> Transitions(double[] rates, double[] x)
    {
        var rows = active.ConvertAll(_ => new Dictionary<int, double>());
        void Add(int row, int column, double entry) => rows[row][column] = rows[row].GetValueOrDefault(column) + entry;

        for (var i = 0; i < exits.Count; i++)
        {
            var source = positions[exits[i].Source!];
            var perIndividual = rates[inflows.Count + i] / x[source];
            Check(exits[i], perIndividual);
            Add(source, source, perIndividual);
            if (exits[i].Target is { } target && positions.TryGetValue(target, out var row) && !isNew.Contains(exits[i]))
            {
                Add(row, source, -perIndividual);
            }
        }

        if (inflows.Count > 0)
        {
            var tape = transitionRates.Linearise(liveParts);
            var columns = active.ToDictionary(Ranks.Index, compartment => positions[compartment]);
            var (scales, gradients) = (Scales(inflows, rates, tape.Times(AsState(x))), tape.SparseRows(columns.ContainsKey));
            for (var i = 0; i < inflows.Count; i++)
            {
                gradients[i]
                    .ToList()
                    .ForEach(entry => Add(positions[inflows[i].Target!], columns[entry.Key], -scales[i] * entry.Value));
            }
        }

        return rows;
    }

    // Dead ends have no effect on the result, and one that nobody leaves would make V singular.
    private List<Symbol> ThoseThatLeadToTransmission(Model model, IReadOnlyList<FrozenFlow> flows, LiveRates live)
    {
        var into = flows.Where(flow => !isNew.Contains(flow)).ToLookup(flow => flow.Target);
        var causes = new CompartmentGraph(model.State, target =>
            live.Infected.Contains(target) ? into[target].SelectMany(CausesOf) : []
        );
        return [.. model.State.Where(causes.ReachableFrom(live.DriversIn(liveParts)).Contains)];

        IEnumerable<Symbol> CausesOf(FrozenFlow flow) =>
            live.Infected.Contains(flow.Source!) ? [flow.Source!] : live.DriversIn(live.PartsOf([flow.Rate]));
    }
}
