namespace EpiLang.Interchange;

/// <summary>An SBML file as the text of a model.</summary>
/// <param name="Text">The text of a <c>.epi</c> file, which reads without errors.</param>
/// <param name="Warnings">What had to be assumed or left out.</param>
public sealed record SbmlImport(string Text, ImmutableArray<Diagnostic> Warnings)
{
    /// <summary>Imports a model of SBML Level 2 or 3.</summary>
    /// <param name="sbml">The XML.</param>
    /// <param name="speciesOutputs">
    /// Whether to define <c>amount_X</c> and <c>concentration_X</c> for each species X, and a name for every other id.
    /// </param>
    /// <exception cref="ModelException">It is not valid SBML, or has something that a model cannot express.</exception>
    public static SbmlImport From(SourceText sbml, bool speciesOutputs = false)
    {
        var (document, names) = (new SbmlDocument(sbml), new NamePool(EpiNames.Reserved));
        var system = new SbmlReader(document, names).Read(speciesOutputs);
        var text = new EpiWriter(new Draft(system, document, names, speciesOutputs)).Write(document);

        var errors = ModelReader.Read(new SourceText(text)).Diagnostics.Where(each => each.Severity == Severity.Error);
        return errors.FirstOrDefault() is { } error
            ? throw InterchangeErrors.Untranslatable(document.SpanOf(document.Model), error)
            : new SbmlImport(Formatter.Format(new SourceText(text)), [.. document.Warnings]);
    }
}
