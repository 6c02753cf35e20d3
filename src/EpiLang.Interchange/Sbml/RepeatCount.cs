namespace EpiLang.Interchange;

/// <summary>
/// An <c>every</c> as other languages can say it: a parameter counts the periods, and each occurrence adds one to it.
/// </summary>
internal sealed record RepeatCount(Repetition Times, Symbol Count)
{
    // Twelfths, sevenths and decimals are whole numbers of these parts. One is no decimal, so scripts must divide.
    private const int Scale = 2_100_000_000;

    /// <summary>When it is next due.</summary>
    public Expr Next(Expr start)
    {
        var exact = Times.Origin + Count * Times.Period;
        if (exact.Terms.All(term => term.Coefficient.IsInteger && term.Factors.All(factor => factor == Count)))
        {
            return exact;
        }

        // Three times 0.1 is a little over 0.3, which would put the event after its row. Cutting it to whole parts mends that.
        return Expr.Apply(Function.Max, Expr.Apply(Function.Floor, Scale * exact + Expr.One / 1000) / Scale, start);
    }

    public Expr Condition(Expr start)
    {
        var isReached = Expr.Apply(Function.GreaterOrEqual, Model.Time, Next(start));
        var isLeft = Expr.Apply(Function.LessOrEqual, Count, Times.Last);
        return Times.To is null ? isReached : Expr.Apply(Function.And, isReached, isLeft);
    }
}
