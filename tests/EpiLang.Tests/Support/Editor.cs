using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace EpiLang.Tests.Support;

/// <summary>A client of the real <c>epic lsp</c> process, with one open file.</summary>
internal sealed class Editor : IDisposable
{
    private readonly Process server = Process.Start(
        new ProcessStartInfo("dotnet", [Run.Program, "lsp"]) { RedirectStandardInput = true, RedirectStandardOutput = true }
    );

    private readonly List<JsonNode> inbox = [];
    private int lastId;
    private int version;

    public Editor()
    {
        Capabilities = Reply(Begin("initialize", new { capabilities = new { } }))["result"]["capabilities"];
        Send(
            new
            {
                jsonrpc = "2.0",
                method = "initialized",
                @params = new { },
            }
        );
    }

    public JsonNode Capabilities { get; }

    public string Uri { get; set; } = "untitled:model";

    public string Text { get; private set; }

    /// <summary>Where the <c>¦</c> was in the last text.</summary>
    public object Cursor { get; private set; }

    /// <summary>Opens or replaces the file, and returns its diagnostics.</summary>
    public JsonArray Type(string marked, bool waits = true)
    {
        var before = marked.Split('¦')[0].Split('\n');
        (Text, Cursor) = (marked.Replace("¦", ""), new { line = before.Length - 1, character = before[^1].Length });
        if (version++ == 0)
        {
            Notify(
                "didOpen",
                new
                {
                    textDocument = new
                    {
                        uri = Uri,
                        version,
                        text = Text,
                        languageId = "epi",
                    },
                }
            );
            return waits ? Diagnostics() : null;
        }

        return Change(new { text = Text }, waits);
    }

    public JsonArray Change(object change, bool waits = true)
    {
        Notify("didChange", new { textDocument = new { uri = Uri, version = ++version }, contentChanges = new[] { change } });
        return waits ? Diagnostics() : null;
    }

    public int Request(string method, string newName = null) =>
        Begin(
            $"textDocument/{method}",
            new
            {
                textDocument = new { uri = Uri },
                position = Cursor,
                range = new { start = Cursor, end = Cursor },
                context = new { includeDeclaration = true },
                newName,
            }
        );

    public JsonNode Ask(string method, string newName = null)
    {
        var reply = Reply(Request(method, newName));
        return reply["error"] ?? reply["result"];
    }

    public JsonNode Reply(int id) => Receive(message => (int?)message["id"] == id);

    public string TextIn(JsonNode range) => Text[Offset(range["start"])..Offset(range["end"])];

    public string After(JsonNode edits) =>
        (edits as JsonArray ?? edits["changes"][Uri].AsArray())
            .OrderByDescending(edit => Offset(edit["range"]["start"]))
            .Aggregate(Text, (text, edit) =>
                text[..Offset(edit["range"]["start"])] + edit["newText"] + text[Offset(edit["range"]["end"])..]
            );

    public int Leave()
    {
        Reply(Begin("shutdown", null));
        Send(new { jsonrpc = "2.0", method = "exit" });
        server.WaitForExit();
        return server.ExitCode;
    }

    public void Dispose()
    {
        server.Kill();
        server.Dispose();
    }

    private int Offset(JsonNode position) =>
        Text.Split('\n').Take((int)position["line"]).Sum(line => line.Length + 1) + (int)position["character"];

    private JsonArray Diagnostics() =>
        Receive(message => (int?)message["params"]?["version"] == version)["params"]["diagnostics"].AsArray();

    private void Notify(string method, object parameters) =>
        Send(
            new
            {
                jsonrpc = "2.0",
                method = $"textDocument/{method}",
                @params = parameters,
            }
        );

    private int Begin(string method, object parameters)
    {
        Send(
            new
            {
                jsonrpc = "2.0",
                id = ++lastId,
                method,
                @params = parameters,
            }
        );
        return lastId;
    }

    private void Send(object message) => SendText(JsonSerializer.Serialize(message));

    public void SendText(string text)
    {
        var body = Encoding.UTF8.GetBytes(text);
        server.StandardInput.BaseStream.Write([.. Encoding.ASCII.GetBytes($"Content-Length: {body.Length}\r\n\r\n"), .. body]);
        server.StandardInput.BaseStream.Flush();
    }

    // The limit only keeps a broken server from hanging the tests.
    private JsonNode Receive(Predicate<JsonNode> isWanted)
    {
        while (!inbox.Exists(isWanted))
        {
            inbox.Add(
                Task.Factory.StartNew(ReadMessage, TaskCreationOptions.LongRunning).WaitAsync(TimeSpan.FromMinutes(2)).Result
            );
        }

        return inbox.Find(isWanted);
    }

    private JsonNode ReadMessage()
    {
        var (stream, header, letter) = (server.StandardOutput.BaseStream, "", new byte[1]);
        while (!header.EndsWith("\r\n\r\n", StringComparison.Ordinal))
        {
            stream.ReadExactly(letter);
            header += (char)letter[0];
        }

        var body = new byte[int.Parse(header.Split([' ', '\r'])[1], System.Globalization.CultureInfo.InvariantCulture)];
        stream.ReadExactly(body);
        return JsonNode.Parse(body);
    }
}
