namespace EpiLang.Runtime;

/// <summary>Knows which events of one solve are due, and carries them out in their order.</summary>
internal sealed class EventRunner
{
    private readonly ModelKernel kernel;
    private readonly double[] parameters;
    private readonly double[] constants;
    private readonly SwitchSet switches;
    private readonly Chance? chance;
    private readonly Entry[] entries;
    private readonly double[] values;

    /// <param name="kernel">The model.</param>
    /// <param name="parameters">The parameters, which events may change.</param>
    /// <param name="constants">The kernel's working memory.</param>
    /// <param name="switches">The switches on time, among which are those of all events.</param>
    /// <param name="chance">Decides who moves in a stochastic run; null in any other.</param>
    public EventRunner(ModelKernel kernel, double[] parameters, double[] constants, SwitchSet switches, Chance? chance)
    {
        (this.kernel, this.parameters, this.constants) = (kernel, parameters, constants);
        (this.switches, this.chance) = (switches, chance);
        entries = new Entry[kernel.Discontinuities.Events.Count];
        var (valueCount, moveCount) = (0, 0);
        for (var i = 0; i < entries.Length; i++)
        {
            entries[i] = new Entry(kernel.Discontinuities.Events[i], valueCount, moveCount);
            (valueCount, moveCount) = (entries[i].EndOfValues, moveCount + entries[i].MoveCount);
        }

        values = new double[valueCount];
    }

    public int Count => entries.Length;

    /// <summary>When an event with a timetable is next due; infinity if none is.</summary>
    public double NextRepeat
    {
        get
        {
            var next = double.PositiveInfinity;
            foreach (var entry in entries)
            {
                next = Math.Min(next, entry.Timetable?.Next ?? next);
            }

            return next;
        }
    }

    /// <summary>Begins a solve, once the switches have settled.</summary>
    /// <exception cref="SolverException">A period is not positive.</exception>
    public void Start(double t, ReadOnlySpan<double> state)
    {
        if (Array.Exists(entries, entry => entry.Event.Repeats))
        {
            kernel.EventValues(t, state, constants, values);
        }

        for (var i = 0; i < entries.Length; i++)
        {
            var entry = entries[i];
            entry.WasOn = IsOn(entry) && !(entry.Event.Clock >= 0 && switches.Values[entry.Event.Clock] == 0);
            if (entry.Timetable?.TryStart(values.AsSpan(entry.EndOfValues - Timetable.ValueCount), t) == false)
            {
                throw Failure(i, t, state);
            }
        }
    }

    /// <summary>Carries out the first event that is due; false if none is.</summary>
    /// <exception cref="SolverException">A flow of the event has an impossible share or amount.</exception>
    public bool RunNext(double t, Span<double> state)
    {
        for (var i = 0; i < entries.Length; i++)
        {
            var entry = entries[i];
            (var turnedOn, entry.WasOn) = (IsOn(entry) && !entry.WasOn, IsOn(entry));
            if (entry.Timetable?.TryTake(t) ?? turnedOn)
            {
                Run(i, t, state);
                return true;
            }
        }

        return false;
    }

    private bool IsOn(Entry entry) => switches.ModeOf(entry.Event.Switch) != 0;

    // Every value is worked out before anything changes.
    private void Run(int index, double t, Span<double> state)
    {
        var (entry, targets) = (entries[index], entries[index].Event.Targets);
        if (entry.Mover is not null)
        {
            // An earlier event of this instant may have left fractions, and only whole individuals can be drawn.
            chance?.Round(state);
        }

        kernel.EventValues(t, state, constants, values);
        if (entry.Mover is { } mover)
        {
            var moves = values.AsSpan(entry.FirstValue + targets.Count, mover.Count);
            if (!mover.TryMove(moves, state, chance))
            {
                throw Failure(index, t, state);
            }

            chance?.Record(entry.FirstMove, moves);
        }

        for (var j = 0; j < targets.Count; j++)
        {
            (targets[j] >= 0 ? ref state[targets[j]] : ref parameters[~targets[j]]) = values[entry.FirstValue + j];
        }
    }

    private SolverException Failure(int index, double t, ReadOnlySpan<double> state) =>
        new(new SolverFailure(FailureKind.ImpossibleEvent, t, state.ToArray(), parameters[..kernel.ParameterNames.Count], index));

    private sealed class Entry(ModelEvent each, int firstValue, int firstMove)
    {
        public ModelEvent Event { get; } = each;

        public Mover? Mover { get; } = each.Moves.Count == 0 ? null : new Mover(each);

        public Timetable? Timetable { get; } = each.Repeats ? new Timetable() : null;

        public bool WasOn { get; set; }

        public int FirstValue => firstValue;

        /// <summary>The position of its first flow among those of all events.</summary>
        public int FirstMove => firstMove;

        public int MoveCount => Mover?.Count ?? 0;

        public int EndOfValues => firstValue + Event.Targets.Count + MoveCount + (Event.Repeats ? Timetable.ValueCount : 0);
    }
}
