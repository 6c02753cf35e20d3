namespace EpiLang.Reports;

/// <summary>Positivity, conserved totals and the invariant region, with the reason for each.</summary>
internal static class RegionSections
{
    public static IEnumerable<Block> Sections(ModelAnalysis analysis) =>
        [
            new Heading($"Positivity"),
            .. Positivity(analysis),
            new Heading($"Invariant region"),
            .. analysis.Region.Bounds.SelectMany(Bound),
            .. analysis
                .Conserved.Where(total => analysis.Region.Bounds.All(bound => bound.Total != total))
                .Select(total => new Paragraph($"{total} is conserved: the terms of its rate of change cancel.")),
        ];

    private static IEnumerable<Block> Positivity(ModelAnalysis analysis)
    {
        yield return new Paragraph(
            $"A compartment cannot become negative if its rate of change is not negative when it is empty. Those rates are"
        );
        yield return new Display(
            [
                .. analysis.Region.Positivity.Select(each =>
                    Phrase.Equation(DerivationSections.Derivative(each.Compartment), each.RateWhenEmpty)
                ),
            ]
        );
        var finding = analysis.Region.NonNegative;
        yield return finding is { Status: FindingStatus.Proved, Assumptions: [] }
        && analysis.Region.Positivity.All(each => each.Conditions is [])
            ? new Paragraph($"None is negative, so solutions that start non-negative stay so, for all positive parameters.")
            : new Paragraph(Phrase.From(finding.Remark));
    }

    private static IEnumerable<Block> Bound(PopulationBound bound)
    {
        var total = Phrase.Equation(bound.Name, bound.Name == bound.Total ? null : bound.Total);
        var derivative = DerivationSections.Derivative((Symbol)bound.Name);
        var change = Phrase.Join(
            Notation.AtMost,
            Phrase.Equation(derivative, bound.Change),
            bound.Majorant == bound.Change ? null : bound.Majorant
        );
        var limit =
            bound.Bound is null ? null
            : Phrase.Equation(Phrase.Empty, bound.Bound.Formula, bound.Bound.Value) is { Parts: [_, .. var parts] }
                ? new Phrase(parts)
            : null;
        var region = Phrase.Join(Notation.AtMost, bound.Name, limit);
        return
        [
            new Paragraph($"For {total},"),
            new Display(change),
            bound.Kind switch
            {
                BoundKind.Conserved => new Paragraph($"so {bound.Name} is conserved, at its initial value {limit}."),
                BoundKind.NeverRises => new Paragraph($"which is never positive, so {region}, its initial value."),
                BoundKind.Comparison => new Paragraph(
                    $"which is negative above the bound {region}. A solution inside it stays there, and one outside approaches it."
                ),
                BoundKind.Saturation => new Paragraph(
                    $"and every inflow stops at the bound {region}, so a solution inside it stays there."
                ),
                _ => new Paragraph($"from which no bound was found."),
            },
            .. FindingSections.Assumed(bound.Assumptions) is { } assumed ? new[] { new Paragraph(assumed) } : [],
        ];
    }
}
