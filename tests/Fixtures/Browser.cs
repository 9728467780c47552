using Microsoft.Playwright;

namespace Quadrille.Tests.Fixtures;

/// <summary>A page in headless Chromium. Its script errors, and its requests to other sites, are collected.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    private const int PatienceMilliseconds = 90_000;

    public IPage Page { get; } = page;

    public List<string> Problems { get; } = [];

    public static async Task<Browser> OpenAsync(string address)
    {
        var chromium = new[] { Environment.GetEnvironmentVariable("QUADRILLE_TEST_CHROMIUM"), "/usr/bin/chromium" }.FirstOrDefault(File.Exists);
        NamedServers.SkipUnless(chromium is not null, "This needs Chromium. Run scripts/test, or name it in QUADRILLE_TEST_CHROMIUM.");
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = chromium,
            ChromiumSandbox = false,
            Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
        });
        var opened = new Browser(playwright, browser, await browser.NewPageAsync());
        var page = opened.Page;
        page.PageError += (_, error) => opened.Problems.Add(error);
        page.Request += (_, request) => opened.Problems.AddRange(request.Url.StartsWith(address, StringComparison.Ordinal) ? [] : [request.Url]);
        page.Dialog += (_, dialog) => dialog.AcceptAsync();
        page.SetDefaultTimeout(PatienceMilliseconds);
        Assertions.SetDefaultExpectTimeout(PatienceMilliseconds);
        await page.GotoAsync(address);
        return opened;
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
