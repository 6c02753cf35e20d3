namespace EpiLang.LanguageServer;

/// <summary>
/// The open files. Checking, analysis and questions about names each have a thread, so that none waits for a slow one.
/// </summary>
/// <param name="readFile">Reads the data files that models name.</param>
internal sealed class Workspace(Func<string, byte[]> readFile) : IDisposable
{
    private const string Sample = """
        compartment S = 9, I = 1
        param β = 0.4 in 0..1 "a"
        let f = β*I/(1 + I^2)
        i: S -> I @ f per capita
        scenario s { β = 1 }
        param
        """;

    private readonly Dictionary<string, Document> open = [];
    private readonly Worker checker = new();

    public Worker Analyst { get; } = new();

    public Worker Clerk { get; } = new();

    /// <summary>Has the front end compiled and the parser's tables filled before the first keystroke.</summary>
    public Task WarmUpAsync() => checker.RunAsync(() => ModelReader.Read(new SourceText(Sample)));

    public Document? Find(string uri) => open.GetValueOrDefault(uri);

    public Document Update(TextDocument item)
    {
        var before = Find(item.Uri);
        before?.Dispose();
        return open[item.Uri] = new Document(item, before, (source, token) =>
            checker.RunAsync(() => ModelReader.Read(source, readFile), token)
        );
    }

    public Document Change(TextDocument item, IEnumerable<ContentChange> changes) =>
        Update(item with { Text = changes.Aggregate(Find(item.Uri)?.Source.Text ?? "", Changed) });

    public void Close(string uri)
    {
        open.Remove(uri, out var document);
        document?.Dispose();
    }

    public void Dispose()
    {
        open.Keys.ToList().ForEach(Close);
        checker.Dispose();
        Analyst.Dispose();
        Clerk.Dispose();
    }

    private static string Changed(string text, ContentChange change)
    {
        var source = new SourceText(text);
        return change.Range is var (start, end) ? text[..start.In(source)] + change.Text + text[end.In(source)..] : change.Text;
    }
}
