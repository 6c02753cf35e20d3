namespace EpiLang.Reports;

/// <summary>The ranked table of sensitivity indices, and one for each term where R0 is a maximum.</summary>
internal static class SensitivitySections
{
    public static IEnumerable<Block> Sections(ModelAnalysis analysis)
    {
        if (analysis.Reproduction is not { Blocks.IsEmpty: false } reproduction)
        {
            return [];
        }

        return
        [
            new Heading($"Sensitivity of {Notation.R0}"),
            new Paragraph(
                Phrase.Join(
                    new Words(" "),
                    Phrase.Of($"Each index is the relative change for a relative change in the parameter."),
                    Phrase.Of($"A sign is given where the index is proved never to have the other one, for positive parameters."),
                    FindingSections.Assumed(Sensitivity.AssumptionsOfSigns(analysis))
                )
            ),
            .. reproduction.Blocks.SelectMany((_, block) => OfBlock(analysis.Sensitivity, reproduction, block)),
        ];
    }

    private static IEnumerable<Block> OfBlock(
        ImmutableArray<SensitivityIndex> indices,
        ReproductionAnalysis reproduction,
        int block
    )
    {
        if (reproduction.Blocks.Length > 1)
        {
            var name = NamedNumber.NameOf(reproduction, block);
            yield return reproduction.IsLargest(reproduction.Blocks[block])
                ? new Paragraph($"For {name}, which is {Notation.R0} at these values:")
                : new Paragraph($"For {name}:");
        }

        var idle = indices
            .Where(index => index.OfBlocks[block].Index is { Formula.IsZero: true } or { Formula: null, Value: 0 })
            .ToList();
        var rows = indices
            .Except(idle)
            .OrderByDescending(index => Math.Round(Math.Abs(index.OfBlocks[block].Index.Value ?? 0), 12))
            .Select(index =>
            {
                var (result, sign) = index.OfBlocks[block];
                var formula = result.Formula is { Size: <= 2 * Abbreviations.Comfortable } brief ? brief : null;
                return Table.Row(
                    index.Parameter,
                    result.Value is { } value ? new Figure(value, 6) : null,
                    sign == 0 ? null
                        : sign > 0 ? Phrase.Of($"positive")
                        : Phrase.Of($"negative"),
                    formula
                );
            });
        yield return new Table(Table.Head($"parameter", $"index", $"sign", $"formula"), [.. rows]);
        if (idle.Count > 0)
        {
            yield return reproduction.IsGeneral && idle.TrueForAll(index => index.OfBlocks[block].Index.Formula is not null)
                ? new Paragraph($"It does not depend on {idle.Select(index => index.Parameter)}.")
                : new Paragraph($"At these values the index is 0 for {idle.Select(index => index.Parameter)}.");
        }

        var undefined = indices
            .Where(index => index.OfBlocks[block].Index is (null, null))
            .Select(index => index.Parameter)
            .ToList();
        if (undefined.Count > 0 && reproduction.R0.Value is not null)
        {
            yield return new Paragraph(
                $"There is no index for {undefined}, as a small change there leaves this number undefined or with a kink."
            );
        }
    }
}
