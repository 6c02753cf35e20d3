namespace EpiLang.Interchange;

/// <summary>Writes a model as SBML Level 3 Version 2. Compartments are species in amounts, in one volume of size 1.</summary>
internal sealed class SbmlWriter
{
    private readonly PlainModel plain;
    private readonly Model model;
    private readonly NamePool pool = new([]);
    private readonly Dictionary<Symbol, string> ids;
    private readonly string volume;
    private readonly MathWriter math;
    private readonly double start;

    public SbmlWriter(PlainModel plain)
    {
        (this.plain, model) = (plain, plain.Model);
        model.RequireValues([model.StartTime]);
        ids = PlainModel.Names(pool, plain.Symbols);
        (volume, start) = (pool.Fresh("population"), model.Values.ValueOf(model.StartTime));
        math = new MathWriter(ids, Expr.Number(Rational.FromDouble(start)));
    }

    /// <summary>What the reaction of a flow without a name is called.</summary>
    public static string Unlabelled(Symbol? source, Symbol? target) =>
        $"{source?.Name ?? "outside"}_to_{target?.Name ?? "outside"}";

    public XElement Write()
    {
        var changing = plain.Events.SelectMany(each => each.Assignments).Select(setting => setting.Target).ToHashSet();
        var canCoincide = CanEventsCoincide();
        var element = Tag(
            "model",
            Attributes(("id", pool.Fresh(NamePool.Ascii(model.Name))), ("name", Legal(model.Name))),
            Notes(model.Description),
            Annotation(Overrides()),
            List("listOfCompartments", [Tag("compartment", Attributes(("id", volume), ("size", 1), ("constant", true)))]),
            List("listOfSpecies", model.Compartments.Select(Species)),
            List(
                "listOfParameters",
                [
                    .. model.Parameters.Select(each => Parameter(each, isConstant: !changing.Contains(each.Symbol))),
                    .. model.Inputs.Select(input => Quantity(input.Symbol, input.Description)),
                    .. model.Lets.Select(let => Quantity(let.Symbol, let.Description)),
                ]
            ),
            List("listOfInitialAssignments", InitialAssignments()),
            List("listOfRules", Rules()),
            List("listOfReactions", plain.Flows.Select(Reaction)),
            List("listOfEvents", plain.Events.Select((each, i) => Event(each, i, canCoincide)))
        );
        return Tag("sbml", Attributes(("level", 3), ("version", 2)), element);
    }

    private static XElement Tag(string name, params object?[] content) => new(SbmlNames.Level3 + name, content);

    private static XElement Own(string name, params object?[] content) => new(SbmlNames.Own + name, content);

    private static IEnumerable<XAttribute> Attributes(params (string Name, object? Value)[] all) =>
        all.Where(each => each.Value is not null).Select(each => new XAttribute(each.Name, each.Value!));

    private static XElement? List(string name, IEnumerable<XElement> items) =>
        items.ToList() is [_, ..] all ? Tag(name, all) : null;

    // SBML allows one element of a namespace at the top of an annotation.
    private static XElement? Annotation(IEnumerable<XElement?> items) =>
        items.OfType<XElement>().ToList() is [_, ..] all ? Tag("annotation", Own("epilang", all)) : null;

    private static XElement? Notes(string? text) =>
        text is null ? null : Tag("notes", new XElement(SbmlNames.Xhtml + "p", Legal(text)));

    private static string Legal(string text) =>
        string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || System.Xml.XmlConvert.IsXmlChar((char)rune.Value)));

    private static bool IsDecimal(Expr? value) =>
        value is null || (value is Constant number && number.Value.DecimalPlaces() is not null);

    // A balanced tree keeps a long series shallow.
    private static Expr Pieces(Series series, int first, int last)
    {
        Expr Exact(double value) => Expr.Number(Rational.FromDouble(value));

        if (first < last)
        {
            var middle = (first + last + 1) / 2;
            var isBefore = Expr.Apply(Function.Less, Model.Time, Exact(series.Times[middle]));
            return Expr.Apply(Function.If, isBefore, Pieces(series, first, middle - 1), Pieces(series, middle, last));
        }

        var value = Exact(series.Values[Math.Max(first, 0)]);
        if (series.IsStepwise || first < 0 || first == series.Times.Length - 1)
        {
            return value;
        }

        var (from, to) = (Exact(series.Times[first]), Exact(series.Times[first + 1]));
        return value + (Exact(series.Values[first + 1]) - value) / (to - from) * (Model.Time - from);
    }

    private IEnumerable<XAttribute> Identity(Symbol symbol) => Attributes(("id", ids[symbol]), ("name", Legal(symbol.Name)));

    private string? NumberOf(Expr? value) =>
        value is not null && model.ValueOf(value) is { } number ? MathWriter.Decimal(number) : null;

    private IEnumerable<XElement?> Overrides() =>
        [
            NumberOf(model.TimeSpan?.High) is { } end
                ? Own("time", Attributes(("start", MathWriter.Decimal(start)), ("end", end)))
                : null,
            .. model.Structure.StatedInfected?.Compartments.Select(each => Own("infected", Attributes(("species", ids[each]))))
                ?? [],
            .. model.Structure.StatedDfe.Select(level =>
                Own("dfe", Attributes(("species", ids[level.Target])), math.Value(level.Value))
            ),
        ];

    private XElement Species(Compartment compartment) =>
        Tag(
            "species",
            Identity(compartment.Symbol),
            Attributes(
                ("compartment", volume),
                ("initialAmount", NumberOf(compartment.Initial)),
                ("hasOnlySubstanceUnits", true)
            ),
            Attributes(("boundaryCondition", false), ("constant", false)),
            Notes(compartment.Description)
        );

    private XElement Parameter(Parameter parameter, bool isConstant) =>
        Tag(
            "parameter",
            Identity(parameter.Symbol),
            Attributes(("value", NumberOf(parameter.Value)), ("constant", isConstant)),
            Notes(parameter.Description),
            Annotation([
                parameter.Range is { } range
                    ? Own("range", Attributes(("low", NumberOf(range.Low)), ("high", NumberOf(range.High))))
                    : null,
            ])
        );

    private XElement Quantity(Symbol symbol, string? description) =>
        Tag("parameter", Identity(symbol), Attributes(("constant", false)), Notes(description));

    private XElement Assignment(string kind, string attribute, Symbol target, Expr value) =>
        Tag(kind, Attributes((attribute, ids[target])), math.Value(value));

    private IEnumerable<XElement> InitialAssignments() =>
        model
            .Compartments.Select(each => (each.Symbol, Value: (Expr?)each.Initial))
            .Concat(model.Parameters.Select(each => (each.Symbol, each.Value)))
            .Where(each => !IsDecimal(each.Value))
            .Select(each => Assignment("initialAssignment", "symbol", each.Symbol, each.Value!));

    private IEnumerable<XElement> Rules() =>
        [
            .. model.Inputs.Select(input =>
                Assignment("assignmentRule", "variable", input.Symbol, Pieces(input.Series, -1, input.Series.Times.Length - 1))
            ),
            .. model.Lets.Select(let => Assignment("assignmentRule", "variable", let.Symbol, let.Body)),
            .. plain.Equations.Select(equation => Assignment("rateRule", "variable", equation.Target, equation.Value)),
        ];

    private XElement Reaction(Flow flow)
    {
        XElement? End(string list, Symbol? end) =>
            end is null
                ? null
                : Tag(list, Tag("speciesReference", Attributes(("species", ids[end]), ("stoichiometry", 1), ("constant", true))));

        var role =
            flow.Role == FlowRole.Inferred ? null
            : flow.Role == FlowRole.Infection ? "infection"
            : "transition";
        var modifiers = flow.Rate.Compartments().Where(each => each != flow.Source && each != flow.Target);
        return Tag(
            "reaction",
            Attributes(
                ("id", pool.Fresh(NamePool.Ascii(flow.Label ?? Unlabelled(flow.Source, flow.Target)))),
                ("reversible", false)
            ),
            Annotation([role is null ? null : Own("flow", Attributes(("role", role)))]),
            End("listOfReactants", flow.Source),
            End("listOfProducts", flow.Target),
            List(
                "listOfModifiers",
                modifiers.Select(each => Tag("modifierSpeciesReference", Attributes(("species", ids[each]))))
            ),
            Tag("kineticLaw", math.Value(flow.Rate))
        );
    }

    // Events of one instant run in the order of the file, each from what the last has left. SBML needs priorities to say so.
    private XElement Event(PlainEvent each, int position, bool hasPriority)
    {
        var isPast = each is { Rule.IsTimed: true, Repeats: null } && model.ValueOf(each.Rule.Trigger) < start;
        return Tag(
            "event",
            Attributes(("useValuesFromTriggerTime", false)),
            Annotation([each.Repeats is { } repeats ? Every(repeats) : null]),
            Tag(
                "trigger",
                Attributes(("initialValue", isPast || !each.Rule.IsTimed), ("persistent", false)),
                math.Condition(each.Condition)
            ),
            hasPriority ? Tag("priority", math.Value(plain.Events.Length - position)) : null,
            List(
                "listOfEventAssignments",
                each.Assignments.Select(set => Assignment("eventAssignment", "variable", set.Target, set.Value))
            )
        );
    }

    private XElement Every(RepeatCount repeats) =>
        Own(
            "every",
            Attributes(("count", ids[repeats.Count]), ("first", repeats.Times.First)),
            Own("period", math.Value(repeats.Times.Period)),
            Own("origin", math.Value(repeats.Times.Origin)),
            repeats.Times.To is { } to ? Own("to", math.Value(to)) : null
        );

    private bool CanEventsCoincide() =>
        plain.Events.Length > 1
        && (
            plain.Events.Any(each => !each.Rule.IsTimed || each.Repeats is not null)
            || plain.Events.DistinctBy(each => model.ValueOf(each.Rule.Trigger)).Count() < plain.Events.Length
        );
}
