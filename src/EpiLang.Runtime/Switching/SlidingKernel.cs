namespace EpiLang.Runtime;

/// <summary>
/// A model whose switches slide along their boundaries where they would chatter. While one slides its mode is held, and the value
/// that is given for it changes sign when the sliding ends. Unlike a model's own kernel, it has state, and serves one solve.
/// </summary>
internal sealed class SlidingKernel(ModelKernel model) : ModelKernel
{
    private const int MostBoundaries = 128;

    private readonly SwitchKind[] kinds = SwitchSet.KindsOf(model.Discontinuities.StateSwitches);
    private double[] prepared = [];
    private List<Boundary> boundaries = [];
    private FilippovField? current;
    private double instant;

    public override IReadOnlyList<string> CompartmentNames => model.CompartmentNames;

    public override IReadOnlyList<string> ParameterNames => model.ParameterNames;

    public override int ConstantCount => model.ConstantCount;

    public override IReadOnlyList<int> SignedCompartments => model.SignedCompartments;

    public override IReadOnlyList<int> RenewableCompartments => model.RenewableCompartments;

    public override Discontinuities Discontinuities => model.Discontinuities;

    public bool IsSliding => boundaries.Count > 0;

    /// <summary>Whether a stop is being passed, at which the sliding may end.</summary>
    public bool IsAtStop { get; set; }

    private ReadOnlySpan<double> Modes => prepared.AsSpan(^kinds.Length);

    private IEnumerable<int> Comparisons => Enumerable.Range(0, kinds.Length).Where(IsComparison);

    public void Restart(double span)
    {
        boundaries.Clear();
        instant = 1e-10 * span;
    }

    public override void Prepare(ReadOnlySpan<double> parameters, Span<double> constants)
    {
        prepared = prepared.Length == parameters.Length ? prepared : new double[parameters.Length];
        parameters.CopyTo(prepared);
        current = null;
        model.Prepare(parameters, constants);
    }

    public override void Derivatives(double t, ReadOnlySpan<double> state, Span<double> constants, Span<double> derivatives)
    {
        if (IsSliding)
        {
            SolvedAt(t, state).WriteSlopes(derivatives);
        }
        else
        {
            model.Derivatives(t, state, constants, derivatives);
        }
    }

    public override void Jacobian(double t, ReadOnlySpan<double> state, Span<double> constants, Span<double> jacobian)
    {
        if (!IsSliding)
        {
            model.Jacobian(t, state, constants, jacobian);
            return;
        }

        var (point, above, below) = (state.ToArray(), new double[state.Length], new double[state.Length]);
        var steps = Nudges(point, _ => 1e-5);
        for (var j = 0; j < point.Length; j++)
        {
            // A difference does not reach below zero, where a rate may be undefined.
            var (low, high) = (state[j] >= 0 ? Math.Max(0, state[j] - steps[j]) : state[j] - steps[j], state[j] + steps[j]);
            point[j] = high;
            Derivatives(t, point, constants, above);
            point[j] = low;
            Derivatives(t, point, constants, below);
            point[j] = state[j];
            for (var i = 0; i < point.Length; i++)
            {
                jacobian[i * point.Length + j] = (above[i] - below[i]) / (high - low);
            }
        }
    }

    public override void TimeSwitches(double t, ReadOnlySpan<double> state, Span<double> constants, Span<double> values) =>
        model.TimeSwitches(t, state, constants, values);

    public override void StateSwitches(double t, ReadOnlySpan<double> state, Span<double> constants, Span<double> values)
    {
        if (IsAtStop)
        {
            Review(t, state);
        }

        model.StateSwitches(t, state, constants, values);
        if (!IsSliding)
        {
            return;
        }

        // A comparison may hold a rate of change, as that which finds a peak does. An event's condition keeps to the held modes.
        var (motion, mixed) = (SolvedAt(t, state), new double[kinds.Length]);
        motion.WriteSwitches(t, state, mixed);
        foreach (var i in Comparisons)
        {
            values[i] = mixed[i];
        }

        foreach (var (boundary, share) in boundaries.Zip(motion.Shares))
        {
            foreach (var i in boundary.Switches)
            {
                values[i] = (2 * Modes[i] - 1) * (double.IsFinite(share) ? Math.Min(share, 1 - share) : -1);
            }
        }
    }

    public override void EventValues(double t, ReadOnlySpan<double> state, Span<double> constants, Span<double> values) =>
        model.EventValues(t, state, constants, values);

    /// <summary>Lets the switches that are about to change slide, if their boundaries attract the state from both sides.</summary>
    public void Capture(double t, Span<double> state, Span<double> constants)
    {
        Review(t, state);
        var values = new double[kinds.Length];
        StateSwitches(t, state, constants, values);
        var (here, there) = (ValuesNear(t, state, constants, seed: 1), ValuesNear(t, state, constants, seed: 2));
        foreach (var i in Comparisons.Where(i => SwitchSet.ModeFor(kinds[i], values[i]) != Modes[i]))
        {
            if (boundaries.Count < MostBoundaries && !boundaries.Exists(known => known.Switches.Contains(i)))
            {
                boundaries.Add(Boundary.Of(i, Comparisons, here, there));
            }
        }

        current = null;
        Review(t, state);
        Project(t, state);
    }

    /// <inheritdoc cref="FilippovField.Project"/>
    public void Project(double t, Span<double> state)
    {
        if (IsSliding)
        {
            SolvedAt(t, state).Project(t, state);
        }
    }

    private static double[] Nudges(double[] state, Func<int, double> share)
    {
        var least = 1e-3 * (state.Max(Math.Abs) is > 0 and var largest ? largest : 1);
        return [.. state.Select((level, i) => share(i) * (Math.Abs(level) + least))];
    }

    private bool IsComparison(int index) => kinds[index] is SwitchKind.Above or SwitchKind.AtLeast;

    private FilippovField SolvedAt(double t, ReadOnlySpan<double> state)
    {
        current ??= new FilippovField(model, prepared, kinds.Length, boundaries, instant, t, state);
        current.Solve(t, state);
        return current;
    }

    private double[] ValuesNear(double t, ReadOnlySpan<double> state, Span<double> constants, int seed)
    {
        var (random, point, values) = (new Random(seed), state.ToArray(), new double[kinds.Length]);
        var nudges = Nudges(point, _ => 1e-3 * random.NextDouble());
        model.StateSwitches(t, [.. point.Select((level, i) => level + nudges[i])], constants, values);
        return values;
    }

    // One boundary is let go at a time, as that changes the shares of the rest. If they have no solution, it is the oldest.
    private void Review(double t, ReadOnlySpan<double> state)
    {
        while (IsSliding)
        {
            var (motion, point) = (SolvedAt(t, state), state.ToArray());
            double RoomOf(int j) =>
                !double.IsFinite(motion.Shares[j]) ? -1
                : motion.Attracts(j, t, point) ? Math.Min(motion.Shares[j], 1 - motion.Shares[j])
                : double.NegativeInfinity;

            var weakest = motion.IsTooIntricate ? boundaries.Count - 1 : Enumerable.Range(0, boundaries.Count).MinBy(RoomOf);
            if (!motion.IsTooIntricate && RoomOf(weakest) > 0)
            {
                return;
            }

            (boundaries, current) = ([.. boundaries.Where((_, j) => j != weakest)], null);
        }
    }
}
