namespace EpiLang.CodeGen;

/// <summary>Compiles each width of a model's stepper when it is first wanted; most commands want none.</summary>
internal sealed class StepperSource(KernelProgram program, KernelCache? cache)
{
    private readonly Dictionary<int, Lazy<FusedStepper>> steppers = StepperEmitter.Widths.ToDictionary(
        width => width,
        width => new Lazy<FusedStepper>(() => ModelCompiler.Load<FusedStepper>(
            StepperEmitter.Write(program, ModelCompiler.InMemoryName, width),
            StepperEmitter.TypeName(ModelCompiler.InMemoryName, width),
            cache)));

    public FusedStepper? Get(int lanes) => !steppers.TryGetValue(lanes, out var stepper)
        ? throw new ArgumentOutOfRangeException(nameof(lanes), lanes, "A stepper has 1, 2, 4 or 8 lanes.")
        : StepperEmitter.CanFuse(program) ? stepper.Value : null;
}
