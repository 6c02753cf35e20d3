using System.Globalization;

namespace EpiLang.CodeGen;

/// <summary>
/// Turns a model's names into distinct C# identifiers, changing as few as it can. Everything from a model that enters
/// generated code passes through here, so that nothing in a model can become code.
/// </summary>
internal sealed class Identifiers
{
    // Roslyn knows these too, but a cached model must run without loading it.
    private const string Keywords =
        "abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else "
        + "enum event explicit extern false finally fixed float for foreach goto if implicit in int interface internal is lock long "
        + "namespace new null object operator out override params private protected public readonly ref return sbyte sealed short "
        + "sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual "
        + "void volatile while async await var nameof record file required scoped extension partial field with when yield "
        + "__arglist __makeref __reftype __refvalue";

    // What the generated code itself declares or uses.
    private const string OwnNames =
        "_ state constants parameters derivatives jacobian slots lanes probe steps maxSteps relativeTolerance "
        + "absoluteTolerance time step end error accept factor bits rtol atol V Math Simd Lanes MemoryMarshal BitConverter "
        + "System EpiLang Span ReadOnlySpan IReadOnlyList MethodImpl MethodImplOptions ModelKernel ExportedModel FusedStepper "
        + "CompartmentNames ParameterNames ConstantCount Prepare Derivatives Jacobian Bind Parameters InitialState "
        + "CreateStepper values total flow entry count column direction cell point slopes margins coarse sag pause Slopes "
        + "Margins Method ScratchSlots Inputs Discontinuities TimeSwitches StateSwitches EventValues SwitchGroup SwitchKind "
        + "ModelEvent TimeSeries CellNames SolverMethod SignedCompartments Jump draws firings Propensities Pack Packs Unsafe "
        + "nint leeway dips stride share totals fine ratio weighted FillDefaults Width Advance TimeSlot StepSlot EndSlot StateSlot "
        + "loose mayTighten keenest tolerances lasting HasOwnTolerances RenewableCompartments Ranges";

    private static readonly HashSet<string> KeywordSet = [.. Keywords.Split(' ')];
    private static readonly HashSet<string> OwnNameSet = [.. OwnNames.Split(' ')];

    private readonly HashSet<string> taken = [.. OwnNameSet];
    private readonly Dictionary<Symbol, string> identifiers = [];
    private readonly Dictionary<Counter, string> counters = [];

    public Identifiers() => _ = this[Model.Time];

    /// <summary>The identifier of a symbol, the same each time.</summary>
    public string this[Symbol symbol] =>
        identifiers.TryGetValue(symbol, out var identifier) ? identifier : identifiers[symbol] = Fresh(symbol.Name);

    /// <summary>A name for a class, an assembly and their files.</summary>
    public static string TypeName(string name)
    {
        const int Longest = 100;
        var legal = Legal(name.Length > Longest ? name[..Longest] : name);
        return KeywordSet.Contains(legal) || OwnNameSet.Contains(legal) ? legal + "Model" : legal;
    }

    public static string Literal(string text) => $"\"{string.Concat(text.Select(Escape))}\"";

    /// <summary>The identifier of a loop's variable.</summary>
    public string OfCounter(Counter counter) =>
        counters.TryGetValue(counter, out var identifier) ? identifier : counters[counter] = Fresh(counter.Name);

    /// <summary>An identifier that nothing else has.</summary>
    public string Fresh(string wanted)
    {
        var identifier = Legal(wanted);
        while (!taken.Add(identifier))
        {
            identifier += "_";
        }

        return KeywordSet.Contains(identifier) ? "@" + identifier : identifier;
    }

    private static string Legal(string name)
    {
        var letters = string.Concat(Letters.Unstyled(name).Select(letter => char.IsLetterOrDigit(letter) ? letter : '_'));
        return letters.Length == 0 || char.IsDigit(letters[0]) ? "_" + letters : letters;
    }

    private static string Escape(char letter) =>
        char.IsLetterOrDigit(letter) || letter is '_' or '-' or '+' or ' '
            ? letter.ToString()
            : "\\u" + ((int)letter).ToString("X4", CultureInfo.InvariantCulture);
}
