using System.Globalization;
using static EpiLang.CodeGen.LaneSyntax;

namespace EpiLang.CodeGen;

/// <summary>
/// Writes a <see cref="FusedStepper"/>: the stages of a Runge–Kutta pair and its step control, in one loop with the model's
/// right-hand side. Every width of vector does the same arithmetic, so all give the same digits.
/// </summary>
internal sealed class StepperEmitter
{
    // The just-in-time compiler stops optimising a method with many more operations than this.
    private const int LargestLocalSize = 3500;

    // From this many compartments, a single run is faster in memory, where vectors can go across them.
    private const int FewestAcross = 8;

    // Beyond this many numbers for one run, several runs at once no longer fit the cache, and sums may be sparse.
    private const int LargestSharedSize = 4000;

    private readonly ButcherTableau tableau;
    private readonly SolverMethod method;
    private readonly KernelBody body;
    private readonly LaneSyntax lane;
    private readonly CodeWriter code = new();
    private readonly StateLayout layout;
    private readonly Func<double, string> number;

    private StepperEmitter(KernelBody body, int width, SolverMethod method)
    {
        (this.body, this.method, tableau, lane) = (body, method, ButcherTableau.Of(method), new LaneSyntax(width));
        var target = new Emission(code, new Identifiers(), lane);
        number = target.Printer().Number;
        layout =
            body is StraightBody straight
            && SizeWrittenOut(straight) <= LargestLocalSize
            && (width > 1 || body.Smooth.Model.State.Length < FewestAcross)
                ? new LocalLayout(straight, target, tableau.Stages)
                : new MemoryLayout(body, target, tableau.Stages);
    }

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
    public static string Write(KernelBody body, string modelType, int width, SolverMethod method)
    {
        var emitter = new StepperEmitter(body, width, method);
        emitter.code.Braces($"namespace {KernelEmitter.Namespace}", () => emitter.WriteClass(TypeName(modelType, width)));
        return emitter.code.ToString();
    }

    private int SizeWrittenOut(StraightBody straight) =>
        tableau.Stages * Expr.Subexpressions(straight.Derivatives.Expressions).Sum(node => node.Operands.Length)
        + 2
            * straight.Smooth.Model.Compartments.Length
            * tableau.Rows.Concat(tableau.Errors).Sum(row => row.Count(weight => weight != 0));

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
        code.Braces($"internal sealed class {typeName} : FusedStepper", () =>
        {
            code.Line(
                $"""
                public override int Width => {lane.Width};
                public override SolverMethod Method => SolverMethod.{method};
                public override int ScratchSlots => {layout.ScratchSlots};

                {KernelEmitter.Optimised}
                """
            );
            code.Braces(
                "public override long Advance(Span<double> slots, double relativeTolerance, double absoluteTolerance, long maxSteps)",
                WriteAdvance
            );
            layout.WriteMethods();
        });
    }

    private void WriteAdvance()
    {
        code.Line(
            $"""
            V probe = default;
            if (maxSteps < 0) return Lanes.Misalignment(ref probe);

            Span<V> lanes = MemoryMarshal.Cast<double, V>(slots);
            V rtol = {lane.Splat("relativeTolerance")}, atol = {lane.Splat("absoluteTolerance")};
            V time = lanes[TimeSlot], end = lanes[EndSlot], step = {Min("lanes[StepSlot]", "end - time")}, t = time;
            """
        );
        layout.WriteLoad();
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
        for (var row = 0; row < tableau.Rows.Length; row++)
        {
            var (weights, node) = (tableau.Rows[row], tableau.Nodes[row]);
            code.Line($"// Stage {row + 2}\nt = " + (node == 1 ? "time + step;" : $"{lane.Fma(number(node), "step", "time")};"));
            layout.WritePoint([.. Terms(weights)]);
            layout.WriteSlopes(row + 1);
            WriteMargins(
                set: row == MiddleRow ? 1
                : row == tableau.Rows.Length - 1 ? 2
                : null
            );
            code.Line();
        }

        WriteError();
        code.Line($"\n// Each lane keeps its step or tries again.\nvar accept = {lane.LessOrEqual("error", number(1))};");
        WriteWatch();
        code.Line($"time = {lane.Select("accept", "t", "time")};");
        layout.Each(each => $"{Keep(each.Start, each.Point)}\n{Keep(each.Slope(0), each.Slope(tableau.Stages - 1))}");
        WriteNextStep();
    }

    private string Keep(string old, string updated) => $"{old} = {lane.Select("accept", updated, old)};";

    private void WriteMargins(int? set)
    {
        if (WatchesSwitches && set is not null)
        {
            layout.WriteMargins(set.Value);
        }
    }

    private void WriteError()
    {
        var hasCoarse = tableau.Errors.Length > 1;
        code.Line(
            $"// The mean square of the errors, each relative to its tolerance.\nV error = {number(0)}, coarse = error, factor, total;"
        );
        layout.Each(each => string.Join('\n', ErrorStatements(each)));
        var mean = number(1.0 / body.Smooth.Model.Compartments.Length);
        code.Line(
            hasCoarse
                ? $"error *= {mean} * error / ({lane.Fma(number(0.01), "coarse", "error")} + {number(1e-300)});"
                : $"error *= {mean};"
        );
    }

    private IEnumerable<string> ErrorStatements(CompartmentCode each)
    {
        var size = Max($"Simd.Abs({each.Start})", $"Simd.Abs({each.Point})");
        yield return $"factor = step / {lane.Fma("rtol", size, "atol")};";
        foreach (var (weights, sum) in tableau.Errors.Zip(["error", "coarse"]))
        {
            yield return $"total = factor * {each.Sum(Terms(weights), lane)};";
            yield return $"{sum} = {lane.Fma("total", "total", sum)};";
        }
    }

    // A margin that ends below zero has crossed. One that sags within the step to near zero may have crossed and come back.
    private void WriteWatch()
    {
        if (!WatchesSwitches)
        {
            return;
        }

        code.Line($"var pause = {lane.None};\nV sag;");
        layout.EachMargin(margin =>
            $"""
                sag = {lane.Fma(number(tableau.Nodes[MiddleRow]), $"({margin[2]} - {margin[0]})", margin[0])} - {margin[1]};
                pause |= {lane.Less(margin[2], number(0))} | {lane.Less(
                    Max(Min(margin[0], margin[2]), $"{number(0.5)} * Simd.Abs({margin[2]} - {margin[0]})"),
                    "sag + sag"
                )};
                """
        );
        code.Line($"pause &= accept;\naccept &= {lane.Not("pause")};");
        layout.EachMargin(margin => Keep(margin[0], margin[2]));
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
        var next = Min(
            $"step * {Min(Max("factor", number(StepControl.SmallestFactor)), number(StepControl.LargestFactor))}",
            "end - time"
        );
        code.Line(
            $"""

            // The next step, from error^(-1/{2 * tableau.Order}) estimated on the bits of the error. NaN counts as huge.
            var bits = {lane.ToBits(lane.Select(lane.LessOrEqual("error", number(1e30)), "error", number(1e30)))};
            factor = {number(StepControl.Safety / Overshoot)} * {power};
            step = {(WatchesSwitches ? lane.Select("pause", "-step", next) : next)};
            """
        );
    }

    // The newest slope comes last, so that the other products need not wait for it.
    private IEnumerable<Term> Terms(double[] weights) =>
        weights.Index().Where(weight => weight.Item != 0).Select(weight => new Term(number(weight.Item), weight.Index));
}
