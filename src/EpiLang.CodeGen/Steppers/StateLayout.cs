namespace EpiLang.CodeGen;

/// <summary>The code that names one compartment's numbers within a step.</summary>
/// <param name="Start">Its value at the start of the step.</param>
/// <param name="Point">Its value at the stage in hand.</param>
/// <param name="Slope">Its slope at a stage, counted from 0.</param>
internal sealed record CompartmentCode(string Start, string Point, Func<int, string> Slope)
{
    public string Sum(IEnumerable<Term> terms, LaneSyntax lane) =>
        terms.Aggregate("", (sum, term) =>
            sum.Length == 0 ? $"{term.Weight} * {Slope(term.Stage)}" : lane.Fma(term.Weight, Slope(term.Stage), sum)
        );
}

/// <summary>The code for a weight, and the stage whose slope it multiplies.</summary>
internal sealed record Term(string Weight, int Stage);

/// <summary>Where a stepper keeps the state and its slopes: in local variables, or in memory that it loops over.</summary>
internal abstract class StateLayout
{
    public virtual int ScratchSlots => 0;

    /// <summary>Declares the variables, and makes the start of the step the stage in hand.</summary>
    public abstract void WriteLoad();

    public abstract void WriteStore();

    /// <summary>Writes the same statements for every compartment.</summary>
    public abstract void Each(Func<CompartmentCode, string> statements);

    /// <summary>Moves to the next stage: the start, plus the step times a weighted sum of slopes.</summary>
    public abstract void WritePoint(List<Term> terms);

    /// <summary>Works out the slopes at the stage in hand.</summary>
    public abstract void WriteSlopes(int stage);

    /// <summary>
    /// Works out the margins of the switches there into one of three sets: at the start, within the step, and at its end.
    /// </summary>
    public abstract void WriteMargins(int set);

    /// <summary>Writes the same statements for every margin, given its code in each set.</summary>
    public abstract void EachMargin(Func<string[], string> statements);

    /// <summary>Writes any methods that the other code calls.</summary>
    public virtual void WriteMethods() { }
}
