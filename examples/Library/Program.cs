// Reads a model, derives its R0, compiles it and integrates it, all through the library.
//
//     dotnet run --project examples/Library -- models/seiqrs.epi
using EpiLang;
using EpiLang.Studies;

var model = Epi.Load(args is [var path] ? path : "models/seiqrs.epi");

var r0 = model.R0();
Console.WriteLine($"R0 = {r0.Formula} = {r0.Value:G10}");

foreach (var equilibrium in model.Analyze().Equilibria)
{
    Console.WriteLine(string.Join(", ", equilibrium.State.Select(each => $"{each.Compartment} = {each.Level.Value:G7}")));
}

// Parameters are run-time values, so `With` compiles nothing.
var compiled = model.Compile();
var first = model.Parameters[0];
var halved = compiled.With(first.Name, (model.ValueOf(first.Symbol) ?? 0) / 2);

Print("As written", compiled.Simulate(new SimulationOptions { Every = 25 }));
Print($"With half the {first.Name}", halved.Simulate(new SimulationOptions { Every = 25 }));

static void Print(string title, Simulation simulation)
{
    Console.WriteLine($"\n{title}");
    Console.WriteLine(string.Concat(simulation.Columns.Select(name => $"{name,12}")));
    foreach (var row in simulation.Rows())
    {
        Console.WriteLine(string.Concat(row.Select(value => $"{value,12:G7}")));
    }
}
