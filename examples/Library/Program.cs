// Reads a model, derives its R0, compiles it and integrates it, all through the library.
//
//     dotnet run --project examples/Library -- models/seiqrs.epi
using EpiLang.Analysis;
using EpiLang.CodeGen;
using EpiLang.Language;
using EpiLang.Studies;

var path = args is [var given] ? given : "models/seiqrs.epi";
var model = Model.Parse(File.ReadAllText(path), path);

var r0 = NextGeneration.Analyze(model).R0;
Console.WriteLine($"R0 = {r0.Formula} = {r0.Value:G10}");

// Parameters are run-time values, so `With` compiles nothing.
var compiled = ModelCompiler.Compile(model, KernelCache.ForUser());
var first = model.Parameters[0];
var halved = compiled.With(first.Name, (model.ValueOf(first.Symbol) ?? 0) / 2);

Print("As written", new Simulation(compiled, new SimulationOptions { Every = 25 }));
Print($"With half the {first.Name}", new Simulation(halved, new SimulationOptions { Every = 25 }));

static void Print(string title, Simulation simulation)
{
    Console.WriteLine($"\n{title}");
    Console.WriteLine(string.Concat(simulation.Columns.Select(name => $"{name,12}")));
    foreach (var row in simulation.Rows())
    {
        Console.WriteLine(string.Concat(row.Select(value => $"{value,12:G7}")));
    }
}
