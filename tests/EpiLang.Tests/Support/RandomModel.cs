using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace EpiLang.Tests.Support;

/// <summary>
/// A random model with random names and order of statements, together with its F and V. Those are built here from what
/// the generator knows, so they owe nothing to the compiler.
/// </summary>
internal sealed class RandomModel
{
    private readonly Random random;
    private readonly List<string> statements = [];
    private readonly RandomNames names;
    private readonly List<Group> groups = [];
    private readonly DenseMatrix f;
    private readonly DenseMatrix v;

    public RandomModel(int seed, int mostGroups = 3, int mostStages = 4, bool isRational = false)
    {
        random = new Random(seed);
        names = new RandomNames(random);
        var stageCount = 0;
        for (var i = random.Next(mostGroups); i >= 0; i--)
        {
            var stages = Enumerable
                .Range(0, random.Next(1, mostStages + 1))
                .Select(_ => new Stage(Compartment(0.01), stageCount++))
                .ToList();
            groups.Add(new Group(Compartment(1), Compartment(0), stages, IsOpen: random.Next(3) > 0));
        }

        (f, v) = (new DenseMatrix(stageCount, stageCount), new DenseMatrix(stageCount, stageCount));
        groups.ForEach(AddTransitions);
        groups.ForEach(group => AddInfection(group, isRational));
        Text = string.Join("\n", statements.OrderBy(_ => random.Next()));
    }

    public string Text { get; }

    public double R0 => (f * v.Inverse()).Evd(Symmetricity.Asymmetric).EigenValues.Max(value => value.Magnitude);

    public double GrowthRate => (f - v).Evd(Symmetricity.Asymmetric).EigenValues.Max(value => value.Real);

    private string Compartment(double initial)
    {
        var name = names.Fresh();
        statements.Add($"compartment {name} = {initial}");
        return name;
    }

    private (string Name, double Value) Parameter(double low = 0.05, double high = 0.9)
    {
        var (name, value) = (names.Fresh(), Math.Round(low + (high - low) * random.NextDouble(), 3));
        statements.Add($"param {name} = {value}");
        return (name, value);
    }

    private void Move(Stage from, Stage? to, string target)
    {
        var (name, value) = Parameter();
        statements.Add(
            random.Next(2) == 0 ? $"{from.Name} -> {target} @ {name} per capita" : $"{from.Name} -> {target} @ {from.Name}*{name}"
        );
        v[from.Index, from.Index] += value;
        if (to is not null)
        {
            v[to.Index, from.Index] -= value;
        }
    }

    private void AddTransitions(Group group)
    {
        var stages = group.Stages;
        for (var i = 0; i < stages.Count; i++)
        {
            var next = i + 1 < stages.Count ? stages[i + 1] : null;
            Move(stages[i], next, next?.Name ?? group.Recovered);
            if (stages[random.Next(stages.Count)] is var other && other != stages[i] && other != next)
            {
                Move(stages[i], other, other.Name);
            }
        }

        if (random.Next(2) == 0)
        {
            statements.Add($"{group.Recovered} -> {group.Susceptible} @ {Parameter().Name} per capita");
        }

        group.Size = 1 + 0.01 * stages.Count;
        if (group.IsOpen)
        {
            var (births, deaths) = (Parameter(), Parameter(0.05, 0.3));
            statements.Add($"0 -> {group.Susceptible} @ {births.Name}");
            statements.Add($"{string.Join(", ", group.Members)} -> 0 @ {deaths.Name} per capita");
            stages.ForEach(stage => v[stage.Index, stage.Index] += deaths.Value);
            group.Size = births.Value / deaths.Value;
        }
    }

    private void AddInfection(Group group, bool isRational)
    {
        // The next group always transmits to this one, so that every group is on a cycle.
        var neighbour = groups[(groups.IndexOf(group) + 1) % groups.Count];
        var sources = groups
            .SelectMany(each => each.Stages)
            .Where(stage => stage == neighbour.Stages[^1] || random.Next(4) == 0)
            .ToList();
        var weights = sources.ConvertAll(_ => Parameter());
        var force = names.Fresh();
        statements.Add($"let {force} = {string.Join(" + ", sources.Select((stage, i) => $"{weights[i].Name}*{stage.Name}"))}");

        var s = group.Susceptible;
        var (rate, slope) = random.Next(isRational ? 3 : 5) switch
        {
            0 => ($"{force}*{s}", group.Size),
            1 => ($"{s}*{force}/({string.Join(" + ", group.Members)})", 1),
            2 => ($"{s}*{force}/(1 + {Parameter().Name}*{sources[0].Name})", group.Size),
            3 => ($"{s}*{force}*exp(-{Parameter().Name}*{sources[0].Name})", group.Size),
            _ => ($"{s}*(1 - exp(-{force}))", group.Size),
        };
        var (share, value) = group.Stages.Count > 1 && random.Next(3) == 0 ? Parameter() : ("1", 1);
        Infect(group.Stages[0], $"{share}*{rate}", value);
        if (value < 1)
        {
            Infect(group.Stages[1], $"(1 - {share})*{rate}", 1 - value);
        }

        void Infect(Stage entry, string text, double part)
        {
            statements.Add($"{s} -> {entry.Name} @ {text}");
            foreach (var (source, weight) in sources.Zip(weights))
            {
                f[entry.Index, source.Index] += part * slope * weight.Value;
            }
        }
    }

    private sealed record Stage(string Name, int Index);

    private sealed record Group(string Susceptible, string Recovered, List<Stage> Stages, bool IsOpen)
    {
        public double Size { get; set; }

        public IEnumerable<string> Members => Stages.Select(stage => stage.Name).Prepend(Susceptible).Append(Recovered);
    }
}
