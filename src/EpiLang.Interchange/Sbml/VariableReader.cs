namespace EpiLang.Interchange;

/// <summary>Gives each id of a file its symbol, and reads the values and rules of those that are not reactions.</summary>
internal sealed class VariableReader
{
    private readonly SbmlDocument document;
    private readonly Dictionary<string, XElement> elements = [];
    private readonly Dictionary<string, Symbol> symbols;
    private readonly Dictionary<string, XElement> starts;
    private readonly Dictionary<string, XElement> rules;
    private readonly Dictionary<string, XElement> rates;
    private readonly HashSet<string> eventTargets;

    public VariableReader(SbmlDocument document, NamePool names, Expr time)
    {
        this.document = document;
        var model = document.Model;
        var reactions = model.Items("listOfReactions").ToList();
        var stoichiometries = reactions.SelectMany(Participants).Where(reference => reference.Text("id") is not null);
        string[] lists = ["listOfSpecies", "listOfParameters", "listOfCompartments"];
        foreach (var element in lists.SelectMany(model.Items).Concat(stoichiometries).Concat(reactions))
        {
            Register(element);
        }

        var wanted = names.Share(elements.Keys, id => EpiNames.Wanted(elements[id], id));
        symbols = wanted.ToDictionary(pair => pair.Key, pair => Symbol.Named(pair.Value));
        NonFinite = new NonFinite(names);
        Functions = new FunctionTable(document, names, time, NonFinite);

        var allRules = model.Items("listOfRules").ToLookup(rule => rule.Name.LocalName == "rateRule");
        starts = ByTarget(model.Items("listOfInitialAssignments"), "symbol");
        (rules, rates) = (ByTarget(allRules[false], "variable"), ByTarget(allRules[true], "variable"));
        eventTargets = [.. model.Items("listOfEvents").SelectMany(each => AssignmentsOf(each).Keys)];
        if (
            rules.Keys.FirstOrDefault(id => rates.ContainsKey(id) || starts.ContainsKey(id) || eventTargets.Contains(id)) is
            { } id
        )
        {
            throw document.Invalid(rules[id].Parent!.Parent!, $"`{id}` has an assignment rule, and is set elsewhere too");
        }
    }

    public NonFinite NonFinite { get; }

    public FunctionTable Functions { get; }

    public MathReader Math => Functions.Math;

    public static IEnumerable<XElement> Participants(XElement reaction) =>
        reaction.Items("listOfReactants").Concat(reaction.Items("listOfProducts"));

    public Dictionary<string, XElement> AssignmentsOf(XElement sbmlEvent) =>
        ByTarget(sbmlEvent.Items("listOfEventAssignments"), "variable");

    /// <summary>The element that an attribute refers to.</summary>
    public XElement Find(XElement element, string attribute, string? kind = null)
    {
        var id = document.Required(element, attribute);
        return elements.TryGetValue(id, out var found) && (kind is null || found.Name.LocalName == kind)
            ? found
            : throw document.Invalid(element, $"there is no {kind ?? "variable"} `{id}`");
    }

    public Symbol SymbolOf(XElement element) => symbols[element.Text("id")!];

    public Symbol SymbolOf(string id) => symbols[id];

    public bool HasRule(XElement element) => rules.ContainsKey(element.Text("id")!) || rates.ContainsKey(element.Text("id")!);

    public bool CanChange(XElement element) => HasRule(element) || eventTargets.Contains(element.Text("id")!);

    public bool IsAssigned(XElement element) => CanChange(element) || starts.ContainsKey(element.Text("id")!);

    /// <summary>What an id means in a formula. A fixed volume of 1 or a fixed stoichiometry is just its number.</summary>
    public Expr? Meaning(string id) =>
        elements.TryGetValue(id, out var element)
            ? IsMereNumber(element)
                ? ValueOf(element)
                : symbols[id]
            : null;

    public Expr Read(XElement formula) => Math.Read(formula, Meaning);

    /// <summary>The variable of an element, with the value that its attributes give unless a formula overrides that.</summary>
    public Variable Read(XElement element, Expr? value)
    {
        var id = element.Text("id")!;
        var isAlias = element.Child("annotation")?.Child("initialValue") is not null && !CanChange(element);
        return new Variable(symbols[id], element)
        {
            Description = EpiNames.DescriptionOf(element),
            Start = starts.TryGetValue(id, out var start) ? Read(start) : value,
            Rule = rules.TryGetValue(id, out var rule) ? Read(rule) : null,
            Rate = rates.TryGetValue(id, out var rate) ? Read(rate) : null,
            Range = element.Own("range").Select(range => Ends(range, "low", "high")).FirstOrDefault(),
            Need =
                isAlias && start is not null ? Need.Alias
                : IsMereNumber(element) ? Need.IfUsedOrAsked
                : Need.Always,
        };
    }

    /// <summary>The parameters, volumes and stoichiometries.</summary>
    public IEnumerable<Variable> ReadQuantities() =>
        elements
            .Values.Where(element => element.Name.LocalName is not ("species" or "reaction"))
            .Select(element => Read(element, ValueOf(element)));

    /// <summary>How many of a species take part in a reaction.</summary>
    public Expr Stoichiometry(XElement reference) =>
        reference.Child("stoichiometryMath").Formula() is { } formula ? Read(formula)
        : reference.Text("id") is { } id ? Meaning(id)!
        : ValueOf(reference)!;

    private (Expr, Expr)? Ends(XElement range, string low, string high) =>
        Math.Attribute(range, low) is Constant from && Math.Attribute(range, high) is Constant to ? (from, to) : null;

    private Expr? ValueOf(XElement element) =>
        element.Name.LocalName switch
        {
            "compartment" => Math.Attribute(element, "size") ?? Expr.One,
            "speciesReference" => Math.Attribute(element, "stoichiometry") ?? Expr.One,
            _ => Math.Attribute(element, "value"),
        };

    private bool IsMereNumber(XElement element) =>
        !IsAssigned(element)
        && element.Name.LocalName switch
        {
            "compartment" => ValueOf(element) == Expr.One,
            "speciesReference" => true,
            _ => false,
        };

    private void Register(XElement element)
    {
        var id = document.Required(element, "id");
        if (!EpiNames.IsId(id) || !elements.TryAdd(id, element))
        {
            throw document.Invalid(element, $"the id `{id}` is malformed, or is used twice");
        }
    }

    private Dictionary<string, XElement> ByTarget(IEnumerable<XElement> assignments, string attribute)
    {
        var formulas = new Dictionary<string, XElement>();
        foreach (var assignment in assignments)
        {
            var target = Find(assignment, attribute);
            if (target.Name.LocalName == "reaction")
            {
                throw document.Invalid(assignment, "a reaction cannot be given a value");
            }

            if (assignment.Formula() is { } formula && !formulas.TryAdd(target.Text("id")!, formula))
            {
                throw document.Invalid(assignment, $"`{target.Text("id")}` is given a value twice");
            }
        }

        return formulas;
    }
}
