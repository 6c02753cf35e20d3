namespace EpiLang.CodeGen;

/// <summary>The code that names the numbers of one compartment, or of one pack of them, within a step.</summary>
/// <param name="Start">Its value at the start of the step.</param>
/// <param name="Point">Its value at the stage in hand.</param>
/// <param name="Slope">Its slope at a stage, counted from 0.</param>
internal sealed record CompartmentCode(string Start, string Point, Func<int, string> Slope)
{
    /// <summary>Its absolute tolerance.</summary>
    public string Tolerance { get; init; } = "atol";

    /// <summary>What that becomes once it changes gently; null if all compartments share one tolerance.</summary>
    public string? Lasting { get; init; }

    /// <summary>A weighted sum of slopes divided by its first weight, which saves a multiplication for each compartment.</summary>
    public string RelativeSum(List<Term> terms, LaneSyntax cells) =>
        terms[1..].Aggregate(Slope(terms[0].Stage), (sum, term) => Add(term, terms[0], sum, cells));

    public string Add(Term term, Term first, string sum, LaneSyntax cells) =>
        cells.Fma(cells.Number(term.Weight / first.Weight), Slope(term.Stage), sum);
}

/// <summary>A weight, and the stage whose slope it multiplies.</summary>
internal sealed record Term(double Weight, int Stage);

/// <summary>
/// Where a stepper keeps the state and its slopes: in local variables, or in memory that it loops over. The variable
/// <c>stride</c> holds the step as one of <see cref="Cells"/>, and <c>share</c> is free for a multiple of it.
/// </summary>
internal abstract class StateLayout(KernelBody body, Emission target, bool hasOwnTolerances)
{
    public virtual int ScratchSlots => ToleranceSlots;

    /// <inheritdoc cref="FusedStepper.HasOwnTolerances"/>
    public bool HasOwnTolerances => hasOwnTolerances;

    /// <summary>The type that holds the state: a compartment in every lane, or a pack of compartments of a single run.</summary>
    public LaneSyntax Cells => target.Lanes!.IsScalar ? LaneSyntax.Packs : target.Lanes;

    protected int Dimension => body.Smooth.Model.State.Length;

    /// <summary>The slot of the first tolerance, counted from that of the state.</summary>
    protected int ToleranceSlot => Dimension + body.ConstantCount;

    protected int ToleranceSlots => hasOwnTolerances ? 2 * Dimension : 0;

    protected Emission Target => target;

    protected CodeWriter Code => target.Code;

    /// <summary>Declares the variables, and makes the start of the step the stage in hand.</summary>
    public abstract void WriteLoad();

    public abstract void WriteStore();

    /// <summary>Writes the same statements for every compartment.</summary>
    public abstract void Each(Func<CompartmentCode, string> statements);

    /// <summary>Moves to the next stage: the start, plus the step times a weighted sum of slopes.</summary>
    public virtual void WritePoint(List<Term> terms)
    {
        WriteShare(terms[0]);
        Each(each => $"{each.Point} = {Cells.Fma("share", each.RelativeSum(terms, Cells), each.Start)};");
    }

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

    protected void WriteShare(Term term) => Code.Line($"share = stride * {Cells.Number(term.Weight)};");
}
