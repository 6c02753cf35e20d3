namespace EpiLang.Reports;

/// <summary>What <c>epic threshold</c> prints.</summary>
internal static class ThresholdSections
{
    public static List<Block> Document(ThresholdAnalysis analysis)
    {
        var (parameter, reproduction) = (analysis.Parameter, analysis.Reproduction);
        List<Block> blocks =
        [
            ReproductionSections.Title(reproduction.Model),
            .. analysis.Crossings.SelectMany(crossing => Describe(analysis, crossing)),
        ];
        if (analysis.Crossings.IsEmpty)
        {
            blocks.Add(
                analysis.IsComplete
                && reproduction.R0.Formula is { } formula
                && !Sensitivity.InTermsOf(reproduction.Model, formula, parameter).DependsOn(parameter)
                    ? new Paragraph($"{Notation.R0} does not depend on {parameter}, so no value of it brings {Notation.R0} to 1.")
                    : new Paragraph($"No admissible value of {parameter} brings {Notation.R0} to 1.")
            );
        }

        if (!analysis.IsComplete)
        {
            blocks.Add(
                new Paragraph(
                    $"This comes from a numerical search, six orders of magnitude either side of the present value, and may be incomplete."
                )
            );
        }

        if (reproduction.Model.ValueOf(parameter) is { } now && reproduction.R0.Value is { } r0)
        {
            blocks.Add(
                new Paragraph($"At present {Phrase.Equation(parameter, null, now)} and {Phrase.Equation(Notation.R0, null, r0)}.")
            );
        }

        return [.. blocks, .. ReproductionSections.Notes(reproduction.Remarks)];
    }

    private static IEnumerable<Block> Describe(ThresholdAnalysis analysis, Crossing crossing)
    {
        var (parameter, model) = (analysis.Parameter, analysis.Reproduction.Model);
        yield return new Paragraph($"{Notation.R0}{Notation.Equal}{Expr.One} at");
        yield return new Display(Phrase.Equation(parameter, crossing.At.Formula, crossing.At.Value));
        yield return crossing.Rises switch
        {
            true => new Paragraph($"{Notation.R0} is below 1 for smaller {parameter}."),
            false => new Paragraph($"{Notation.R0} is below 1 for larger {parameter}."),
            null => new Paragraph($"if that value is admissible, and no other term or eigenvalue is above 1 there."),
        };
        if (
            model.Parameters.First(each => each.Symbol == parameter).Range is { } range
            && (crossing.At.Value < model.ValueOf(range.Low) || crossing.At.Value > model.ValueOf(range.High))
        )
        {
            yield return new Paragraph($"That is outside the declared range of {parameter}, from {range.Low} to {range.High}.");
        }
    }
}
