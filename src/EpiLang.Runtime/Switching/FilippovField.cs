namespace EpiLang.Runtime;

/// <summary>
/// The motion along some boundaries: that mixture of the equations on their sides which stays on them all (Filippov, Differential
/// Equations with Discontinuous Righthand Sides, 1988). Each boundary has a share, the part of the time that a chattering switch
/// would spend above it. Where boundaries act on each other, a corner's weight is the product of its sides' shares.
/// </summary>
internal sealed class FilippovField
{
    // Each corner costs one evaluation of the equations, and boundaries that act on each other have 2^n.
    private const int MostInteracting = 8;
    private const int MostIterations = 20;

    // What is left of a mixture at this share of its terms is rounding error. A weight has an absolute error too.
    private const double Cancelled = 1e-10;

    private readonly ModelKernel kernel;
    private readonly double[] parameters;
    private readonly int switchCount;
    private readonly double instant;
    private readonly DenseLu matrix;
    private readonly double[] point;
    private readonly double[] values;
    private readonly double[] sensitivities;
    private readonly List<Corner> corners;
    private readonly bool isAdditive;
    private double interval;

    /// <param name="kernel">The model.</param>
    /// <param name="parameters">All its parameters, which end with the modes of the switches on the state.</param>
    /// <param name="switchCount">The number of those switches.</param>
    /// <param name="boundaries">The boundaries.</param>
    /// <param name="instant">A time that is very short beside the span, for where the state gives no scale.</param>
    /// <param name="t">A time at which the state is on them.</param>
    /// <param name="state">That state.</param>
    public FilippovField(
        ModelKernel kernel,
        double[] parameters,
        int switchCount,
        IReadOnlyList<Boundary> boundaries,
        double instant,
        double t,
        ReadOnlySpan<double> state
    )
    {
        var count = boundaries.Count;
        (this.kernel, this.parameters, this.switchCount, Boundaries) = (kernel, [.. parameters], switchCount, boundaries);
        (matrix, sensitivities, Shares) = (new DenseLu(count), new double[count * count], new double[count]);
        (point, values, this.instant) = (new double[state.Length], new double[switchCount], instant);
        corners = [.. Enumerable.Range(-1, count + 1).Select(above => CornerWith(j => j == above))];
        isAdditive = count == 1 || AddsUpTo(CornerWith(_ => true), t, state);
        IsTooIntricate = !isAdditive && count > MostInteracting;
        if (!isAdditive && !IsTooIntricate)
        {
            corners = [.. Enumerable.Range(0, 1 << count).Select(bits => CornerWith(j => (bits >> j & 1) == 1))];
        }

        Rescale(t, state);
    }

    public IReadOnlyList<Boundary> Boundaries { get; }

    public bool IsTooIntricate { get; }

    /// <summary>As <see cref="Solve"/> has left them. Outside 0 to 1, the state leaves that boundary.</summary>
    public double[] Shares { get; }

    /// <summary>Finds the shares at a state. Where none keep it on the boundaries, they are NaN.</summary>
    public void Solve(double t, ReadOnlySpan<double> state)
    {
        foreach (var corner in corners)
        {
            kernel.Derivatives(t, state, corner.Constants, corner.Slopes);
            FindSpeeds(corner, t, state);
        }

        Array.Fill(Shares, 0.5);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            if (Improve() < 1e-13 || isAdditive)
            {
                return;
            }
        }

        Array.Fill(Shares, double.NaN);
    }

    /// <summary>Whether both sides push the state back to a boundary, and it is still there, as of the last solve.</summary>
    public bool Attracts(int boundary, double t, ReadOnlySpan<double> state)
    {
        kernel.StateSwitches(t, state, corners[0].Constants, values);
        var pull = -sensitivities[boundary * Shares.Length + boundary];
        return pull > 0 && Math.Abs(values[Boundaries[boundary].Switch]) <= Math.Max(1e-4 * interval, instant) * pull;
    }

    /// <summary>Writes the rates of change, as of the last solve. One that the boundaries hold still is exactly 0.</summary>
    public void WriteSlopes(Span<double> slopes) => Mix(corner => corner.Slopes, slopes);

    /// <summary>Writes the same mixture of the values of the switches.</summary>
    public void WriteSwitches(double t, ReadOnlySpan<double> state, Span<double> mixed)
    {
        foreach (var corner in corners)
        {
            kernel.StateSwitches(t, state, corner.Constants, corner.Values);
        }

        Mix(corner => corner.Values, mixed);
    }

    /// <summary>Puts a state that has drifted back on the boundaries, by the flows that the switches govern.</summary>
    public void Project(double t, Span<double> state)
    {
        Rescale(t, state);
        kernel.StateSwitches(t, state, corners[0].Constants, values);
        double[] durations = [.. Boundaries.Select(boundary => values[boundary.Switch])];
        matrix.Solve(durations);
        var weights = corners.ConvertAll(corner => durations.Select((duration, j) => duration * WeightSlope(corner, j)).Sum());
        for (var i = 0; i < state.Length && StepControl.AllFinite(durations); i++)
        {
            var moves = corners.Select((corner, c) => weights[c] * corner.Slopes[i]).ToList();
            var level = state[i] + moves.Sum();
            state[i] = Math.Abs(level) <= 1e-6 * moves.Sum(Math.Abs) ? 0 : level;
        }
    }

    private Corner CornerWith(Func<int, bool> isAbove)
    {
        var corner = new Corner(
            IsAbove: [.. Boundaries.Select((_, j) => isAbove(j))],
            Constants: new double[kernel.ConstantCount],
            Slopes: new double[point.Length],
            Speeds: new double[Boundaries.Count],
            Values: new double[switchCount]
        );
        foreach (var (j, boundary) in Boundaries.Index())
        {
            boundary.Choose(isAbove(j), parameters.AsSpan(^switchCount));
        }

        kernel.Prepare(parameters, corner.Constants);
        return corner;
    }

    // Whether the effect of all the switches is the sum of their own, as it is for one in each age group.
    private bool AddsUpTo(Corner all, double t, ReadOnlySpan<double> state)
    {
        foreach (var corner in corners.Append(all))
        {
            kernel.Derivatives(t, state, corner.Constants, corner.Slopes);
        }

        return Enumerable
            .Range(0, point.Length)
            .Select(i =>
                corners.Skip(1).Select(each => each.Slopes[i] - corners[0].Slopes[i]).Append(corners[0].Slopes[i] - all.Slopes[i])
            )
            .All(effects => Math.Abs(effects.Sum()) <= 1e-8 * effects.Sum(Math.Abs));
    }

    // Differences are taken over a time in which no compartment changes by more than a few thousandths.
    private void Rescale(double t, ReadOnlySpan<double> state)
    {
        var (largest, fastest) = (0.0, 0.0);
        foreach (var level in state)
        {
            largest = Math.Max(largest, Math.Abs(level));
        }

        foreach (var corner in corners)
        {
            kernel.Derivatives(t, state, corner.Constants, corner.Slopes);
            for (var i = 0; i < state.Length; i++)
            {
                fastest = Math.Max(
                    fastest,
                    Math.Abs(corner.Slopes[i]) / (Math.Abs(state[i]) + 0.01 * (largest > 0 ? largest : 1))
                );
            }
        }

        interval = Math.Max(3e-3 / (fastest > 0 ? fastest : 1), instant);
        Solve(t, state);
    }

    // How fast each boundary's value changes under a corner's equations, by central differences of order 4.
    private void FindSpeeds(Corner corner, double t, ReadOnlySpan<double> state)
    {
        Array.Clear(corner.Speeds);
        foreach (var (offset, weight) in (ReadOnlySpan<(int, int)>)[(-1, -8), (1, 8), (-2, 1), (2, -1)])
        {
            for (var i = 0; i < point.Length; i++)
            {
                point[i] = state[i] + offset * interval * corner.Slopes[i];
            }

            kernel.StateSwitches(t + offset * interval, point, corner.Constants, values);
            for (var j = 0; j < corner.Speeds.Length; j++)
            {
                corner.Speeds[j] += weight * values[Boundaries[j].Switch] / (12 * interval);
            }
        }
    }

    // One step of Newton's method towards speeds of 0. Returns its length.
    private double Improve()
    {
        var count = Shares.Length;
        var speeds = new double[count];
        Array.Clear(sensitivities);
        foreach (var corner in corners)
        {
            for (var j = 0; j < count; j++)
            {
                var slope = WeightSlope(corner, j);
                for (var k = 0; k < count && slope != 0; k++)
                {
                    sensitivities[k * count + j] += slope * corner.Speeds[k];
                }
            }

            var weight = Weight(corner);
            for (var k = 0; k < count; k++)
            {
                speeds[k] += weight * corner.Speeds[k];
            }
        }

        matrix.Factor(0, sensitivities);
        matrix.Solve(speeds);
        for (var j = 0; j < count; j++)
        {
            Shares[j] += speeds[j];
        }

        return speeds.Max(Math.Abs);
    }

    private double Weight(Corner corner, int without = -1)
    {
        if (isAdditive)
        {
            return Array.IndexOf(corner.IsAbove, true) is >= 0 and var above ? Shares[above] : 1 - Shares.Sum();
        }

        var weight = 1.0;
        for (var j = 0; j < Shares.Length; j++)
        {
            var share = corner.IsAbove[j] ? Shares[j] : 1 - Shares[j];
            weight *= j == without ? 1 : share;
        }

        return weight;
    }

    // The derivative of a corner's weight by one share.
    private double WeightSlope(Corner corner, int j) =>
        (isAdditive, corner.IsAbove[j]) switch
        {
            (false, var isAbove) => (isAbove ? 1 : -1) * Weight(corner, without: j),
            (true, true) => 1,
            (true, false) => corner == corners[0] ? -1 : 0,
        };

    // Without shares the motion ends, and any side serves until that is found.
    private void Mix(Func<Corner, double[]> numbersOf, Span<double> mixed)
    {
        var weights = corners.ConvertAll(corner => StepControl.AllFinite(Shares) ? Weight(corner) : 1.0 / corners.Count);
        for (var i = 0; i < mixed.Length; i++)
        {
            var (sum, size) = (0.0, 0.0);
            for (var c = 0; c < corners.Count; c++)
            {
                var term = weights[c] * numbersOf(corners[c])[i];
                (sum, size) = (sum + term, size + Math.Abs(term) + 1e-3 * Math.Abs(numbersOf(corners[c])[i]));
            }

            mixed[i] = Math.Abs(sum) <= Cancelled * size ? 0 : sum;
        }
    }

    /// <summary>One side of each boundary, with its equations and room for what they give.</summary>
    private sealed record Corner(bool[] IsAbove, double[] Constants, double[] Slopes, double[] Speeds, double[] Values);
}
