namespace EpiLang.Analysis;

/// <summary>How much algebra one part of an analysis may do.</summary>
internal static class AnalysisBudget
{
    /// <summary>The operations on terms: about a second's work.</summary>
    public const long Operations = 3_000_000;

    public static FunctionField Field(Func<Expr, double>? typicalValue = null) => new(new WorkBudget(Operations), typicalValue);
}
