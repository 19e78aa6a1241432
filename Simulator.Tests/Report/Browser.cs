using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Htm16xx.Sim.Tests.Report;

/// <summary>One headless Chromium for a class of tests, started by the first that needs it.</summary>
public sealed class Browser : IAsyncDisposable
{
    private IBrowser chromium;

    public async ValueTask DisposeAsync()
    {
        if (chromium is not null)
            await chromium.DisposeAsync();
    }

    /// <summary>Writes the report of a capture and opens it.</summary>
    internal async Task<Tab> Open(string capture, params string[] options)
    {
        chromium ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Outside.Find("chromium"),
            Timeout = 120_000,
            DefaultViewport = new ViewPortOptions { Width = 1280, Height = 900 },
            Args =
            [
                "--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run", "--disable-quic",
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            ],
        });
        string path = Path.Combine(Path.GetDirectoryName(capture), "report.html");
        Outcome run = Htm.Run(["report", capture, "-o", path, .. options]);
        run.Exit.Should().BeLessThan(2, run.Error);

        var tab = new Tab(await chromium.NewPageAsync());
        await tab.Page.GoToAsync(new Uri(path).AbsoluteUri, 120_000);
        return tab;
    }
}

/// <summary>An open report. Closing it fails the test if it logged anything, threw, or asked for anything but itself.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> complaints = [];

    public Tab(IPage page)
    {
        Page = page;
        page.Console += (_, e) => complaints.Enqueue(e.Message.Text);
        page.PageError += (_, e) => complaints.Enqueue(e.Message);
        page.Request += (_, e) =>
        {
            if (!e.Request.IsNavigationRequest && !e.Request.Url.StartsWith("data:", StringComparison.Ordinal))
                complaints.Enqueue(e.Request.Url);
        };
    }

    public IPage Page { get; }

    public Task<string[]> Texts(string selector) =>
        Page.EvaluateFunctionAsync<string[]>("s => [...document.querySelectorAll(s)].map(node => node.textContent)", selector);

    public async Task<string> Text(string selector) => (await Texts(selector)).Single();

    public Task<T> Ask<T>(string expression) => Page.EvaluateExpressionAsync<T>(expression);

    public Task Drawn() => Page.EvaluateExpressionAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");

    /// <summary>Replaces what a field holds, from the keyboard.</summary>
    public async Task Enter(string selector, string text)
    {
        await Page.EvaluateFunctionAsync("s => { document.querySelector(s).focus(); document.querySelector(s).select(); }", selector);
        await Page.Keyboard.TypeAsync(text + "\n");
    }

    /// <summary>Clicks what makes the page load anew, and waits until it has.</summary>
    public async Task ClickAndReload(string selector)
    {
        var loaded = new TaskCompletionSource();
        Page.Load += (_, _) => loaded.TrySetResult();
        await Page.ClickAsync(selector);
        await loaded.Task.WaitAsync(TimeSpan.FromMinutes(2));
    }

    public async Task Press(params string[] keys)
    {
        foreach (string key in keys)
            await Page.Keyboard.PressAsync(key);
    }

    public async ValueTask DisposeAsync()
    {
        await Drawn();
        await Page.CloseAsync();
        complaints.Should().BeEmpty();
    }
}
