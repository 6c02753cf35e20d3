namespace EpiLang.CodeGen;

/// <summary>For a stratified or large model: the right-hand side is a method, and each stage a loop over memory.</summary>
internal sealed class MemoryLayout(KernelBody body, Emission target, int stages) : StateLayout
{
    private readonly int dimension = body.Smooth.Model.Compartments.Length;
    private readonly int marginCount = body.Smooth.StateSwitches.Sum(rule => rule.Modes.Size);
    private readonly string[] slopes = [.. Enumerable.Range(1, stages).Select(stage => target.Names.Fresh($"slope{stage}"))];
    private readonly Dictionary<string, string> wideNames = [];

    public override int ScratchSlots => (1 + stages) * dimension + 3 * marginCount;

    public override void WriteLoad()
    {
        var scratch = dimension + body.ConstantCount;
        target.Code.Line(
            $"""
            Span<V> state = lanes.Slice(StateSlot, {dimension}), constants = lanes.Slice(StateSlot + {dimension}, {body.ConstantCount});
            Span<V> point = lanes.Slice(StateSlot + {scratch}, {dimension});
            Span<V> margins = lanes.Slice(StateSlot + {scratch + (1 + stages) * dimension}, {3 * marginCount});
            """
        );
        target.Code.Lines(
            slopes.Select(
                (slope, i) => $"Span<V> {slope} = lanes.Slice(StateSlot + {scratch + (1 + i) * dimension}, {dimension});"
            )
        );
        if (target.Lanes!.Width == 1)
        {
            const string Cast = "MemoryMarshal.Cast<double, System.Runtime.Intrinsics.Vector256<double>>";
            target.Code.Lines(slopes.Concat(["state", "point"]).Select(name => $"var {Wide(name)} = {Cast}({name});"));
        }

        target.Code.Line("state.CopyTo(point);");
    }

    public override void WriteStore() { }

    public override void Each(Func<CompartmentCode, string> statements) => Loop("0", $"{dimension}", name => name, statements);

    // A single run has no lanes, so the vectors go across its compartments instead.
    public override void WritePoint(List<Term> terms)
    {
        const int Count = 4;
        var lane = target.Lanes!;
        string Statement(CompartmentCode each) => $"{each.Point} = {lane.Fma("step", each.Sum(terms, lane), each.Start)};";

        if (lane.Width == 1)
        {
            Loop("0", $"{dimension / Count}", Wide, Statement);
        }

        Loop(lane.Width == 1 ? $"{dimension / Count * Count}" : "0", $"{dimension}", name => name, Statement);
    }

    public override void WriteSlopes(int stage) => target.Code.Line($"Slopes(t, point, constants, {slopes[stage]});");

    public override void WriteMargins(int set) =>
        target.Code.Line($"Margins(t, point, constants, margins.Slice({set * marginCount}));");

    public override void EachMargin(Func<string[], string> statements) =>
        target.Code.Braces($"for (int cell = 0; cell < {marginCount}; cell++)", () =>
            target.Code.Line(statements([.. Enumerable.Range(0, 3).Select(set => $"margins[{set * marginCount} + cell]")]))
        );

    public override void WriteMethods()
    {
        const string Arguments = "V t, ReadOnlySpan<V> state, Span<V> constants";
        target.Code.Braces($"\n{KernelEmitter.Optimised}\nprivate static void Slopes({Arguments}, Span<V> derivatives)", () =>
            body.WriteDerivatives(target)
        );
        if (marginCount > 0)
        {
            target.Code.Braces($"\n{KernelEmitter.Optimised}\nprivate static void Margins({Arguments}, Span<V> values)", () =>
                body.WriteMargins(target)
            );
        }
    }

    private string Wide(string name) =>
        wideNames.TryGetValue(name, out var wide) ? wide : wideNames[name] = target.Names.Fresh($"{name}Wide");

    private void Loop(string first, string end, Func<string, string> nameOf, Func<CompartmentCode, string> statements)
    {
        var code = new CompartmentCode($"{nameOf("state")}[cell]", $"{nameOf("point")}[cell]", stage =>
            $"{nameOf(slopes[stage])}[cell]"
        );
        target.Code.Braces($"for (int cell = {first}; cell < {end}; cell++)", () => target.Code.Line(statements(code)));
    }
}
