using System.Text.Json;
using System.Text.Json.Serialization;
using StreamJsonRpc;

namespace EpiLang.LanguageServer;

/// <summary>The protocol's methods. They start in the order of their messages, and then run side by side.</summary>
internal sealed class Server(JsonRpc rpc, Workspace workspace)
{
    private const int RequestFailed = -32803;
    private const int ContentModified = -32801;

    private readonly TaskCompletionSource exited = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool isShutDown;

    /// <summary>Serves one editor until it leaves. Returns whether it asked for the shutdown.</summary>
    internal static async Task<bool> RunAsync(Stream input, Stream output, Func<string, byte[]> readFile)
    {
        using var formatter = new SystemTextJsonFormatter();
        formatter.JsonSerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        formatter.JsonSerializerOptions.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        using var workspace = new Workspace(readFile);
        _ = workspace.WarmUpAsync();

        using var rpc = new JsonRpc(new TolerantHandler(output, input, formatter));
        var server = new Server(rpc, workspace);
        rpc.AddLocalRpcTarget(server);
        rpc.StartListening();
        await Task.WhenAny(rpc.Completion, server.exited.Task);
        return server.isShutDown;
    }

    [JsonRpcMethod("initialize", UseSingleObjectParameterDeserialization = true)]
    public static object Initialize(JsonElement _) =>
        new
        {
            ServerInfo = new { Name = "epic", Version = typeof(Server).Assembly.GetName().Version!.ToString(3) },
            Capabilities = new
            {
                TextDocumentSync = new
                {
                    OpenClose = true,
                    Change = 2,
                    Save = true,
                },
                CompletionProvider = new { TriggerCharacters = (string[])["["] },
                HoverProvider = true,
                DefinitionProvider = true,
                ReferencesProvider = true,
                DocumentHighlightProvider = true,
                RenameProvider = new { PrepareProvider = true },
                DocumentSymbolProvider = true,
                DocumentFormattingProvider = true,
                CodeActionProvider = true,
                CodeLensProvider = new { ResolveProvider = false },
            },
        };

    [JsonRpcMethod("shutdown", UseSingleObjectParameterDeserialization = true)]
    public void Shutdown(JsonElement? _ = null) => isShutDown = true;

    [JsonRpcMethod("exit", UseSingleObjectParameterDeserialization = true)]
    public void Exit(JsonElement? _ = null) => exited.TrySetResult();

    [Handles("didOpen")]
    public Task OpenAsync(Request request) => PublishAsync(workspace.Update(request.TextDocument));

    [Handles("didChange")]
    public Task ChangeAsync(Request request) => PublishAsync(workspace.Change(request.TextDocument, request.ContentChanges));

    // A data file may have changed since the last check.
    [Handles("didSave")]
    public Task SaveAsync(Request request) =>
        workspace.Find(request.TextDocument.Uri) is { } saved
            ? PublishAsync(workspace.Update(new TextDocument(saved.Uri, saved.Version, saved.Source.Text)))
            : Task.CompletedTask;

    [Handles("didClose")]
    public Task CloseAsync(Request request)
    {
        workspace.Close(request.TextDocument.Uri);
        return SendAsync(new PublishDiagnosticsParams(request.TextDocument.Uri, null, []));
    }

    [Handles("completion")]
    public Task<CompletionList?> CompleteAsync(Request request) => AnswerAsync(request, Completion.At);

    [Handles("definition")]
    public Task<Location?> DefineAsync(Request request) =>
        AnswerAsync(request, (document, offset) =>
            document.Names.At(offset)?.Definition is { } definition
                ? new Location(document.Uri, TextRange.Of(definition.Span))
                : null
        );

    [Handles("references")]
    public Task<List<Location>?> ReferencesAsync(Request request) =>
        AnswerAsync(request, (document, offset) =>
            Uses(document, offset, request.Context?.IncludeDeclaration ?? true)
                .ConvertAll(range => new Location(document.Uri, range))
        );

    [Handles("documentHighlight")]
    public Task<List<DocumentHighlight>?> HighlightAsync(Request request) =>
        AnswerAsync(request, (document, offset) =>
            Uses(document, offset, withDefinition: true).ConvertAll(range => new DocumentHighlight(range))
        );

    [Handles("prepareRename")]
    public Task<TextRange?> PrepareRenameAsync(Request request) =>
        AnswerAsync(request, (document, offset) =>
            Renaming.Target(document, offset) is { } target ? TextRange.Of(target.Span) : null
        );

    [Handles("rename")]
    public Task<WorkspaceEdit?> RenameAsync(Request request) =>
        AnswerAsync(request, (document, offset) => Renaming.At(document, offset, request.NewName));

    [Handles("documentSymbol")]
    public Task<List<DocumentSymbol>?> OutlineAsync(Request request) =>
        AnswerAsync(request, (document, _) => Outline.Of(document.Names).ToList());

    [Handles("hover")]
    public Task<Hover?> HoverAsync(Request request) =>
        AfterCheckAsync(request, workspace.Clerk, (document, _) => Hovers.At(document, request.Position.In(document.Source)));

    [Handles("codeAction")]
    public Task<List<CodeAction>?> FixAsync(Request request) =>
        AfterCheckAsync(request, workspace.Clerk, (document, result) =>
            QuickFixes.In(document, result.Diagnostics, request.Range!).ToList()
        );

    [Handles("formatting")]
    public Task<TextEdit[]?> FormatAsync(Request request) =>
        AfterCheckAsync<TextEdit[]>(request, workspace.Clerk, (document, result) =>
            result.Model is not null && Formatter.Format(document.Source) is var text && text != document.Source.Text
                ? [TextEdit.Of(new TextSpan(document.Source, 0, document.Source.Text.Length), text)]
                : []
        );

    [Handles("codeLens")]
    public Task<CodeLens[]?> LensAsync(Request request) =>
        AfterCheckAsync(request, workspace.Analyst, (document, result) => R0Lens.Of(document, result.Model));

    private static List<TextRange> Uses(Document document, int offset, bool withDefinition) =>
        document.Names.At(offset)?.Definition is { } definition
            ? [.. document.Names.UsesOf(definition).Where(use => withDefinition || use != definition.Span).Select(TextRange.Of)]
            : [];

    private Task SendAsync(PublishDiagnosticsParams message) =>
        rpc.NotifyWithParameterObjectAsync("textDocument/publishDiagnostics", message);

    private async Task PublishAsync(Document document)
    {
        var result = await document.CheckedAsync();
        if (!document.Token.IsCancellationRequested)
        {
            await SendAsync(
                new PublishDiagnosticsParams(document.Uri, document.Version, [.. result.Diagnostics.Select(LspDiagnostic.Of)])
            );
        }
    }

    private async Task<T?> AnswerAsync<T>(Request request, Func<Document, int, T?> answer)
        where T : class
    {
        try
        {
            return workspace.Find(request.TextDocument.Uri) is { } document
                ? await workspace.Clerk.RunAsync(() => answer(document, request.Position.In(document.Source)))
                : null;
        }
        catch (RefusalException refusal)
        {
            throw new LocalRpcException(refusal.Message) { ErrorCode = RequestFailed };
        }
    }

    private async Task<T?> AfterCheckAsync<T>(Request request, Worker worker, Func<Document, ReadResult, T?> answer)
        where T : class
    {
        if (workspace.Find(request.TextDocument.Uri) is not { } document)
        {
            return null;
        }

        try
        {
            var result = await document.CheckedAsync();
            return await worker.RunAsync(() => answer(document, result), document.Token).WaitAsync(document.Token);
        }
        catch (OperationCanceledException)
        {
            throw new LocalRpcException("The model has changed.") { ErrorCode = ContentModified };
        }
    }

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class HandlesAttribute : JsonRpcMethodAttribute
    {
        public HandlesAttribute(string method)
            : base($"textDocument/{method}") => UseSingleObjectParameterDeserialization = true;
    }
}
