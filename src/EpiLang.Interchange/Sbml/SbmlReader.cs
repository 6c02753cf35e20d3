namespace EpiLang.Interchange;

/// <summary>Reads the elements of an SBML model into a <see cref="ReactionSystem"/> (SBML Level 3 Version 2 Core, section 4).</summary>
internal sealed class SbmlReader
{
    private readonly SbmlDocument document;
    private readonly NamePool names;
    private readonly VariableReader variables;
    private readonly (Expr Start, Expr End)? timeSpan;
    private readonly Dictionary<Symbol, Species> species;
    private readonly ILookup<string?, XElement> locals;
    private readonly List<Variable> found = [];

    public SbmlReader(SbmlDocument document, NamePool names)
    {
        (this.document, this.names) = (document, names);
        UnsupportedFeatures.Refuse(document);
        timeSpan = Model
            .Own("time")
            .Select(span => (Time(span, "start"), Time(span, "end")))
            .Cast<(Expr, Expr)?>()
            .FirstOrDefault();
        variables = new VariableReader(document, names, Language.Model.Time - (timeSpan?.Start ?? 0));
        var crossesVolumes = Model
            .Items("listOfReactions")
            .Any(reaction => VariableReader.Participants(reaction).DistinctBy(Measure).Count() > 1);
        species = Model
            .Items("listOfSpecies")
            .Select(element => new Species(element, document, variables, names, crossesVolumes))
            .ToDictionary(each => each.Symbol);
        locals = Model.Items("listOfReactions").SelectMany(LocalsOf).ToLookup(local => local.Text("id"));
    }

    private XElement Model => document.Model;

    public ReactionSystem Read(bool withOutputs)
    {
        var outputs = withOutputs ? species.Values.SelectMany(OutputsOf).ToImmutableArray() : [];
        found.AddRange([.. species.Values.SelectMany(each => each.Variables), .. variables.ReadQuantities()]);
        var reactions = Model.Items("listOfReactions").Select(ReadReaction).ToImmutableArray();
        found.AddRange(variables.NonFinite.Definitions(Model));
        WarnOfWhatIsLeftOpen();
        var rules = new Definitions(found, document, variables.Functions);
        ImmutableArray<SbmlEvent> events =
        [
            .. Model
                .Items("listOfEvents")
                .Select(new EventReader(document, variables, species, rules).Read)
                .OfType<SbmlEvent>()
                .Select(new RepeatReader(document, variables, found, timeSpan?.Start ?? 0).Restore),
        ];
        var counts = events.Select(each => each.Repeats?.Count).ToHashSet();
        return new ReactionSystem
        {
            Rules = rules,
            HasConcentrations = species.Values.Any(each => each.IsScaled),
            Variables = [.. found.Where(variable => !counts.Contains(variable.Symbol))],
            Reactions = reactions,
            Events = events,
            Functions = variables.Functions,
            Outputs = outputs,
            TimeSpan = timeSpan,
            StatedInfected = [.. Model.Own("infected").Select(SpeciesIn)],
            StatedDfe = [.. Model.Own("dfe").Select(dfe => new Change(SpeciesIn(dfe), variables.Read(dfe.Formula() ?? dfe)))],
        };
    }

    private static IEnumerable<XElement> LocalsOf(XElement reaction) =>
        reaction.Child("kineticLaw") is { } law ? law.Items("listOfLocalParameters").Concat(law.Items("listOfParameters")) : [];

    private Expr Time(XElement span, string end) =>
        Expr.Number(
            Rational.ParseDecimal(document.Required(span, end)) ?? throw document.Invalid(span, $"`{end}` is not a number")
        );

    /// <summary>The amount that one unit of a species' id stands for.</summary>
    private Expr? Measure(XElement reference)
    {
        var element = variables.Find(reference, "species", "species");
        return document.Flag(element, "hasOnlySubstanceUnits")
            ? Expr.One
            : variables.Meaning(document.Required(element, "compartment"));
    }

    private Symbol SpeciesIn(XElement reference) => variables.SymbolOf(variables.Find(reference, "species", "species"));

    private IEnumerable<Change> OutputsOf(Species each)
    {
        var id = each.Variables[0].Origin.Text("id");
        yield return new Change(Symbol.Named(names.Fresh($"amount_{id}")), each.Amount);
        yield return new Change(Symbol.Named(names.Fresh($"concentration_{id}")), each.Concentration);
    }

    private void WarnOfWhatIsLeftOpen()
    {
        foreach (var constraint in Model.Items("listOfConstraints").Take(1))
        {
            document.Warn(constraint, "constraints are left out; they have no effect on a run", "check them with `--output`");
        }

        var sizeless = Model
            .Items("listOfCompartments")
            .Where(place => place.Text("size") is null && place.Text("spatialDimensions") != "0" && !variables.IsAssigned(place));
        foreach (var place in sizeless)
        {
            document.Warn(place, $"`{place.Text("id")}` has no size, and is taken to have size 1", "give it a `size`");
        }
    }

    private Reaction ReadReaction(XElement reaction)
    {
        var id = reaction.Text("id")!;
        var own = new Dictionary<string, Symbol>();
        foreach (var local in LocalsOf(reaction))
        {
            own[document.Required(local, "id")] = Promote(local, id);
        }

        var law = reaction.Child("kineticLaw").Formula();
        if (law is null)
        {
            document.Warn(reaction, $"`{id}` has no rate law, and is left out", "add it to the model as a flow");
        }

        var rate = law is null
            ? Expr.Zero
            : variables.Math.Read(law, name => own.GetValueOrDefault(name) ?? variables.Meaning(name));
        found.Add(new Variable(variables.SymbolOf(id), reaction) { Rule = rate, Need = Need.IfUsedOrAsked });

        var role = reaction.Own("flow").Select(flow => flow.Text("role")).FirstOrDefault() switch
        {
            "infection" => FlowRole.Infection,
            "transition" => FlowRole.Transition,
            _ => FlowRole.Inferred,
        };
        return new Reaction(
            id,
            EpiNames.DescriptionOf(reaction),
            variables.SymbolOf(id),
            rate.IsZero ? [] : Weights(reaction),
            role
        );
    }

    // A local parameter keeps its id only if nothing else has that.
    private Symbol Promote(XElement local, string reaction)
    {
        var id = local.Text("id")!;
        if (!EpiNames.IsId(id))
        {
            throw document.Invalid(local, $"the id `{id}` is malformed");
        }

        var symbol = Symbol.Named(names.Fresh(names.IsFree(id) && locals[id].Count() == 1 ? id : $"{id}_{reaction}"));
        var value = variables.Math.Attribute(local, "value");
        found.Add(new Variable(symbol, local) { Start = value, Description = EpiNames.DescriptionOf(local) });
        return symbol;
    }

    // Only the net change counts, so a catalyst drops out.
    private ImmutableArray<Change> Weights(XElement reaction)
    {
        var weights = new Dictionary<Symbol, Expr>();
        foreach (var reference in VariableReader.Participants(reaction))
        {
            var participant = species[SpeciesIn(reference)];
            if (participant is { IsReactive: true, HasRule: true })
            {
                throw document.Invalid(reference, $"`{participant.Symbol}` is changed both by a rule and by a reaction");
            }

            var sign =
                !participant.IsReactive ? 0
                : reference.Parent!.Name.LocalName == "listOfReactants" ? -1
                : 1;
            var weight = sign * variables.Stoichiometry(reference) * participant.PerReaction;
            weights[participant.State] = weights.GetValueOrDefault(participant.State, Expr.Zero) + weight;
        }

        return [.. weights.Where(pair => !pair.Value.IsZero).Select(pair => new Change(pair.Key, pair.Value))];
    }
}
