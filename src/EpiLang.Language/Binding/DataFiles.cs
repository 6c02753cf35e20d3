using EpiLang.Data;

namespace EpiLang.Language;

/// <summary>
/// Opens the file that a <c>csv(…)</c> names, and turns whatever is wrong with it into a diagnostic at that call.
/// </summary>
/// <param name="folder">The folder that paths start from.</param>
/// <param name="readFile">Gives a file's bytes; null if the caller allows no files.</param>
/// <param name="diagnostics">Receives the problems.</param>
internal sealed class DataFiles(string folder, Func<string, byte[]>? readFile, List<Diagnostic> diagnostics)
{
    public T? Read<T>(CallSyntax call, Func<LabelledTable, T> read)
        where T : class
    {
        var texts = call
            .Arguments.TakeWhile(argument => argument is TextSyntax)
            .Select(text => ((TextSyntax)text).Value)
            .ToList();
        var options = call
            .Arguments.OfType<OptionSyntax>()
            .Where(IsValid)
            .DistinctBy(option => option.Name.Text)
            .ToDictionary(option => option.Name.Text, option => ((TextSyntax)option.Value).Value);
        if (texts.Count is 0 or > 2 || texts.Count + options.Count != call.Arguments.Length)
        {
            diagnostics.Add(StrataErrors.BadCsvCall(call.Span));
            return null;
        }

        try
        {
            var settings = new TableOptions(
                options.GetValueOrDefault("decimal"),
                options.GetValueOrDefault("dates"),
                options.GetValueOrDefault("sheet")
            );
            var table = new LabelledTable(
                new Table(Open(texts[0]), settings),
                texts.ElementAtOrDefault(1),
                options.GetValueOrDefault("time")
            );
            var result = read(table);
            diagnostics.AddRange(
                table.SkippedLines is [var first, ..] lines ? [Warnings.SkippedRows(call.Span, texts[0], lines.Count, first)] : []
            );
            return result;
        }
        catch (TableException exception)
        {
            diagnostics.Add(StrataErrors.BadTable(call.Span, texts[0], exception.Message, exception.Fix));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            var why = exception is FileNotFoundException or DirectoryNotFoundException
                ? "there is no such file"
                : exception.Message;
            diagnostics.Add(StrataErrors.CannotOpen(call.Arguments[0].Span, texts[0], why));
        }

        return null;
    }

    private static bool IsValid(OptionSyntax option) =>
        (option.Name.Text, (option.Value as TextSyntax)?.Value)
            is
                ("decimal", "." or ",")
                or
                ("dates", "dmy" or "mdy")
                or
                ("sheet" or "time", not null)
        || (option.Name.Text == "start" && Calendar.Parse((option.Value as TextSyntax)?.Value) is not null);

    private byte[] Open(string path) =>
        readFile is null || path.Length == 0 || path.Contains('\0')
            ? throw new IOException(readFile is null ? "the model was read without access to files" : "that is not a path")
            : readFile(Path.Combine(folder, path.Replace('\\', '/')));
}
