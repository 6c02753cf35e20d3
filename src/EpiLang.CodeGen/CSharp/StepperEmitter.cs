using System.Globalization;

namespace EpiLang.CodeGen;

/// <summary>
/// Writes a <see cref="FusedStepper"/>: the stages of a Runge–Kutta pair with the right-hand side written out in each, and
/// the whole state in local variables. Every width does the same arithmetic, so all give the same digits.
/// </summary>
internal sealed class StepperEmitter
{
    // The just-in-time compiler stops optimising a method with many more operations than this makes.
    private const int LargestFusedSize = 1500;

    private readonly ButcherTableau tableau = ButcherTableau.DormandPrince;
    private readonly KernelProgram program;
    private readonly LaneSyntax lane;
    private readonly CodeWriter code = new();
    private readonly Identifiers names = new();
    private readonly CSharpPrinter printer;
    private readonly ImmutableArray<Symbol> state;

    // For each compartment: its value at the start of the step, and its slope at each stage.
    private readonly string[] starts;
    private readonly string[][] slopes;

    private StepperEmitter(KernelProgram program, int width)
    {
        this.program = program;
        lane = new LaneSyntax(width);
        state = program.Model.State;
        printer = width == 1 ? new ScalarPrinter(symbol => names[symbol], fuses: true) : new VectorPrinter(symbol => names[symbol]);
        foreach (var symbol in state.Concat(program.Constants).Prepend(Model.Time))
        {
            _ = names[symbol];
        }

        starts = [.. state.Select(compartment => names.Fresh(compartment.Name + "_0"))];
        slopes = [.. state.Select(compartment => Enumerable.Range(1, tableau.Stages).Select(s => names.Fresh($"d{compartment.Name}_{s}")).ToArray())];
    }

    public static int[] Widths => [1, 2, 4, 8];

    public static bool CanFuse(KernelProgram program) =>
        Expr.Subexpressions(program.Derivatives.Expressions).Sum(node => node.Operands.Length) + 12 * program.Model.Compartments.Length
        <= LargestFusedSize;

    public static string TypeName(string modelType, int width) => $"{modelType}Stepper{width}";

    /// <summary>One stepper in a namespace block of its own, so that several widths can share a file.</summary>
    public static string Write(KernelProgram program, string modelType, int width)
    {
        var emitter = new StepperEmitter(program, width);
        emitter.code.Braces($"namespace {KernelEmitter.Namespace}", () => emitter.WriteClass(TypeName(modelType, width)));
        return emitter.code.ToString();
    }

    private void WriteClass(string typeName)
    {
        code.Line($"""
            using System;
            using System.Runtime.CompilerServices;
            using System.Runtime.InteropServices;
            using EpiLang.Runtime;
            {lane.Aliases}

            """);
        code.Braces($"internal sealed class {typeName} : FusedStepper", () =>
        {
            code.Line($"public override int Width => {lane.Width};\n\n[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
            code.Braces("public override long Advance(Span<double> slots, double relativeTolerance, double absoluteTolerance, long maxSteps)", WriteAdvance);
        });
    }

    private void WriteAdvance()
    {
        var reads = program.Derivatives.Reads();
        code.Line($"""
            Span<V> lanes = MemoryMarshal.Cast<double, V>(slots);
            V rtol = {lane.Splat("relativeTolerance")}, atol = {lane.Splat("absoluteTolerance")};
            V time = lanes[TimeSlot], end = lanes[EndSlot], step = {LaneSyntax.Min("lanes[StepSlot]", "end - time")};
            """);
        code.Lines(starts.Select((start, i) => $"V {start} = lanes[StateSlot + {i}];"));
        code.Paragraph(program.Constants.Select((constant, i) =>
            reads.Contains(constant) ? $"V {names[constant]} = lanes[StateSlot + {state.Length + i}];" : null).OfType<string>());
        code.Line($"V t = time, {string.Join(", ", state.Select((compartment, i) => $"{names[compartment]} = {starts[i]}"))};");
        WriteSlopes(stage: 0);

        code.Line("\nlong steps = 0;");
        code.Braces($"for (; steps < maxSteps && {lane.AllGreater("time + step", "time")}; steps++)", WriteStep);
        code.Line("\nlanes[TimeSlot] = time;\nlanes[StepSlot] = step;");
        code.Lines(starts.Select((start, i) => $"lanes[StateSlot + {i}] = {start};"));
        code.Line("return steps;");
    }

    private void WriteStep()
    {
        for (var stage = 1; stage < tableau.Stages; stage++)
        {
            var (weights, node) = (tableau.Rows[stage - 1], tableau.Nodes[stage - 1]);
            code.Line($"// Stage {stage + 1}\nt = " + (node == 1 ? "time + step;" : $"{LaneSyntax.Fma(printer.Number(node), "step", "time")};"));
            code.Lines(state.Select((compartment, i) => $"{names[compartment]} = {LaneSyntax.Fma("step", Combination(weights, i), starts[i])};"));
            WriteSlopes(stage);
            code.Line();
        }

        WriteError();
        code.Line($"\n// Each lane keeps its step or tries again.\nvar accept = {lane.LessOrEqual("error", printer.Number(1))};");
        code.Line($"time = {lane.Select("accept", "t", "time")};");
        code.Lines(state.Select((compartment, i) => $"{starts[i]} = {lane.Select("accept", names[compartment], starts[i])};"));
        code.Lines(slopes.Select(slope => $"{slope[0]} = {lane.Select("accept", slope[^1], slope[0])};"));
        WriteNextStep();
    }

    private void WriteSlopes(int stage)
    {
        var declaration = stage == 0 ? "V " : "";
        code.Lines(program.Derivatives.Locals.Select(local => $"{declaration}{names[local.Target]} = {printer.Print(local.Value)};"));
        code.Lines(program.Derivatives.Results.Select((rate, i) => $"V {slopes[i][stage]} = {printer.Print(rate)};"));
    }

    private void WriteError()
    {
        code.Line($"// The mean square of the errors, each relative to its tolerance.\nV error = {printer.Number(0)}, factor;");
        for (var i = 0; i < state.Length; i++)
        {
            var size = LaneSyntax.Max($"Simd.Abs({starts[i]})", $"Simd.Abs({names[state[i]]})");
            code.Line($"factor = step * {Combination(tableau.Error, i)} / {LaneSyntax.Fma("rtol", size, "atol")};");
            code.Line($"error = {LaneSyntax.Fma("factor", "factor", "error")};");
        }

        code.Line($"error *= {printer.Number(1.0 / state.Length)};");
    }

    // The bits of a double are nearly its logarithm, so shifts and additions on them raise it to a power, to within 6%.
    private void WriteNextStep()
    {
        const int Precision = 9;
        const double Overshoot = 1.04;
        var share = (int)Math.Round((1 << Precision) / (2.0 * tableau.Order));
        var shifts = Enumerable.Range(1, Precision).Where(shift => (share >> (Precision - shift) & 1) == 1).ToList();
        var one = BitConverter.DoubleToInt64Bits(1);
        var offset = (one + shifts.Sum(shift => one >> shift)).ToString("X", CultureInfo.InvariantCulture);
        var huge = printer.Number(1e30);
        var power = lane.FromBits($"{lane.Splat($"0x{offset}L")} - ({string.Join(" + ", shifts.Select(shift => $"(bits >>> {shift})"))})");
        var bounded = LaneSyntax.Min(LaneSyntax.Max("factor", printer.Number(StepControl.SmallestFactor)), printer.Number(StepControl.LargestFactor));
        code.Line($"""

            // The next step, from error^(-1/{2 * tableau.Order}) estimated on the bits of the error. NaN counts as huge.
            var bits = {lane.ToBits(lane.Select(lane.LessOrEqual("error", huge), "error", huge))};
            factor = {printer.Number(StepControl.Safety / Overshoot)} * {power};
            step = {LaneSyntax.Min($"step * {bounded}", "end - time")};
            """);
    }

    // The newest slope comes last, so that the other products need not wait for it.
    private string Combination(double[] weights, int compartment)
    {
        string? sum = null;
        for (var stage = 0; stage < weights.Length; stage++)
        {
            if (weights[stage] != 0)
            {
                var (weight, slope) = (printer.Number(weights[stage]), slopes[compartment][stage]);
                sum = sum is null ? $"{weight} * {slope}" : LaneSyntax.Fma(weight, slope, sum);
            }
        }

        return sum!;
    }
}
