using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EpiLang.Runtime;

/// <summary>One step of a method: its result, its error estimate and its dense output.</summary>
internal abstract class Stepper(ModelKernel kernel, double[] constants, Tolerances tolerances)
{
    private double[] start = new double[kernel.CompartmentNames.Count];
    private double[] end = new double[kernel.CompartmentNames.Count];

    /// <summary>The power of the step size that the error estimate goes with.</summary>
    public abstract int Order { get; }

    public double[] Start => start;

    public double[] End => end;

    protected ModelKernel Kernel => kernel;

    protected double[] Constants => constants;

    /// <summary>The estimated error of each compartment in the step that was tried last.</summary>
    protected abstract double[] Errors { get; }

    /// <summary>Where the step that was tried last begins.</summary>
    protected double Time { get; private set; }

    protected double Size { get; private set; }

    /// <summary>Makes a state the end of the last step, so that the next one starts from it.</summary>
    public virtual void Reset(double t, ReadOnlySpan<double> state) => state.CopyTo(end);

    /// <summary>Begins a new step where the last one ended.</summary>
    public virtual void MoveOn(double t) => (start, end, Time) = (end, start, t);

    /// <summary>
    /// Tries a step, and returns its error relative to the tolerance. It may be called again with a smaller size.
    /// </summary>
    public double Attempt(double size)
    {
        Size = size;
        return Attempt();
    }

    /// <summary>The state at a time within the step.</summary>
    public abstract void Interpolate(double t, Span<double> state);

    /// <summary>An estimate of the step size times the fastest rate in the system.</summary>
    public abstract double Stiffness();

    /// <summary>The compartment whose error in that step is the largest for its tolerance.</summary>
    public int WorstCompartment()
    {
        var worst = 0;
        for (var i = 1; i < Errors.Length; i++)
        {
            worst = Math.Abs(Errors[i]) / ToleranceOf(i) > Math.Abs(Errors[worst]) / ToleranceOf(worst) ? i : worst;
        }

        return worst;
    }

    protected static double[][] Vectors(int count, int length)
    {
        var vectors = new double[count][];
        for (var i = 0; i < count; i++)
        {
            vectors[i] = new double[length];
        }

        return vectors;
    }

    /// <summary>Adds a weighted sum of vectors, times a scale, to a vector.</summary>
    protected static void AddTo(Span<double> sum, double scale, double[] weights, double[][] vectors)
    {
        for (var j = 0; j < weights.Length; j++)
        {
            if (weights[j] != 0)
            {
                AddMultiple(sum, scale * weights[j], vectors[j]);
            }
        }
    }

    protected abstract double Attempt();

    protected double ToleranceOf(int compartment) => tolerances.Of(compartment, start[compartment], end[compartment]);

    /// <summary>The mean square of errors, each relative to its compartment's tolerance.</summary>
    protected double MeanSquare(ReadOnlySpan<double> errors)
    {
        var sum = 0.0;
        for (var i = 0; i < errors.Length; i++)
        {
            var ratio = errors[i] / ToleranceOf(i);
            sum += ratio * ratio;
        }

        return sum / errors.Length;
    }

    // Two at a time is the widest that every processor has, and so that can be compiled ahead of time.
    private static void AddMultiple(Span<double> sum, double weight, ReadOnlySpan<double> vector)
    {
        var sums = MemoryMarshal.Cast<double, Vector128<double>>(sum);
        var terms = MemoryMarshal.Cast<double, Vector128<double>>(vector)[..sums.Length];
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += weight * terms[i];
        }

        if (sum.Length % 2 == 1)
        {
            sum[^1] += weight * vector[^1];
        }
    }
}
