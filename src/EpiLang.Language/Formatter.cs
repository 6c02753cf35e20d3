namespace EpiLang.Language;

/// <summary>Gives a model its canonical layout. It changes spaces and the spelling of operators, and nothing else.</summary>
public static class Formatter
{
    /// <summary>The text in the canonical layout, with its comments, its line breaks and its kind of line ending.</summary>
    /// <exception cref="ModelException">It has syntax errors.</exception>
    public static string Format(SourceText source)
    {
        var errors = new List<Diagnostic>();
        new FileParser(source, errors).ParseStatements();
        if (errors.Count > 0)
        {
            throw new ModelException([.. errors]);
        }

        var lines = Columns.Align(new LineShaper(source).Shape());
        var ending = source.Text.IndexOf('\n') is > 0 and var first && source.Text[first - 1] == '\r' ? "\r\n" : "\n";
        return string.Concat(lines.Select(line => line + ending));
    }
}
