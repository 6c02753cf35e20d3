using EpiLang.Analysis;

namespace EpiLang.Interchange;

/// <summary>What a model can be exported as.</summary>
public enum ExportFormat
{
    /// <summary>SBML Level 3 Version 2.</summary>
    Sbml,

    /// <summary>A Python script that uses SciPy.</summary>
    Python,

    /// <summary>An R script that uses deSolve.</summary>
    R,

    /// <summary>A GNU Octave script.</summary>
    Octave,
}

/// <summary>A model, with its current values, in another language.</summary>
/// <param name="Text">The text of the file.</param>
/// <param name="Warnings">What it lacks.</param>
public sealed record ModelExport(string Text, ImmutableArray<Diagnostic> Warnings)
{
    /// <summary>Exports a model.</summary>
    /// <exception cref="ModelException">It is too large, or a script needs a parameter that has no value.</exception>
    public static ModelExport Of(Model model, ExportFormat format)
    {
        var plain = new PlainModel(model.WithSizesMarked());
        var export = format switch
        {
            ExportFormat.Sbml => new(
                $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{new SbmlWriter(plain).Write()}\n".ReplaceLineEndings("\n"),
                []
            ),
            ExportFormat.Python => Script(plain, Dialect.Python),
            ExportFormat.R => Script(plain, Dialect.R),
            ExportFormat.Octave => Script(plain, Dialect.Octave),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        return model.Structure.Sizes is { Count: > 0 } sizes
            ? export with { Warnings = [.. export.Warnings, SizeErrors.Held(sizes, "the export has it built in as a number")] }
            : export;
    }

    private static ModelExport Script(PlainModel plain, Dialect dialect)
    {
        var (analysis, reason) = ((ReproductionAnalysis?)null, (Diagnostic?)null);
        try
        {
            analysis = NextGeneration.Analyze(plain.Model);
        }
        catch (ModelException exception)
        {
            reason = exception.Diagnostics[0];
        }

        var text = new ScriptWriter(plain, dialect).Write(analysis, $"There is no R0: {reason?.Message}.");
        return new ModelExport(text, reason is null ? [] : [InterchangeErrors.ExportedWithoutR0(reason)]);
    }
}
