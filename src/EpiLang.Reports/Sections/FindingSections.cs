namespace EpiLang.Reports;

/// <summary>The findings of an analysis in a few lines, under a heading for each status.</summary>
internal static class FindingSections
{
    public static IEnumerable<Block> Sections(ModelAnalysis analysis) =>
        [
            .. NextGeneration.TimeNote(analysis.Model).Select(note => new Paragraph(Phrase.From(note))),
            .. ReproductionSections.Caution(analysis.Reproduction),
            .. analysis
                .Findings.Where(finding => !finding.IsLong)
                .GroupBy(finding => finding.Status)
                .OrderBy(same => same.Key)
                .SelectMany(
                    IEnumerable<Block> (same) =>
                        [HeadingOf(same), new Bullets([.. same.Select(finding => Phrase.From(finding.Remark))])]
                ),
        ];

    /// <summary>A sentence that says what a proof assumes; null if it assumes only positive parameters.</summary>
    public static Phrase? Assumed(IReadOnlyList<Expr> assumptions) =>
        assumptions.Count == 0 ? null : Phrase.From(Assumptions.Note(assumptions));

    private static Heading HeadingOf(IGrouping<FindingStatus, Finding> findings) =>
        findings.Key switch
        {
            FindingStatus.Proved when findings.All(finding => finding.Assumptions.IsEmpty) => new Heading(
                $"Proved for all positive parameters"
            ),
            FindingStatus.Proved => new Heading($"Proved for all positive parameters that meet the stated assumptions"),
            FindingStatus.Computed => new Heading($"Computed at these values"),
            FindingStatus.Disproved => new Heading($"Disproved at these values"),
            _ => new Heading($"Unknown"),
        };
}
