using System.Collections.Concurrent;

namespace EpiLang.Language;

/// <summary>What reading a text gave.</summary>
/// <param name="Model">The model, or null if the text has errors.</param>
/// <param name="Diagnostics">Every error and warning, in the order of the text.</param>
public sealed record ReadResult(Model? Model, ImmutableArray<Diagnostic> Diagnostics);

/// <summary>The front end of the compiler: text to syntax to a checked model.</summary>
public static class ModelReader
{
    /// <summary>Reads a model. Bad input gives diagnostics, never an exception.</summary>
    /// <param name="source">The text. The paths of its data files start from the folder in its name.</param>
    /// <param name="readFile">Reads those files, as <c>File.ReadAllBytes</c> does. Without it there are none.</param>
    public static ReadResult Read(SourceText source, Func<string, byte[]>? readFile = null)
    {
        var diagnostics = new List<Diagnostic>();
        var statements = new FileParser(source, diagnostics).ParseStatements();
        var model = Bind(source, statements, readFile, diagnostics);
        return new ReadResult(model, [.. diagnostics.Distinct().OrderBy(diagnostic => diagnostic.Span?.Start ?? int.MaxValue)]);
    }

    private static Model? Bind(
        SourceText source,
        ImmutableArray<StatementSyntax> statements,
        Func<string, byte[]>? readFile,
        List<Diagnostic> diagnostics
    )
    {
        try
        {
            return new Blueprint(source, statements, Remembering(readFile)).Read(diagnostics);
        }
        catch (ModelException limit)
        {
            diagnostics.AddRange(limit.Diagnostics);
        }
        catch (BudgetExceededException)
        {
            diagnostics.Add(StrataErrors.TooLong(null));
        }

        return null;
    }

    // A model with sizes is bound more than once, and must see the same data each time.
    private static Func<string, byte[]>? Remembering(Func<string, byte[]>? readFile)
    {
        var files = new ConcurrentDictionary<string, byte[]>();
        return readFile is null ? null : path => files.GetOrAdd(path, readFile);
    }
}
