using System.IO.Pipes;
using System.Net;
using System.Text.Json;
using EpiLang.Cli;

namespace EpiLang.Tests.Cli;

public sealed class ExploreTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly CancellationTokenSource stop = new();
    private readonly HttpClient client = new(new HttpClientHandler { UseProxy = false });
    private readonly string text = File.ReadAllText(Repository.PathOf("seiqrs"));
    private readonly Task<int> server;

    public ExploreTests()
    {
        using var pipe = new AnonymousPipeServerStream(PipeDirection.In);
        var terminal = new Terminal(
            () => Stream.Null,
            new AnonymousPipeClientStream(PipeDirection.Out, pipe.ClientSafePipeHandle),
            TextWriter.Null
        )
        {
            Stop = stop.Token,
        };
        var path = scratch.Write("model.epi", text);
        server = Task.Factory.StartNew(() => Epic.Run(["explore", path], terminal), TaskCreationOptions.LongRunning);
        client.BaseAddress = new Uri(new StreamReader(pipe).ReadLine());
    }

    [ToolFact("chromium")]
    public async Task In_a_browser_R0_and_the_curves_follow_a_slider_a_scenario_and_the_file()
    {
        await using var browser = await Chromium.Launch();
        var page = await browser.NewPageAsync();
        var requests = new List<string>();
        page.Request += (_, sent) => requests.Add(sent.Request.Url);
        Task Shows(string id, string words) =>
            page.WaitForFunctionAsync("(id, words) => document.getElementById(id).textContent.includes(words)", id, words);
        Task<string> Curves() =>
            page.EvaluateExpressionAsync<string>(
                "[...document.querySelectorAll('#plot polyline')].map(line => line.getAttribute('points')).join()"
            );

        await page.GoToAsync(client.BaseAddress.AbsoluteUri);
        await Shows("r0", "5.7448");
        var before = await Curves();

        // The far end of the slider is β = 0.8, twice the file's value.
        await page.FocusAsync("input[name='β']");
        await page.Keyboard.PressAsync("End");
        await Shows("r0", "11.49");
        Assert.NotEqual(before, await Curves());

        await page.SelectAsync("#scenario", "cautious");
        await Shows("equilibria", "1.118");
        scratch.Write("model.epi", text.Replace("@ α per", "@ αα per"));
        await Shows("file-problems", "EPI20");
        scratch.Write("model.epi", text.Replace("B = 0.5", "B = 0.05"));
        await Shows("r0", "0.57448");
        await Shows("verdict", "die out");
        Assert.All(requests, address => Assert.StartsWith(client.BaseAddress.AbsoluteUri, address));
    }

    [Fact]
    public async Task A_run_gives_R0_at_the_values_of_the_sliders()
    {
        var reply = await client.PostAsync("/run", new StringContent("""{ "scenario": "cautious", "values": { "β": 0.2 } }"""));
        var results = JsonDocument.Parse(await reply.Content.ReadAsStringAsync()).RootElement;
        Close.To(5.744833126 / 2, results.GetProperty("r0").GetDouble());
        Assert.Contains("a stable spiral", results.GetProperty("equilibria").GetString());
        Assert.Equal(9, results.GetProperty("sliders").GetArrayLength());
        Assert.Equal("127.0.0.1", client.BaseAddress.Host);
    }

    [Theory]
    [InlineData("Host", "example.test")]
    [InlineData("Origin", "http://example.test")]
    [InlineData("Origin", "null")]
    public async Task A_request_for_or_from_another_site_is_refused(string header, string value)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/model");
        request.Headers.Add(header, value);
        var reply = await client.SendAsync(request);
        Assert.False(reply.IsSuccessStatusCode);
        Assert.DoesNotContain("SEIQRS", await reply.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task It_serves_only_its_own_routes_and_survives_bad_requests()
    {
        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync("/model.epi")).StatusCode);
        foreach (
            var body in new[]
            {
                "{",
                "[]",
                """{ "scenario": 1, "values": {} }""",
                """{ "scenario": null, "values": { "β": 1e999 } }""",
            }
        )
        {
            Assert.Equal(HttpStatusCode.BadRequest, (await client.PostAsync("/run", new StringContent(body))).StatusCode);
        }

        Assert.Contains("explore.js", await client.GetStringAsync("/"));
    }

    public void Dispose()
    {
        stop.Cancel();
        Assert.Equal(0, server.Result);
        client.Dispose();
        stop.Dispose();
        scratch.Dispose();
    }
}
