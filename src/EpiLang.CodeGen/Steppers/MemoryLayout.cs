namespace EpiLang.CodeGen;

/// <summary>For a stratified or large model: the right-hand side is a method, and each stage a loop over memory.</summary>
internal sealed class MemoryLayout(KernelBody body, Emission target, int stages, bool hasOwnTolerances)
    : StateLayout(body, target, hasOwnTolerances)
{
    private readonly KernelBody body = body;
    private readonly int marginCount = body.Smooth.StateSwitches.Sum(rule => rule.Modes.Size);
    private readonly string[] slopes = [.. Enumerable.Range(1, stages).Select(stage => target.Names.Fresh($"slope{stage}"))];

    public override int ScratchSlots => MarginSlot + 3 * marginCount - ToleranceSlot;

    private int CompartmentsPerCell => Cells.Width / Target.Lanes!.Width;

    private int CellCount => (Dimension + CompartmentsPerCell - 1) / CompartmentsPerCell;

    // Slots are counted from that of the state. A pack starts at a multiple of its size, and its unused end stays zero.
    private int FirstSlot => RoundedUp(FusedStepper.StateSlot + ToleranceSlot + ToleranceSlots) - FusedStepper.StateSlot;

    private int MarginSlot => FirstSlot + Vectors.Length * RoundedUp(Dimension);

    private string[] Vectors =>
        HasOwnTolerances ? ["state", "point", .. slopes, "tolerances", "lasting"] : ["state", "point", .. slopes];

    public override void WriteLoad()
    {
        foreach (var (i, name) in Vectors.Index())
        {
            var slots = $"lanes.Slice(StateSlot + {FirstSlot + i * RoundedUp(Dimension)}, {RoundedUp(Dimension)})";
            Code.Line($"ref {Cells.Type} {name} = ref MemoryMarshal.Cast<V, {Cells.Type}>({slots})[0];");
        }

        Code.Line(
            $"""
            Span<V> constants = lanes.Slice(StateSlot + {Dimension}, {body.ConstantCount});
            Span<V> margins = lanes.Slice(StateSlot + {MarginSlot}, {3 * marginCount});
            lanes.Slice(StateSlot, {Dimension}).CopyTo({SpanOf("state")});
            """
        );
        Each(each => $"{each.Point} = {each.Start};");
        if (HasOwnTolerances)
        {
            Code.Line($"lanes.Slice(StateSlot + {ToleranceSlot}, {Dimension}).CopyTo({SpanOf("tolerances")});");
            Code.Line($"lanes.Slice(StateSlot + {ToleranceSlot + Dimension}, {Dimension}).CopyTo({SpanOf("lasting")});");
        }
    }

    public override void WriteStore()
    {
        Code.Line($"{SpanOf("state")}.CopyTo(lanes.Slice(StateSlot));");
        Code.Lines(HasOwnTolerances ? [$"{SpanOf("tolerances")}.CopyTo(lanes.Slice(StateSlot + {ToleranceSlot}));"] : []);
    }

    public override void Each(Func<CompartmentCode, string> statements)
    {
        static string Cell(string first) => $"Unsafe.Add(ref {first}, cell)";

        var code = new CompartmentCode(Cell("state"), Cell("point"), stage => Cell(slopes[stage]));
        code = HasOwnTolerances ? code with { Tolerance = Cell("tolerances"), Lasting = Cell("lasting") } : code;
        Code.Braces($"for (nint cell = 0; cell < {CellCount}; cell++)", () => Code.Line(statements(code)));
    }

    public override void WriteSlopes(int stage) =>
        Code.Line($"Slopes(t, {SpanOf("point")}, constants, {SpanOf(slopes[stage])});");

    public override void WriteMargins(int set) =>
        Code.Line($"Margins(t, {SpanOf("point")}, constants, margins.Slice({set * marginCount}));");

    public override void EachMargin(Func<string[], string> statements) =>
        Code.Braces($"for (int cell = 0; cell < {marginCount}; cell++)", () =>
            Code.Line(statements([.. Enumerable.Range(0, 3).Select(set => $"margins[{set * marginCount} + cell]")]))
        );

    public override void WriteMethods()
    {
        const string Arguments = "V t, ReadOnlySpan<V> state, Span<V> constants";
        Code.Braces($"\n{KernelEmitter.Optimised}\nprivate static void Slopes({Arguments}, Span<V> derivatives)", () =>
            body.WriteDerivatives(Target)
        );
        if (marginCount > 0)
        {
            Code.Braces($"\n{KernelEmitter.Optimised}\nprivate static void Margins({Arguments}, Span<V> values)", () =>
                body.WriteMargins(Target)
            );
        }
    }

    private int RoundedUp(int slots) => (slots + CompartmentsPerCell - 1) / CompartmentsPerCell * CompartmentsPerCell;

    private string SpanOf(string first) => $"MemoryMarshal.CreateSpan(ref Unsafe.As<{Cells.Type}, V>(ref {first}), {Dimension})";
}
