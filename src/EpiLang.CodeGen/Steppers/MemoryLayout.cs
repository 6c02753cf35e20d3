namespace EpiLang.CodeGen;

/// <summary>For a stratified or large model: the right-hand side is a method, and each stage a loop over memory.</summary>
internal sealed class MemoryLayout(KernelBody body, Emission target, int stages) : StateLayout
{
    private readonly int dimension = body.Smooth.Model.Compartments.Length;
    private readonly int marginCount = body.Smooth.StateSwitches.Sum(rule => rule.Modes.Size);
    private readonly string[] slopes = [.. Enumerable.Range(1, stages).Select(stage => target.Names.Fresh($"slope{stage}"))];

    public override int ScratchSlots => (1 + stages) * dimension + 3 * marginCount;

    public override void WriteLoad()
    {
        var scratch = dimension + body.ConstantCount;
        target.Code.Line($"""
            Span<V> state = lanes.Slice(StateSlot, {dimension}), constants = lanes.Slice(StateSlot + {dimension}, {body.ConstantCount});
            Span<V> point = lanes.Slice(StateSlot + {scratch}, {dimension});
            Span<V> margins = lanes.Slice(StateSlot + {scratch + (1 + stages) * dimension}, {3 * marginCount});
            """);
        target.Code.Lines(slopes.Select((slope, i) => $"Span<V> {slope} = lanes.Slice(StateSlot + {scratch + (1 + i) * dimension}, {dimension});"));
        target.Code.Line("state.CopyTo(point);");
    }

    public override void WriteStore()
    {
    }

    public override void Each(Func<CompartmentCode, string> statements) => target.Code.Braces(
        $"for (int cell = 0; cell < {dimension}; cell++)",
        () => target.Code.Line(statements(new CompartmentCode("state[cell]", "point[cell]", stage => $"{slopes[stage]}[cell]"))));

    public override void WriteSlopes(int stage) => target.Code.Line($"Slopes(t, point, constants, {slopes[stage]});");

    public override void WriteMargins(int set) => target.Code.Line($"Margins(t, point, constants, margins.Slice({set * marginCount}));");

    public override void EachMargin(Func<string[], string> statements) => target.Code.Braces(
        $"for (int cell = 0; cell < {marginCount}; cell++)",
        () => target.Code.Line(statements([.. Enumerable.Range(0, 3).Select(set => $"margins[{set * marginCount} + cell]")])));

    public override void WriteMethods()
    {
        const string Arguments = "V t, ReadOnlySpan<V> state, Span<V> constants";
        target.Code.Braces($"\n{KernelEmitter.Optimised}\nprivate static void Slopes({Arguments}, Span<V> derivatives)", () => body.WriteDerivatives(target));
        if (marginCount > 0)
        {
            target.Code.Braces($"\n{KernelEmitter.Optimised}\nprivate static void Margins({Arguments}, Span<V> values)", () => body.WriteMargins(target));
        }
    }
}
