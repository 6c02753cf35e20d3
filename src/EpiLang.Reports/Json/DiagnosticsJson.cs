namespace EpiLang.Reports;

/// <summary>The JSON of <c>epic check</c>.</summary>
internal static class DiagnosticsJson
{
    public static string Write(IEnumerable<Diagnostic> diagnostics) =>
        JsonOutput.Object(json => json.Array("diagnostics", diagnostics, diagnostic => json.Object(null, () =>
                {
                    json.WriteString("code", diagnostic.Code);
                    json.WriteString("severity", diagnostic.Severity == Severity.Error ? "error" : "warning");
                    json.WriteString("file", diagnostic.Span?.Source.Name);
                    json.Number("line", diagnostic.Span?.Line);
                    json.Number("column", diagnostic.Span?.Column);
                    json.WriteString("message", diagnostic.Message);
                    json.WriteString("fix", diagnostic.Fix);
                })));
}
