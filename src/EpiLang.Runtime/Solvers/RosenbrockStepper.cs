namespace EpiLang.Runtime;

/// <summary>A step of <see cref="Rodas5P"/>: one Jacobian, one factorisation, and a linear solve for each stage.</summary>
internal sealed class RosenbrockStepper(ModelKernel kernel, double[] constants, Tolerances tolerances)
    : Stepper(kernel, constants, tolerances)
{
    /// <summary>The Jacobian is dense, which rules out larger systems.</summary>
    public const int LargestDimension = 4096;

    private readonly int dimension = kernel.CompartmentNames.Count;
    private readonly double[][] increments = Vectors(Rodas5P.Nodes.Length, kernel.CompartmentNames.Count);
    private readonly double[] jacobian = new double[kernel.CompartmentNames.Count * kernel.CompartmentNames.Count];
    private readonly double[] drift = new double[kernel.CompartmentNames.Count];
    private readonly double[] work = new double[kernel.CompartmentNames.Count];
    private readonly DenseLu matrix = new(kernel.CompartmentNames.Count);

    public override int Order => 5;

    protected override double[] Errors => increments[^1];

    public override void MoveOn(double t)
    {
        base.MoveOn(t);
        Kernel.Jacobian(t, Start, Constants, jacobian);
    }

    public override void Interpolate(double t, Span<double> state)
    {
        var theta = (t - Time) / Size;
        for (var i = 0; i < dimension; i++)
        {
            state[i] = Start[i] + theta * (End[i] - Start[i]);
        }

        var scale = theta * (1 - theta);
        foreach (var weights in Rodas5P.Dense)
        {
            AddTo(state, scale, weights, increments);
            scale *= theta;
        }
    }

    // The diagonal holds the rates at which compartments empty, whatever their units.
    public override double Stiffness()
    {
        var fastest = 0.0;
        for (var i = 0; i < dimension; i++)
        {
            fastest = Math.Max(fastest, Math.Abs(jacobian[i * dimension + i]));
        }

        return Size * fastest;
    }

    protected override double Attempt()
    {
        // A switch such as t > 0 turns at the smallest double, and the reciprocal of that step would overflow.
        if (Size < 1e-150)
        {
            Array.ForEach(increments, Array.Clear);
            Start.CopyTo(End.AsSpan());
            return 0;
        }

        matrix.Factor(1 / (Rodas5P.Gamma * Size), jacobian);
        FindDrift();
        for (var stage = 0; stage < increments.Length; stage++)
        {
            var increment = increments[stage];
            Start.CopyTo(work.AsSpan());
            AddTo(work, 1, Rodas5P.States[stage], increments);
            Kernel.Derivatives(Time + Rodas5P.Nodes[stage] * Size, work, Constants, increment);
            AddTo(increment, 1 / Size, Rodas5P.Couplings[stage], increments);
            for (var i = 0; i < dimension; i++)
            {
                increment[i] += Size * Rodas5P.Drifts[stage] * drift[i];
            }

            matrix.Solve(increment);
        }

        Start.CopyTo(End.AsSpan());
        AddTo(End, 1, Rodas5P.States[^1], increments);
        return Math.Sqrt(MeanSquare(Errors));
    }

    // The derivative by time, by a central difference; exactly zero for a model that does not depend on time.
    private void FindDrift()
    {
        var delta = Math.Max(1e-4 * Size, 1e-13 * Math.Abs(Time));
        var (before, after) = (Time - delta, Time + delta);
        Kernel.Derivatives(after, Start, Constants, drift);
        Kernel.Derivatives(before, Start, Constants, work);
        if (!StepControl.AllFinite(work))
        {
            Kernel.Derivatives(before = Time, Start, Constants, work);
        }

        for (var i = 0; i < dimension; i++)
        {
            drift[i] = (drift[i] - work[i]) / (after - before);
        }
    }
}
