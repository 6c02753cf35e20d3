namespace EpiLang.Interchange;

/// <summary>
/// A species, and what the model keeps of it. Its id means a concentration or an amount, and is the state wherever that can
/// be; where volumes change or differ, reactions conserve only the amount, so that is the state and the concentration follows.
/// </summary>
internal sealed class Species
{
    private readonly bool isConcentration;

    public Species(XElement element, SbmlDocument document, VariableReader variables, NamePool names, bool crossesVolumes)
    {
        var place = variables.Find(element, "compartment", "compartment");
        var isPoint = variables.Math.Attribute(place, "spatialDimensions") is { IsZero: true } && place.Text("size") is null;
        var hasRule = variables.HasRule(element);
        (Symbol, Volume) = (variables.SymbolOf(element), variables.Meaning(place.Text("id")!)!);
        isConcentration = !document.Flag(element, "hasOnlySubstanceUnits") && (!isPoint || variables.IsAssigned(place));
        IsReactive = !document.Flag(element, "boundaryCondition") && !document.Flag(element, "constant");

        var amount = variables.Math.Attribute(element, "initialAmount");
        var concentration = variables.Math.Attribute(element, "initialConcentration");
        var own = variables.Read(
            element,
            isConcentration ? concentration ?? Over(amount, Volume) : amount ?? Times(concentration, Volume)
        );

        var isMoved = crossesVolumes && IsReactive && Volume != Expr.One;
        var keepsAmount = isConcentration && (variables.CanChange(place) || isMoved) && !hasRule;
        State = keepsAmount ? Symbol.Named(names.Fresh($"{Symbol}_amount")) : Symbol;
        HasOwnConcentration = isConcentration && own.Rate is not null;
        Variables = keepsAmount
            ?
            [
                own with
                {
                    Symbol = State, IsSpecies = IsReactive,
                    Start = Times(own.Start, Volume),
                },
                new Variable(Symbol, element) { Rule = State / Volume },
            ]
            : [own with { IsSpecies = IsReactive }];

        var owner = element.Text("conversionFactor") is null ? document.Model : element;
        var factor = owner.Text("conversionFactor") is null
            ? Expr.One
            : variables.SymbolOf(variables.Find(owner, "conversionFactor"));
        PerReaction = isConcentration && !keepsAmount ? factor / Volume : factor;
        HasRule = hasRule;
    }

    /// <summary>What its id means.</summary>
    public Symbol Symbol { get; }

    /// <summary>What reactions and events change.</summary>
    public Symbol State { get; }

    public Expr Volume { get; }

    public ImmutableArray<Variable> Variables { get; }

    /// <summary>Whether reactions change it, as they do unless it is a boundary species or constant.</summary>
    public bool IsReactive { get; }

    public bool HasRule { get; }

    /// <summary>Whether the state is a concentration although the volume may change.</summary>
    public bool HasOwnConcentration { get; }

    /// <summary>The change of the state for one unit of reaction.</summary>
    public Expr PerReaction { get; }

    /// <summary>Whether the state is not a number of individuals, as it is a concentration in a volume other than 1.</summary>
    public bool IsScaled => isConcentration && State == Symbol && Volume != Expr.One;

    public Expr Amount => isConcentration ? Symbol * Volume : Symbol;

    public Expr Concentration => isConcentration ? Symbol : Symbol / Volume;

    private static Expr? Over(Expr? value, Expr divisor) => value is null ? null : value / divisor;

    private static Expr? Times(Expr? value, Expr factor) => value is null ? null : value * factor;
}
