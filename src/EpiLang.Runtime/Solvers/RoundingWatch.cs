namespace EpiLang.Runtime;

/// <summary>
/// Finds a small compartment whose rate is mostly rounding error, as that of <c>σ*(N - S - I - R)</c> is at the end of an
/// epidemic. No step can give it relative accuracy, so it goes back to the usual absolute tolerance. The sign is that steps fail
/// again and again, though they are stable and it hardly changes in them.
/// </summary>
internal sealed class RoundingWatch(Tolerances tolerances)
{
    // A kink in a rate fails a few steps in the same way. Each clean step takes a little of the evidence back.
    private const int WeightOfFailure = 8;
    private const int EnoughEvidence = 8 * WeightOfFailure;

    private int evidence;

    public bool IsInDoubt => evidence > 0;

    public void Restart() => evidence = 0;

    public void Accepted() => evidence = Math.Max(0, evidence - 1);

    /// <summary>Weighs a step that has failed, perhaps not for the first time, and is not held back by stability.</summary>
    public void Rejected(Stepper stepper, bool isAgain)
    {
        var i = stepper.WorstCompartment();
        var (start, end) = (stepper.Start[i], stepper.End[i]);

        // A step that accuracy limits changes a compartment by about this share.
        var usualChange = Math.Pow(tolerances.Relative, 1.0 / stepper.Order);
        if (!tolerances.IsTight(i, start) || !(Math.Abs(end - start) < usualChange * Math.Abs(start) / (isAgain ? 4 : 40)))
        {
            return;
        }

        evidence += WeightOfFailure;
        if (evidence >= EnoughEvidence)
        {
            tolerances.Release(i);
            evidence /= 2;
        }
    }
}
