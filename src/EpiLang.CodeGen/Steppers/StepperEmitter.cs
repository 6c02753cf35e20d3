using System.Globalization;

namespace EpiLang.CodeGen;

/// <summary>
/// Writes a <see cref="FusedStepper"/>: the stages of a Runge–Kutta pair and its step control, in one loop with the model's
/// right-hand side. Two or more lanes all do the same arithmetic, and so give the same digits.
/// </summary>
internal sealed class StepperEmitter
{
    // The just-in-time compiler stops optimising a method with many more operations than this.
    private const int LargestLocalSize = 3500;

    // Beyond this many numbers for one run, several runs at once no longer fit the cache, and sums may be sparse.
    private const int LargestSharedSize = 4000;

    private readonly ButcherTableau tableau;
    private readonly SolverMethod method;
    private readonly KernelBody body;
    private readonly LaneSyntax lane;
    private readonly CodeWriter code = new();
    private readonly StateLayout layout;

    private StepperEmitter(KernelBody body, int width, SolverMethod method, bool hasOwnTolerances)
    {
        (this.body, this.method, tableau, lane) = (body, method, ButcherTableau.Of(method), new LaneSyntax(width));
        var target = new Emission(code, new Identifiers(), lane);
        layout = body switch
        {
            StraightBody straight when SizeWrittenOut(straight) <= LargestLocalSize => lane.IsScalar
                ? new PackedLayout(straight, target, tableau.Stages, hasOwnTolerances)
                : new LocalLayout(straight, target, tableau.Stages, hasOwnTolerances),
            _ => new MemoryLayout(body, target, tableau.Stages, hasOwnTolerances),
        };
    }

    private LaneSyntax Cells => layout.Cells;

    private bool WatchesSwitches => body.Smooth.StateSwitches.Count > 0;

    // The stage nearest the middle of the step.
    private int MiddleRow => Enumerable.Range(0, tableau.Rows.Length).MinBy(row => Math.Abs(tableau.Nodes[row] - 0.5));

    public static int[] WidthsFor(KernelBody body) =>
        body.Smooth.Margins is null
        || body.ConstantCount > LargestSharedSize
        || body.Smooth.Model.Compartments.Length > LargestSharedSize / 4
            ? []
            : [1, 2, 4, 8];

    public static string TypeName(string modelType, int width) => $"{modelType}Stepper{width}";

    /// <summary>One stepper in a namespace block of its own, so that several widths can share a file.</summary>
    public static string Write(KernelBody body, string modelType, int width, SolverMethod method, bool hasOwnTolerances) =>
        CodeWriter.Invariantly(() =>
        {
            var emitter = new StepperEmitter(body, width, method, hasOwnTolerances);
            emitter.code.Braces($"namespace {KernelEmitter.Namespace}", () => emitter.WriteClass(TypeName(modelType, width)));
            return emitter.code.ToString();
        });

    private int SizeWrittenOut(StraightBody straight)
    {
        var copies = straight.Derivatives.Locals.Count(local => local.Value.Operands.IsEmpty);
        var operands = Expr.Subexpressions(straight.Derivatives.Expressions).Sum(node => node.Operands.Length);
        var weights = tableau.Rows.Concat(tableau.Errors).Sum(row => row.Count(weight => weight != 0));
        return tableau.Stages * (copies + operands) + 2 * straight.Smooth.Model.Compartments.Length * weights;
    }

    private void WriteClass(string typeName)
    {
        code.Line(
            $"""
            using System;
            using System.Runtime.CompilerServices;
            using System.Runtime.InteropServices;
            using EpiLang.Runtime;
            {lane.Aliases}

            """
        );
        code.Braces(
            $"internal sealed class {typeName} : FusedStepper",
            () =>
            {
                code.Line(
                    $"""
                    public override int Width => {lane.Width};
                    public override SolverMethod Method => SolverMethod.{method};
                    public override int ScratchSlots => {layout.ScratchSlots};
                    public override bool HasOwnTolerances => {(layout.HasOwnTolerances ? "true" : "false")};

                    {KernelEmitter.Optimised}
                    """
                );
                code.Braces(
                    "public override long Advance(Span<double> slots, double relativeTolerance, double absoluteTolerance, long maxSteps)",
                    WriteAdvance
                );
                layout.WriteMethods();
            }
        );
    }

    private void WriteAdvance()
    {
        code.Line(
            $"""
            V probe = default;
            if (maxSteps < 0) return Lanes.Misalignment(ref probe);

            Span<V> lanes = MemoryMarshal.Cast<double, V>(slots);
            {Cells.Type} rtol = {Cells.Splat("relativeTolerance")}, atol = {Cells.Splat("absoluteTolerance")};
            {Cells.Type} leeway = atol * {Cells.Number(SignWatch.Leeway)};
            V time = lanes[TimeSlot], end = lanes[EndSlot], step = {lane.Min("lanes[StepSlot]", "end - time")}, t = time;
            """
        );
        layout.WriteLoad();
        if (layout.HasOwnTolerances)
        {
            layout.Each(each => $"{OrCommon(each.Tolerance)}\n{OrCommon(each.Lasting!)}");
            code.Line($"{Cells.Type} loose = {Cells.None};");
            layout.Each(each => $"loose |= {each.Lasting} - {each.Tolerance};");
            code.Line($"bool mayTighten = {Cells.Call("ExtractMostSignificantBits", "loose")} != 0;");
        }

        layout.WriteSlopes(stage: 0);
        WriteMargins(set: 0);
        code.Line("\nlong steps = 0;");
        code.Braces($"for (; steps < maxSteps && {lane.AllGreater("time + step", "time")}; steps++)", WriteStep);
        code.Line("\nlanes[TimeSlot] = time;\nlanes[StepSlot] = step;");
        layout.WriteStore();
        code.Line("return steps;");
    }

    private void WriteStep()
    {
        code.Line($"{Cells.Type} stride = {(lane.IsScalar ? Cells.Splat("step") : "step")}, share;\n");
        for (var row = 0; row < tableau.Rows.Length; row++)
        {
            var (weights, node) = (tableau.Rows[row], tableau.Nodes[row]);
            code.Line(
                $"// Stage {row + 2}\nt = " + (node == 1 ? "time + step;" : $"{lane.Fma(lane.Number(node), "step", "time")};")
            );
            layout.WritePoint(Terms(weights));
            layout.WriteSlopes(row + 1);
            WriteMargins(
                set: row == MiddleRow ? 1
                : row == tableau.Rows.Length - 1 ? 2
                : null
            );
            code.Line();
        }

        WriteError();
        WriteTightening();
        code.Line($"\n// Each lane keeps its step or tries again.\nvar accept = {lane.LessOrEqual("error", lane.Number(1))};");
        WriteSignWatch();
        WriteSwitchWatch();
        code.Line($"pause &= accept;\naccept &= {lane.Not("pause")};");
        code.Line($"time = {lane.Select("accept", "t", "time")};");
        layout.Each(each => $"{Keep(each.Start, each.Point)}\n{Keep(each.Slope(0), each.Slope(tableau.Stages - 1))}");
        if (WatchesSwitches)
        {
            layout.EachMargin(margin => Keep(margin[0], margin[2]));
        }

        WriteNextStep();
    }

    private string OrCommon(string tolerance) =>
        $"{tolerance} = {Cells.Select(Cells.Less(Cells.None, tolerance), tolerance, "atol")};";

    private string Keep(string old, string updated) => $"{old} = {lane.Select("accept", updated, old)};";

    private void WriteMargins(int? set)
    {
        if (WatchesSwitches && set is not null)
        {
            layout.WriteMargins(set.Value);
        }
    }

    // With two estimates, the coarser one sharpens the finer to the order of the method.
    private void WriteError()
    {
        string Total(string squares, int estimate)
        {
            var scale = lane.Number(Math.Pow(Terms(tableau.Errors[estimate])[0].Weight, 2));
            return $"{scale} * {(lane.IsScalar ? Cells.Call("Sum", squares) : squares)}";
        }

        code.Line("// The mean square of the errors, each relative to its tolerance.");
        code.Line($"{Cells.Type} fine = {Cells.None}, coarse = fine, keenest = fine, ratio, weighted;");
        layout.Each(each => string.Join('\n', ErrorStatements(each)));
        code.Line($"V error = {Total("fine", 0)};");
        var mean = lane.Number(1.0 / body.Smooth.Model.Compartments.Length);
        code.Line(
            tableau.Errors.Length > 1
                ? $"error *= {mean} * error / ({lane.Fma(lane.Number(0.01), Total("coarse", 1), "error")} + {lane.Number(1e-300)});"
                : $"error *= {mean};"
        );
        code.Lines(layout.HasOwnTolerances ? ["error *= step * step;"] : []);
    }

    // This is Tolerances.Tighten, which few models need.
    private void WriteTightening()
    {
        string Tightened(CompartmentCode each)
        {
            var bound = $"{Cells.Number(Tolerances.GentleGrowth)} * {Cells.Abs(each.Start)}";
            var isGentle = Cells.Less(Cells.Abs(each.Point), bound);
            return $"{each.Tolerance} = {Cells.Select(isGentle, each.Lasting!, each.Tolerance)};";
        }

        if (layout.HasOwnTolerances)
        {
            code.Braces("if (mayTighten)", () => layout.Each(Tightened));
        }
    }

    // The step is left out of a ratio that may be near the largest double.
    private IEnumerable<string> ErrorStatements(CompartmentCode each)
    {
        var size = Cells.Max(Cells.Abs(each.Start), Cells.Abs(each.Point));
        yield return $"ratio = {(each.Lasting is null ? "stride" : Cells.Number(1))} / {Cells.Fma("rtol", size, each.Tolerance)};";
        if (each.Lasting is not null)
        {
            yield return $"keenest = {Cells.Max("keenest", "ratio")};";
        }

        foreach (var (weights, sum) in tableau.Errors.Zip(["fine", "coarse"]))
        {
            yield return $"weighted = ratio * {each.RelativeSum(Terms(weights), Cells)};";
            yield return $"{sum} = {Cells.Fma("weighted", "weighted", sum)};";
        }
    }

    // Only the passage stops a lane, so a compartment that is allowed below zero costs nothing while it stays there.
    private void WriteSignWatch()
    {
        var underflows = layout.HasOwnTolerances ? $"{Cells.Number(0.5 / Tolerances.Least)} - keenest" : Cells.None;
        code.Line(
            $"\n// The sign bit is set where a compartment underflows or passes below zero.\n{Cells.Type} dips = {underflows};"
        );
        layout.Each(each => $"dips |= {Cells.Call("AndNot", $"{each.Point} + leeway", $"{each.Start} + leeway")};");
        var pause = lane.IsScalar ? $"{Cells.Call("ExtractMostSignificantBits", "dips")} != 0" : lane.Call("IsNegative", "dips");
        code.Line($"var pause = {pause};");
    }

    // A margin that ends below zero has crossed. One that sags within the step to near zero may have crossed and come back.
    private void WriteSwitchWatch()
    {
        if (!WatchesSwitches)
        {
            return;
        }

        code.Line("V sag;");
        layout.EachMargin(margin =>
        {
            var (before, within, after) = (margin[0], margin[1], margin[2]);
            var room = lane.Max(lane.Min(before, after), $"{lane.Number(0.5)} * {lane.Abs($"{after} - {before}")}");
            return $"sag = {lane.Fma(lane.Number(tableau.Nodes[MiddleRow]), $"({after} - {before})", before)} - {within};\n"
                + $"pause |= {lane.Less(after, lane.Number(0))} | {lane.Less(room, "sag + sag")};";
        });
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
        var power = lane.FromBits(
            $"{lane.Splat($"0x{offset}L")} - ({string.Join(" + ", shifts.Select(shift => $"(bits >>> {shift})"))})"
        );
        var next = lane.Min(
            $"step * {lane.Min(lane.Max("factor", lane.Number(StepControl.SmallestFactor)), lane.Number(StepControl.LargestFactor))}",
            "end - time"
        );
        code.Line(
            $"""

            // The next step, from error^(-1/{2 * tableau.Order}) estimated on the bits of the error. NaN counts as huge.
            var bits = {lane.ToBits(lane.Select(lane.LessOrEqual("error", lane.Number(1e30)), "error", lane.Number(1e30)))};
            V factor = {lane.Number(StepControl.Safety / Overshoot)} * {power};
            step = {lane.Select("pause", "-step", next)};
            """
        );
    }

    // The newest slope comes last, so that the other products need not wait for it.
    private static List<Term> Terms(double[] weights) =>
        [.. weights.Index().Where(weight => weight.Item != 0).Select(weight => new Term(weight.Item, weight.Index))];
}
