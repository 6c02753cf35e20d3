using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using EpiLang.Reports;

namespace EpiLang.Cli;

/// <summary>
/// Serves the live page on the loopback address, one request at a time. It has a fixed list of routes and never maps a path to a
/// file. A request must name this very address as its host and origin, which keeps out other sites and DNS rebinding.
/// </summary>
internal sealed class LocalServer : IDisposable
{
    private const int LargestRequest = 1 << 20;
    private const string Json = "application/json; charset=utf-8";

    private readonly HttpListener listener = new();
    private readonly Explorer explorer;
    private readonly string host;

    /// <param name="explorer">What answers the page.</param>
    /// <param name="port">The port, or null for any that is free.</param>
    /// <exception cref="ModelException">The port cannot be had.</exception>
    public LocalServer(Explorer explorer, int? port)
    {
        (this.explorer, host) = (explorer, $"{IPAddress.Loopback}:{port ?? FreePort()}");
        listener.Prefixes.Add(Address);
        try
        {
            listener.Start();
        }
        catch (HttpListenerException exception)
        {
            throw new ModelException(CliErrors.CannotListen(host, exception));
        }
    }

    public string Address => $"http://{host}/";

    /// <summary>Answers requests until it is told to stop.</summary>
    public void Serve(TextWriter log, CancellationToken stop)
    {
        try
        {
            while (true)
            {
                Handle(listener.GetContextAsync().WaitAsync(stop).GetAwaiter().GetResult(), log);
            }
        }
        catch (OperationCanceledException)
        {
            listener.Stop();
        }
    }

    public void Dispose() => listener.Close();

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    private static Reply Asset(string name, string type) => Reply.Of(Resources.Text(name), $"text/{type}; charset=utf-8");

    private void Handle(HttpListenerContext context, TextWriter log)
    {
        try
        {
            var (reply, response) = (Answer(context.Request, log), context.Response);
            (response.StatusCode, response.ContentType, response.ContentLength64) = (
                (int)reply.Status,
                reply.Type,
                reply.Body.Length
            );
            response.Headers["Content-Security-Policy"] =
                "default-src 'self'; style-src-attr 'unsafe-inline'; frame-ancestors 'none'";
            response.Headers["X-Content-Type-Options"] = "nosniff";
            response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
            response.Headers["Cache-Control"] = "no-store";

            // On a connection that is kept open, the end of a reply would wait 40 ms for a delayed acknowledgement.
            response.KeepAlive = false;
            response.Close(reply.Body, willBlock: true);
        }
        catch (Exception exception) when (exception is HttpListenerException or IOException or ObjectDisposedException)
        {
            // The browser has gone away.
        }
    }

    private Reply Answer(HttpListenerRequest request, TextWriter log)
    {
        var origin = request.Headers["Origin"];
        if (request.Headers["Host"] != host || (origin is not null && origin != $"http://{host}"))
        {
            return Reply.Refusal(HttpStatusCode.Forbidden, $"Open {Address} instead.");
        }

        try
        {
            return Route(request);
        }
        catch (JsonException)
        {
            return Reply.Refusal(HttpStatusCode.BadRequest, "The request is not understood.");
        }
        catch (Exception exception) when (exception is not (HttpListenerException or IOException))
        {
            log.WriteLine(Epic.BugReport(exception));
            return Reply.Refusal(HttpStatusCode.InternalServerError, "epic has a bug; its terminal has the details.");
        }
    }

    private Reply Route(HttpListenerRequest request) =>
        (request.HttpMethod, request.Url?.AbsolutePath) switch
        {
            ("GET", "/") => Asset("explore.html", "html"),
            ("GET", "/explore.css") => Asset("explore.css", "css"),
            ("GET", "/explore.js") => Asset("explore.js", "javascript"),
            ("GET", "/math.otf") => new Reply(HttpStatusCode.OK, "font/otf", Assets.Font),
            ("GET", "/version") => Reply.Of(explorer.Version(), Json),
            ("GET", "/model") => Reply.Of(explorer.Describe(), Json),
            ("POST", "/run") when request.ContentLength64 is > 0 and <= LargestRequest => Run(request.InputStream),
            _ => Reply.Refusal(HttpStatusCode.NotFound, "There is no such page."),
        };

    private Reply Run(Stream body)
    {
        using var request = JsonDocument.Parse(body);
        return Reply.Of(explorer.Run(request.RootElement), Json);
    }

    private sealed record Reply(HttpStatusCode Status, string Type, byte[] Body)
    {
        public static Reply Of(string text, string type) => new(HttpStatusCode.OK, type, Terminal.Utf8.GetBytes(text));

        public static Reply Refusal(HttpStatusCode status, string why) =>
            Of(why, "text/plain; charset=utf-8") with
            {
                Status = status,
            };
    }
}
