using Microsoft.Playwright;

namespace Emulator.Host.Tests.Reports;

/// <summary>One headless browser, started when a test first needs it.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright? _driver;
    private IBrowser? _browser;

    /// <summary>The program that <c>WSNEMU_BROWSER</c> names, or else the first on the PATH.</summary>
    public static string? Program { get; } =
        Environment.GetEnvironmentVariable("WSNEMU_BROWSER") is { Length: > 0 } named
            ? named
            : (
                from name in (string[])["chromium", "chromium-browser", "google-chrome"]
                from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
                select Path.Combine(folder, name)
            ).FirstOrDefault(File.Exists);

    public async Task<IPage> NewPage()
    {
        _driver ??= await Playwright.CreateAsync();
        _browser ??= await _driver.Chromium.LaunchAsync(
            new() { ExecutablePath = Program, Timeout = (float)RunningCommand.Limit.TotalMilliseconds }
        );
        return await _browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1440, Height = 1000 },
                Offline = true,
            }
        );
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (_browser is not null)
            await _browser.DisposeAsync();
        _driver?.Dispose();
    }
}

/// <summary>A test that opens a page.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() =>
        Skip = Chromium.Program is null ? "No Chromium is on the PATH, and WSNEMU_BROWSER names none." : null;
}
