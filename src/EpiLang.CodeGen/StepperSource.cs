namespace EpiLang.CodeGen;

/// <summary>Compiles each of a model's steppers when it is first wanted; most commands want none.</summary>
internal sealed class StepperSource(KernelBody body, KernelCache? cache)
{
    private readonly Dictionary<string, FusedStepper> steppers = [];
    private readonly Lock gate = new();

    public KernelBody Body => body;

    public KernelCache? Cache => cache;

    public FusedStepper? Get(int lanes, SolverMethod method, bool hasOwnTolerances)
    {
        if (lanes is not (1 or 2 or 4 or 8))
        {
            throw new ArgumentOutOfRangeException(nameof(lanes), lanes, "A stepper has 1, 2, 4 or 8 lanes.");
        }

        lock (gate)
        {
            var key = $"{lanes} {method} {hasOwnTolerances}";
            return steppers.TryGetValue(key, out var known) || Array.IndexOf(StepperEmitter.WidthsFor(body), lanes) < 0
                ? known
                : steppers[key] = ModelCompiler.Load<FusedStepper>(
                    StepperEmitter.Write(body, ModelCompiler.InMemoryName, lanes, method, hasOwnTolerances),
                    StepperEmitter.TypeName(ModelCompiler.InMemoryName, lanes),
                    cache
                );
        }
    }
}
