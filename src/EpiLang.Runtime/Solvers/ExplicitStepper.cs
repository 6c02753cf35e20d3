namespace EpiLang.Runtime;

/// <summary>A step of an explicit Runge–Kutta method.</summary>
internal sealed class ExplicitStepper(ButcherTableau tableau, ModelKernel kernel, double[] constants, Tolerances tolerances)
    : Stepper(kernel, constants, tolerances)
{
    private readonly int last = tableau.Stages - 1;
    private readonly double[][] slopes = Vectors(tableau.Stages + tableau.DenseRows.Length, kernel.CompartmentNames.Count);
    private readonly double[][] bulges = Vectors(tableau.Bulges.Length, kernel.CompartmentNames.Count);
    private readonly double[] stage = new double[kernel.CompartmentNames.Count];
    private readonly double[] error = new double[kernel.CompartmentNames.Count];
    private readonly double[] work = new double[kernel.CompartmentNames.Count];
    private bool hasBulges;

    public override int Order => tableau.Order;

    public double StabilityLimit => tableau.StabilityLimit;

    public ReadOnlySpan<double> SlopeAtEnd => slopes[last];

    protected override double[] Errors => error;

    public override void Reset(double t, ReadOnlySpan<double> state)
    {
        base.Reset(t, state);
        Kernel.Derivatives(t, End, Constants, slopes[last]);
    }

    public override void MoveOn(double t)
    {
        base.MoveOn(t);
        (slopes[0], slopes[last]) = (slopes[last], slopes[0]);
    }

    // The cubic Hermite interpolant and its corrections, nested alternately in θ and 1 - θ.
    public override void Interpolate(double t, Span<double> state)
    {
        if (!hasBulges)
        {
            FindBulges();
        }

        var (start, end, theta) = (Start, End, (t - Time) / Size);
        for (var i = 0; i < state.Length; i++)
        {
            var correction = 0.0;
            for (var j = bulges.Length - 1; j >= 0; j--)
            {
                correction = (correction + bulges[j][i]) * (j % 2 == 0 ? 1 - theta : theta);
            }

            var change = end[i] - start[i];
            var lead = Size * slopes[0][i] - change;
            var bend = change - Size * slopes[last][i] - lead;
            state[i] = start[i] + theta * (change + (1 - theta) * (lead + theta * (bend + correction)));
        }
    }

    // The last two stages are both at the end of the step (Hairer and Wanner, Solving ODEs II, IV.2). Each compartment counts
    // by its tolerance, or a stiff trough would go unseen beside the susceptible.
    public override double Stiffness()
    {
        double rise = 0,
            run = 0;
        for (var i = 0; i < stage.Length; i++)
        {
            var weight = 1 / ToleranceOf(i);
            var (slope, level) = (weight * (slopes[last][i] - slopes[last - 1][i]), weight * (End[i] - stage[i]));
            (rise, run) = (rise + slope * slope, run + level * level);
        }

        return run > 0 ? Size * Math.Sqrt(rise / run) : 0;
    }

    protected override double Attempt()
    {
        hasBulges = false;
        for (var row = 0; row < last; row++)
        {
            TakeStage(row, tableau.Rows[row], row == last - 1 ? End : stage);
        }

        // With two estimates, the coarser one sharpens the finer to the order of the method.
        var fine = tableau.Errors.Length > 0 ? Estimate(0, error) : 0;
        return tableau.Errors.Length > 1 && fine != 0 ? fine / Math.Sqrt(fine + 0.01 * Estimate(1, work)) : Math.Sqrt(fine);
    }

    private void TakeStage(int row, double[] weights, double[] point)
    {
        Start.CopyTo(point.AsSpan());
        AddTo(point, Size, weights, slopes);
        Kernel.Derivatives(Time + tableau.Nodes[row] * Size, point, Constants, slopes[row + 1]);
    }

    private double Estimate(int which, double[] errors)
    {
        Array.Clear(errors);
        AddTo(errors, Size, tableau.Errors[which], slopes);
        return MeanSquare(errors);
    }

    private void FindBulges()
    {
        for (var row = 0; row < tableau.DenseRows.Length; row++)
        {
            TakeStage(last + row, tableau.DenseRows[row], work);
        }

        for (var j = 0; j < bulges.Length; j++)
        {
            Array.Clear(bulges[j]);
            AddTo(bulges[j], Size, tableau.Bulges[j], slopes);
        }

        hasBulges = true;
    }
}
