// Uses the files that `epic compile` writes, with no part of the compiler.
//
//     dotnet run --project src/EpiLang.Cli -- compile models/seiqrs.epi
//     dotnet run --project examples/Standalone
using EpiLang.Models;
using EpiLang.Runtime;

const double End = 100;
var model = new SEIQRS();
var infectious = model.CompartmentNames.ToList().IndexOf("I");

// One run.
var parameters = model.Parameters();
var state = model.InitialState(parameters);
new Integrator(model.Bind(parameters), state, 0, End).StateAt(End, state);
Console.WriteLine($"I({End}) = {state[infectious]:G7}");

// Several at once, one in each SIMD lane.
double[] cautions = [0.1, 0.5, 0.75, 1];
var batch = new EnsembleBatch(model, cautions.Length);
foreach (var h in cautions)
{
    var changed = model.Parameters(("h", h));
    batch.Add(changed, model.InitialState(changed), 0, End);
}

new EnsembleSolver(model, model.CreateStepper(Lanes.Widest)).Solve(batch);
for (var i = 0; i < batch.Count; i++)
{
    Console.WriteLine($"h = {cautions[i]}: I({End}) = {batch.FinalState(i)[infectious]:G7}");
}
