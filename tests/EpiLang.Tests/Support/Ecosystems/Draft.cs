namespace EpiLang.Tests.Support;

/// <summary>A model while it is drawn: its statements, its features and what is known of it with nobody infected.</summary>
internal sealed class Draft(Random random)
{
    private readonly RandomNames names = new(random);

    public List<string> Statements { get; } = [];

    public SortedSet<Feature> Features { get; } = [];

    /// <summary>The disease-free level of each compartment.</summary>
    public Dictionary<string, double> Levels { get; } = [];

    public Linearisation Linearisation { get; } = new();

    public bool Chance(double probability) => random.NextDouble() < probability;

    public T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>Whether the model gets a feature, which is then on record.</summary>
    public bool Draws(Feature feature, double probability)
    {
        var isDrawn = Chance(probability);
        if (isDrawn)
        {
            Features.Add(feature);
        }

        return isDrawn;
    }

    public Feature DrawOneOf(params Feature[] choices)
    {
        var feature = Pick(choices);
        Features.Add(feature);
        return feature;
    }

    /// <summary>A value with two significant digits, between the bounds but for that rounding.</summary>
    public decimal Between(decimal low, decimal high)
    {
        var value = low + (high - low) * random.Next(1001) / 1000;
        var leadingPlace = (int)Math.Floor(Math.Log10((double)value));
        return Math.Round(value, Math.Max(0, 1 - leadingPlace));
    }

    public Amount Parameter(decimal value)
    {
        var parameter = Undeclared(value);
        Statements.Add($"param {parameter} = {Amount.Number(value)}");
        return parameter;
    }

    public Amount Parameter(decimal low, decimal high) => Parameter(Between(low, high));

    /// <summary>The rate of a process that a paper might switch off.</summary>
    public Amount RateOrZero(decimal low, decimal high) => Draws(Feature.RateOfZero, 0.15) ? Parameter(0) : Parameter(low, high);

    public Amount Share() =>
        Draws(Feature.ShareOfZero, 0.2) ? Parameter(0)
        : Draws(Feature.ShareOfOne, 0.25) ? Parameter(1)
        : Parameter(0.05m, 0.95m);

    /// <summary>The shares p, q and 1 - p - q.</summary>
    public Amount[] ThreeShares()
    {
        var p = Share();
        var room = 1 - p.Value;
        var takesAll = room == 0 || Draws(Feature.SharesThatLeaveNothing, 0.4);
        var q = takesAll ? Parameter(room) : Parameter(0.1m * room, 0.9m * room);
        return [p, q, Amount.One - p - q];
    }

    /// <summary>A name for something whose statement can only be written later.</summary>
    public Amount Undeclared(decimal value) => new(names.Fresh(), value);

    public Amount Let(Amount definition)
    {
        var name = Undeclared(definition.Value);
        DeclareLet(name, definition);
        return name;
    }

    public void DeclareLet(Amount name, Amount definition) => Statements.Add($"let {name} = {definition}");

    public Amount Compartment(decimal level, decimal initial)
    {
        var compartment = Undeclared(level);
        DeclareCompartment(compartment, Amount.Number(initial));
        return compartment;
    }

    public void DeclareCompartment(Amount compartment, Amount initial)
    {
        Statements.Add($"compartment {compartment} = {initial}");
        Levels[compartment.Text] = (double)compartment.Value;
    }

    /// <summary>Writes a flow from the outside. What it adds to F or V is for the caller to enter.</summary>
    public void Inflow(Amount target, Amount rate) => Statements.Add($"0 -> {target} @ {rate}");

    /// <summary>Writes a flow at a rate for each individual, and leaves F and V to the caller. Null is the outside.</summary>
    public void Flow(Amount source, Amount? target, Amount perCapita)
    {
        var rate = Chance(0.3) ? $"{perCapita} per capita" : (perCapita * source).Text;
        Statements.Add($"{source} -> {target?.Text ?? "0"} @ {rate}");
    }

    /// <summary>A flow that is no new infection, so that it belongs in V.</summary>
    public void Move(Amount source, Amount? target, Amount perCapita)
    {
        Flow(source, target, perCapita);
        Linearisation.AddTransition(source, source, -perCapita.Value);
        if (target is not null)
        {
            Linearisation.AddTransition(source, target, perCapita.Value);
        }
    }
}
