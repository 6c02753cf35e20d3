using PuppeteerSharp;

namespace EpiLang.Tests.Support;

internal static class Chromium
{
    public static Task<IBrowser> Launch() =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Tool.PathOf("chromium"),
                DefaultViewport = new ViewPortOptions { Width = 1400, Height = 900 },

                // Chromium refuses to start as root with its sandbox on.
                Args =
                [
                    "--disable-gpu",
                    "--disable-component-update",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
            }
        );
}
