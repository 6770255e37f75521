using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.Playwright;

namespace Emulator.Host.Tests.Reports;

/// <summary>
/// A report in the browser. Closing it asserts that it logged nothing and asked for no other file or address.
/// </summary>
internal sealed class BrowserReport(IPage page) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _errors = [];

    public IPage Page => page;

    public ILocator this[string selector] => page.Locator(selector);

    public static async Task<BrowserReport> Of(Chromium browser, string folder)
    {
        var report = new BrowserReport(await browser.NewPage());
        await report.Load(new Uri(Path.Combine(folder, "report.html")).AbsoluteUri);
        return report;
    }

    public static double Number(string text) =>
        double.Parse(
            text.Split(' ')[0],
            NumberStyles.Float | NumberStyles.AllowThousands,
            CultureInfo.InvariantCulture
        );

    public async Task<string> Text(string selector) => (await this[selector].TextContentAsync())!;

    public Task<string> Tile(string label) => Text($"#tiles div:has(dt:text-is('{label}')) .value");

    /// <summary>Returns the value that a chart's series has at the slider's position.</summary>
    public async Task<double> ChartValue(string series) => Number(await Text($"[data-series='{series}'] b"));

    /// <summary>Returns one field of the selected sensor's card.</summary>
    public Task<string> SensorField(string label) => Text($"[data-detail='{label}']");

    public Task SlideTo(int step) => this["#slider"].FillAsync($"{step}");

    public async Task FindSensor(string id)
    {
        await this["#find-id"].FillAsync(id);
        await this["#find-id"].PressAsync("Enter");
    }

    /// <summary>Returns the map's pixels, once it has been painted.</summary>
    public Task<string> MapImage() =>
        this["#map"]
            .EvaluateAsync<string>("map => new Promise(done => requestAnimationFrame(() => done(map.toDataURL())))");

    /// <summary>Waits for a text that appears some time after the event that causes it.</summary>
    public Task WaitForText(string selector, string text) =>
        this[selector].Filter(new() { HasText = text }).WaitForAsync();

    public async ValueTask DisposeAsync()
    {
        await page.Context.CloseAsync();
        Assert.Empty(_errors);
    }

    private async Task Load(string address)
    {
        page.SetDefaultTimeout((float)RunningCommand.Limit.TotalMilliseconds / 4);
        page.Console += (_, message) => _errors.Enqueue(message.Text);
        page.PageError += (_, error) => _errors.Enqueue(error);
        page.Request += (_, request) =>
        {
            if (request.Url != address)
                _errors.Enqueue($"It asked for {request.Url}");
        };
        await page.GotoAsync(address);
        await this["body[aria-busy=false]"].WaitForAsync();
        Assert.Empty(_errors);
    }
}
