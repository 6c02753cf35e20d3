namespace EpiLang.Runtime;

/// <summary>One step of an explicit Runge–Kutta method: its stages, its error estimate and its dense output.</summary>
internal sealed class RungeKuttaStages
{
    private readonly ButcherTableau tableau;
    private readonly double[][] slopes;
    private readonly double[] combination;
    private double[] start;
    private double[] end;
    private double size;

    public RungeKuttaStages(ButcherTableau tableau, int dimension)
    {
        this.tableau = tableau;
        slopes = new double[tableau.Stages][];
        for (var i = 0; i < slopes.Length; i++)
        {
            slopes[i] = new double[dimension];
        }

        (start, end, combination) = (new double[dimension], new double[dimension], new double[dimension]);
    }

    public ReadOnlySpan<double> Start => start;

    public ReadOnlySpan<double> End => end;

    public ReadOnlySpan<double> SlopeAtEnd => slopes[^1];

    /// <summary>Makes a state the end of the last step, so that the next one starts from it.</summary>
    public void Reset(StateFunction f, double t, ReadOnlySpan<double> state)
    {
        state.CopyTo(end);
        f(t, end, slopes[^1]);
    }

    /// <summary>Begins a new step where the last one ended.</summary>
    public void MoveOn()
    {
        (start, end) = (end, start);
        (slopes[0], slopes[^1]) = (slopes[^1], slopes[0]);
    }

    /// <summary>Tries a step of size <paramref name="h"/>. It may be called again with a smaller one.</summary>
    public void Attempt(StateFunction f, double t, double h)
    {
        size = h;
        for (var stage = 0; stage < tableau.Rows.Length; stage++)
        {
            Combine(tableau.Rows[stage]);
            for (var i = 0; i < end.Length; i++)
            {
                end[i] = start[i] + h * combination[i];
            }

            f(t + tableau.Nodes[stage] * h, end, slopes[stage + 1]);
        }
    }

    /// <summary>The root mean square of the estimated errors, each relative to its tolerance.</summary>
    public double Error(SolverOptions options)
    {
        Combine(tableau.Error);
        var sum = 0.0;
        for (var i = 0; i < end.Length; i++)
        {
            var tolerance = options.AbsoluteTolerance + options.RelativeTolerance * Math.Max(Math.Abs(start[i]), Math.Abs(end[i]));
            var ratio = size * combination[i] / tolerance;
            sum += ratio * ratio;
        }

        return Math.Sqrt(sum / end.Length);
    }

    /// <summary>The state at the fraction <paramref name="theta"/> of the step.</summary>
    public void Interpolate(double theta, Span<double> state)
    {
        Combine(tableau.Bulge);
        for (var i = 0; i < state.Length; i++)
        {
            var change = end[i] - start[i];
            var lead = size * slopes[0][i] - change;
            var bend = change - size * slopes[^1][i] - lead;
            state[i] = start[i] + theta * (change + (1 - theta) * (lead + theta * (bend + (1 - theta) * size * combination[i])));
        }
    }

    private void Combine(double[] weights)
    {
        var sum = combination.AsSpan();
        sum.Clear();
        for (var stage = 0; stage < weights.Length; stage++)
        {
            var weight = weights[stage];
            var slope = slopes[stage].AsSpan(0, sum.Length);
            for (var i = 0; i < sum.Length; i++)
            {
                sum[i] += weight * slope[i];
            }
        }
    }
}
