namespace EpiLang.LanguageServer;

/// <summary>One version of an open file, and what is being worked out for it. The next version cancels that work.</summary>
internal sealed class Document : IDisposable
{
    private readonly CancellationTokenSource superseded = new();
    private readonly Lazy<NameIndex> names;
    private readonly Task<ReadResult> checking;

    /// <param name="item">The file, with its text.</param>
    /// <param name="before">The version before.</param>
    /// <param name="check">Starts the front end.</param>
    public Document(TextDocument item, Document? before, Func<SourceText, CancellationToken, Task<ReadResult>> check)
    {
        (Uri, Version, LastModel, Token) = (item.Uri, item.Version, before?.LastModel, superseded.Token);
        var path =
            System.Uri.TryCreate(Uri.Replace("%3A", ":", StringComparison.OrdinalIgnoreCase), UriKind.Absolute, out var parsed)
            && parsed.IsFile
                ? parsed.LocalPath
                : "model.epi";
        Source = new SourceText(item.Text ?? "", path);
        names = new(() => new NameIndex(Source));
        checking = check(Source, Token);
    }

    public string Uri { get; }

    public int? Version { get; }

    public SourceText Source { get; }

    public NameIndex Names => names.Value;

    public CancellationToken Token { get; }

    /// <summary>The model of this version if it is known to have one, or else of the last that did.</summary>
    public Model? LastModel { get; private set; }

    /// <exception cref="OperationCanceledException">A later version has come first.</exception>
    public async Task<ReadResult> CheckedAsync()
    {
        var result = await checking.WaitAsync(Token);
        LastModel = result.Model ?? LastModel;
        return result;
    }

    public WorkspaceEdit Edit(params IEnumerable<TextEdit> edits) => new(new() { [Uri] = [.. edits] });

    public void Dispose()
    {
        superseded.Cancel();
        superseded.Dispose();
    }
}
