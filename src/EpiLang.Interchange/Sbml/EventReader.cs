namespace EpiLang.Interchange;

/// <summary>Reads SBML's events, with their assignments in terms of the state that the model keeps.</summary>
internal sealed class EventReader(
    SbmlDocument document,
    VariableReader variables,
    Dictionary<Symbol, Species> species,
    Definitions rules
)
{
    /// <summary>The event, or null if it has no trigger or assigns nothing.</summary>
    public SbmlEvent? Read(XElement element)
    {
        Expr? FormulaOf(string part) => element.Child(part).Formula() is { } formula ? variables.Read(formula) : null;

        var assignments = variables
            .AssignmentsOf(element)
            .ToDictionary(pair => variables.SymbolOf(pair.Key), pair => variables.Read(pair.Value));
        if (FormulaOf("trigger") is not { } trigger || assignments.Count == 0)
        {
            return null;
        }

        return new SbmlEvent(element, variables.Functions.Inline(trigger), [.. InTermsOfState(element, assignments)])
        {
            Name = EpiNames.OneLine(element.Text("name") ?? element.Text("id")),
            Delay = FormulaOf("delay") ?? Expr.Zero,
            Priority = FormulaOf("priority"),
            CanFireAtStart = !document.Flag(element.Child("trigger")!, "initialValue", otherwise: true),
            IsPersistent = document.Flag(element.Child("trigger")!, "persistent", otherwise: true),
            UsesTriggerValues = document.Flag(element, "useValuesFromTriggerTime", otherwise: true),
        };
    }

    // A change of volume keeps amounts, and so changes concentrations.
    private IEnumerable<Change> InTermsOfState(XElement origin, Dictionary<Symbol, Expr> assignments)
    {
        Expr VolumeAfter(Species each) => rules.WriteOut(each.Volume).Substitute(assignments);
        bool IsResized(Species each) => VolumeAfter(each) != rules.WriteOut(each.Volume);

        foreach (var (target, value) in assignments)
        {
            var each = species.GetValueOrDefault(target);
            if (each is not null && (each.State != target || each.HasOwnConcentration) && IsResized(each))
            {
                const string What = "an event that sets both a concentration and the size of its compartment";
                throw document.Unsupported(origin, What, "give the species in amounts, with `hasOnlySubstanceUnits`");
            }

            yield return each is null || each.State == target
                ? new Change(target, value)
                : new Change(each.State, value * each.Volume);
        }

        foreach (var each in species.Values.Where(each => each.HasOwnConcentration && IsResized(each)))
        {
            yield return new Change(each.State, each.Amount / VolumeAfter(each));
        }
    }
}
