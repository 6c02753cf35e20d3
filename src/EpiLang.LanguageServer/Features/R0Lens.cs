using EpiLang.Analysis;

namespace EpiLang.LanguageServer;

/// <summary>The line above a model that gives its R0. It never shows a number from an earlier version.</summary>
internal static class R0Lens
{
    private const int LongestFormula = 140;

    public static CodeLens[] Of(Document document, Model? model)
    {
        var statements = document.Names.Statements;
        if ((statements.OfType<ModelNameSyntax>().FirstOrDefault() ?? statements.FirstOrDefault()) is not { } first)
        {
            return [];
        }

        var start = new Position(document.Source.LineOf((first.Loops.FirstOrDefault()?.Span ?? first.Span).Start), 0);
        return [new CodeLens(new TextRange(start, start), new LensCommand(Title(model), Command: ""))];
    }

    private static string Title(Model? model)
    {
        try
        {
            return model is null ? "R0: waiting for a model without errors" : Title(NextGeneration.Analyze(model));
        }
        catch (ModelException exception)
        {
            return $"No R0: {exception.Diagnostics[0].Message}";
        }
    }

    private static string Title(ReproductionAnalysis analysis)
    {
        var (formula, value) = analysis.R0;
        var text = formula is { Size: < 10 * LongestFormula } and not Constant ? $"{formula}" : null;
        string?[] parts =
        [
            "R0",
            text?.Length <= LongestFormula ? text : null,
            value is { } number ? Prose.Number(number, 6) : null,
        ];
        var title = parts is [_, null, null]
            ? "R0 has a long formula: see `epic r0`"
            : string.Join(" = ", parts.OfType<string>());
        return analysis.Caution is null ? title : $"{title}. {analysis.Caution}";
    }
}
