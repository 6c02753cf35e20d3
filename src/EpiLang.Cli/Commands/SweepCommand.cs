using System.Buffers;
using EpiLang.CodeGen;
using EpiLang.Runtime;
using EpiLang.Studies;

namespace EpiLang.Cli;

internal sealed class SweepCommand : ModelCommand
{
    private const int MostThreads = 4096;
    private const string VaryForm = "write a range as `--vary β=0.1:0.8:100` (first, last, how many), or a list as `--vary h=0.1,0.5`";

    private readonly SolverFlags solver = new();
    private readonly Option<string[]> vary = new("--vary") { HelpName = "NAME=A:B:N|NAME=X,Y", Description = "N values from A to B, or a list (repeat for a grid)" };
    private readonly Option<string[]> outputs = new("--output") { HelpName = "LIST", Description = "The columns, such as final(I) or cumulative(S -> I) [default: the final state]" };
    private readonly Option<string> threads = new("--threads") { HelpName = "N", Description = "How many threads to use [default: one per core]" };
    private readonly Option<string> simd = new("--simd") { HelpName = "auto|512|256|128|off", Description = "The width of the vectors, in bits [default: auto]" };
    private readonly Option<bool> verbose = new("--verbose") { Description = "Say on standard error how the sweep was run" };

    public SweepCommand(Terminal terminal)
        : base("sweep", "Run the model for many parameter sets, and write a CSV row for each", terminal) =>
        AddOptions([vary, outputs, threads, simd, verbose, .. solver.Options]);

    protected override ExitCode Run(ParseResult parsed)
    {
        var options = ReadOptions(parsed);
        var model = LoadModel(parsed);
        var sweep = UsageException.Blame(model, () => new Sweep(model, options, each => ModelCompiler.Compile(each, KernelCache.ForUser())));
        Terminal.Report(sweep.Warnings);
        if (parsed.GetValue(verbose))
        {
            var path = sweep.Lanes == 1 ? "the scalar path" : $"the SIMD path ({64 * sweep.Lanes} bits, {sweep.Lanes} lanes)";
            Terminal.Error.WriteLine($"{Prose.Count(sweep.RowCount, "run")} on {path}, {Prose.Count(options.Threads, "thread")}");
        }

        WriteResult(parsed, stream => Write(sweep, stream));
        return ExitCode.Success;
    }

    private SweepOptions ReadOptions(ParseResult parsed) => new()
    {
        Variations = parsed.GetValue(vary) is [_, ..] axes ? [.. axes.Select(ReadVariation)] : throw CliErrors.Conflict("a sweep needs something to vary", VaryForm),
        Outputs = parsed.GetValue(outputs) is [_, ..] lists ? string.Join(", ", lists) : null,
        Until = solver.Until(parsed),
        Solver = solver.Solver(parsed),
        Threads = parsed.Count(threads, MostThreads) ?? Environment.ProcessorCount,
        Lanes = parsed.GetValue(simd) switch
        {
            null or "auto" => Lanes.Widest,
            "512" => 8,
            "256" => 4,
            "128" => 2,
            "off" => 1,
            var other => throw CliErrors.BadOption(simd.Name, other, "choose auto, 512, 256, 128 or off"),
        },
    };

    private static Variation ReadVariation(string text)
    {
        var (name, values) = SplitAssignment("--vary", text, VaryForm);
        var isRange = values.Contains(':');
        var numbers = Array.ConvertAll(values.Split(isRange ? ':' : ','), part => Numbers.Parse(part) ?? throw CliErrors.BadOption("--vary", text, VaryForm));
        return numbers switch
        {
            _ when !isRange => Variation.List(name, numbers),
            [var first, var last, >= 1 and < 1e15 and var count] when double.IsInteger(count) => Variation.Range(name, first, last, (long)count),
            _ => throw CliErrors.BadOption("--vary", text, VaryForm),
        };
    }

    private void Write(Sweep sweep, Stream stream)
    {
        stream.Write(Csv.Header(sweep.Columns));
        var (firstFailure, failures) = ((FailedRun?)null, 0L);
        foreach (var block in sweep.Run(block => Format(block, sweep.Columns.Length)))
        {
            stream.Write(block.Text.WrittenSpan);
            firstFailure ??= block.Failures.FirstOrDefault();
            failures += block.Failures.Length;
        }

        if (firstFailure is not null)
        {
            var cause = sweep.Explain(firstFailure);
            Terminal.Report([cause with { Severity = Severity.Warning, Message = $"{Prose.Count(failures, "run")} failed, marked NaN; {cause.Message}" }]);
        }
    }

    private static FormattedBlock Format(SweepBlock block, int columns)
    {
        var text = new ArrayBufferWriter<byte>();
        Csv.AppendRows(text, block.Values.Span, columns);
        return new FormattedBlock(text, block.Failures);
    }

    private sealed record FormattedBlock(ArrayBufferWriter<byte> Text, ImmutableArray<FailedRun> Failures);
}
