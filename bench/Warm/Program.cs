// Times solves through the library, as the peers' programs do. Usage: Warm single|ensemble FILE PARAMETER ATOL_PER_RTOL RTOL...
using System.Diagnostics;
using System.Globalization;
using EpiLang.CodeGen;
using EpiLang.Language;
using EpiLang.Runtime;

var compiled = ModelCompiler.Compile(Model.Parse(File.ReadAllText(args[1])), KernelCache.ForUser());
var (parameters, initial) = (compiled.Parameters(), compiled.InitialState());
var position = compiled.Kernel.ParameterNames.ToList().IndexOf(args[2]);
var (usual, end) = (parameters[position], compiled.Model.ValueOf(compiled.Model.TimeSpan!.High)!.Value);
var (lanes, batchSize, batches) = args[0] == "single" ? (1, 1, 16) : (Lanes.Widest, 256, 1);
var batch = new EnsembleBatch(compiled.Kernel, batchSize);

foreach (var tolerance in args[4..].Select(Number))
{
    var options = new SolverOptions { RelativeTolerance = tolerance, AbsoluteTolerance = tolerance * Number(args[3]) };
    var solver = new EnsembleSolver(compiled.Kernel, compiled.CreateStepper(lanes, options), options);
    Solve(solver, () => usual);
    var state = batch.FinalState(0).ToArray();
    var best = double.PositiveInfinity;
    for (var clock = Stopwatch.StartNew(); clock.ElapsedMilliseconds < 100;)
    {
        best = Math.Min(best, Round(solver));
    }

    Console.WriteLine(string.Join(' ', state.Prepend(best)));
}

double Round(EnsembleSolver solver)
{
    var (start, next) = (Stopwatch.GetTimestamp(), 0);
    Func<double> valueOf = () => usual * (0.9 + next++ % 16 / 75.0);
    for (var i = 0; i < batches; i++)
    {
        Solve(solver, valueOf);
    }

    return Stopwatch.GetElapsedTime(start).TotalMicroseconds / (batches * batchSize);
}

void Solve(EnsembleSolver solver, Func<double> valueOf)
{
    batch.Clear();
    for (var i = 0; i < batchSize; i++)
    {
        parameters[position] = valueOf();
        batch.Add(parameters, initial, 0, end);
    }

    solver.Solve(batch);
}

static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
