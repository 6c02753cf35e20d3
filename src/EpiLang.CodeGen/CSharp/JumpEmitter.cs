namespace EpiLang.CodeGen;

/// <summary>Writes <see cref="ModelKernel.Jump"/> for a small model: the direct method in one loop, with the counts in registers.</summary>
internal sealed class JumpEmitter(StraightBody body, Emission target)
{
    public const string Signature =
        "int Jump(ref double time, double end, ReadOnlySpan<double> draws, "
 + "Span<double> state, Span<double> constants, Span<double> firings)";

    private const int MostFlows = 64;

    private readonly ImmutableArray<FlowRule> flows = body.Smooth.Flows;

    public static bool Suits(StraightBody body) =>
        body.Smooth
            is { HasPropensities: true, StateSwitches: [], Flows.Length: > 0 and <= MostFlows, ChangesBetweenStops: false };

    public void Write()
    {
        var (code, names) = (target.Code, target.Names);
        var constants = body.Constants.Index().Where(constant => body.Propensities.Reads().Contains(constant.Item));
        code.Lines(constants.Select(each => $"double {names[each.Item]} = constants[{each.Index}];"));
        code.Lines(body.Smooth.Model.State.Select((each, i) => $"double {names[each]} = state[{i}];"));
        code.Line("double t = time;\nint count = 0;");
        code.Braces("for (; count + 1 < draws.Length; count += 2)", WriteEvent);
        code.Lines(body.Smooth.Model.State.Select((each, i) => $"state[{i}] = {names[each]};"));
        code.Line("time = t;\nreturn count;");
    }

    private void WriteEvent()
    {
        var (code, printer) = (target.Code, target.Printer());
        var (rates, sums) = (Fresh("rate"), Fresh("upTo"));
        code.Lines(
            body.Propensities.Locals.Select(local => $"double {target.Names[local.Target]} = {printer.Print(local.Value)};")
        );
        foreach (var (i, flow) in flows.Index())
        {
            var rate = printer.Print(body.Propensities.Results[i]);
            var guarded = flow.Source is Symbol source ? $"{target.Names[source]} > 0 ? {rate} : 0" : rate;
            code.Line($"double {rates[i]} = {guarded}, {sums[i]} = {(i == 0 ? "" : $"{sums[i - 1]} + ")}{rates[i]};");
        }

        code.Line(
            $$"""
            if (!({{string.Concat(rates.Select(rate => $"{rate} >= 0 && "))}}{{sums[
                ^1
            ]}} <= double.MaxValue)) { count = ~count; break; }

            double step = t + draws[count] / {{sums[^1]}}, point = draws[count + 1] * {{sums[^1]}};
            if (!(step <= end)) break;

            t = step;
            """
        );
        code.Lines(
            flows.Select((flow, i) =>
                $"{(i == 0 ? "" : "else ")}if (point < {sums[i]}) {{ {Move(flow.Source, "--")}{Move(flow.Target, "++")}firings[{i}]++; }}"
            )
        );
    }

    private string[] Fresh(string stem) => [.. flows.Select((_, i) => target.Names.Fresh($"{stem}{i}"))];

    private string Move(Expr? end, string change) => end is Symbol compartment ? $"{target.Names[compartment]}{change}; " : "";
}
