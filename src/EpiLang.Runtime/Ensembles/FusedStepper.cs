namespace EpiLang.Runtime;

/// <summary>
/// An adaptive Runge–Kutta loop generated together with a model's right-hand side, which integrates one parameter set in
/// each lane of a vector. Each lane has its own time and step, and none has any effect on another.
/// </summary>
public abstract class FusedStepper
{
    /// <summary>The slot of the current time.</summary>
    public const int TimeSlot = 0;

    /// <summary>The slot of the size of the next step.</summary>
    public const int StepSlot = 1;

    /// <summary>The slot of the time at which to stop.</summary>
    public const int EndSlot = 2;

    /// <summary>The slot of the first compartment. The other compartments follow, and then the kernel's constants.</summary>
    public const int StateSlot = 3;

    /// <summary>The number of lanes.</summary>
    public abstract int Width { get; }

    /// <summary>The pair that it is made from; <see cref="SolverMethod.Auto"/> for one that serves only that method.</summary>
    public abstract SolverMethod Method { get; }

    /// <summary>How many further slots it needs, after the constants.</summary>
    public virtual int ScratchSlots => 0;

    /// <summary>
    /// Whether each compartment has an absolute tolerance of its own. Then the first of those slots hold the present tolerances,
    /// and the next hold what they become once their compartments change gently. A 0 there stands for the common tolerance.
    /// </summary>
    public virtual bool HasOwnTolerances => false;

    /// <summary>Steps every lane until one of them can go no further, and returns the number of steps tried.</summary>
    /// <remarks>
    /// A lane is left before a step in which a switch on the state may change, or a compartment passes below zero or
    /// underflows, with the step negated.
    /// </remarks>
    /// <param name="slots">The working memory: for each slot, one number per lane.</param>
    /// <param name="relativeTolerance">See <see cref="SolverOptions.RelativeTolerance"/>.</param>
    /// <param name="absoluteTolerance">See <see cref="SolverOptions.AbsoluteTolerance"/>.</param>
    /// <param name="maxSteps">
    /// The most steps to try before returning. If negative, it takes none, and returns the <see cref="Lanes.Misalignment"/> of its
    /// own variables on the stack.
    /// </param>
    public abstract long Advance(Span<double> slots, double relativeTolerance, double absoluteTolerance, long maxSteps);
}
