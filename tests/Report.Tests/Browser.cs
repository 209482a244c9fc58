using System.Text.Json;
using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;

namespace Plateau.Report.Tests;

[CollectionDefinition(nameof(Browser))]
public sealed class SharedBrowser : ICollectionFixture<Browser>;

/// <summary>One headless Chromium for all the tests, started when the first needs it.</summary>
public sealed class Browser : IDisposable
{
    private readonly Scratch _scratch = new();
    private ChromeDriver? _driver;
    private int _pages;

    internal Result? Showing { get; private set; }

    private ChromeDriver Driver => _driver ??= Start();

    /// <summary>Writes a report, opens it, and waits for the figures that it draws unasked.</summary>
    internal void Open(Result result, Appendix? appendix = null)
    {
        var path = _scratch.PathOf($"{_pages++}.html");
        ReportPage.Write(path, result.Summary, result.Chains, appendix);
        Open(new Uri(path));
        Showing = result;
        if (result.Summary.Params.Count <= 32)
            Until("!document.querySelector('figure[aria-busy=true]')");
    }

    public void Open(Uri address)
    {
        Showing = null;
        Driver.Navigate().GoToUrl("about:blank");
        Errors();
        Driver.Navigate().GoToUrl(address);
        Until("document.querySelector('h1')");
    }

    /// <summary>The value of a JavaScript expression, which may use await.</summary>
    public T Evaluate<T>(string expression) => JsonSerializer.Deserialize<T>(
        (string)Driver.ExecuteScript($"return (async () => JSON.stringify({expression}))()")!, JsonSerializerOptions.Web)!;

    public void Until(string condition) => Child.Until(() => Evaluate<bool>($"Boolean({condition})") || Pause(), condition);

    /// <summary>The text that a reader sees in an element.</summary>
    public string Text(string selector) => Driver.FindElement(By.CssSelector(selector)).Text;

    public int Count(string selector) => Driver.FindElements(By.CssSelector(selector)).Count;

    public void Click(string selector) => Driver.FindElement(By.CssSelector(selector)).Click();

    /// <summary>Presses a figure's button and returns the file that it saves.</summary>
    public string Save(string figure)
    {
        var path = _scratch.PathOf($"{figure.Replace(' ', '-')}.svg");
        File.Delete(path);
        Click($"figure[aria-label='{figure}'] button");
        Child.Until(() => File.Exists(path) && new FileInfo(path).Length > 0, path);
        return File.ReadAllText(path);
    }

    /// <summary>What the console has shown since the last call: exceptions, and requests that were refused or failed.</summary>
    public string[] Errors() =>
        [.. Driver.Manage().Logs.GetLog(LogType.Browser)
            .Where(entry => entry.Level >= LogLevel.Warning).Select(entry => entry.Message)];

    public void Dispose()
    {
        _driver?.Quit();
        _scratch.Dispose();
    }

    // Each question costs the browser time that it could spend drawing.
    private static bool Pause()
    {
        Thread.Sleep(100);
        return false;
    }

    private ChromeDriver Start()
    {
        var options = new ChromeOptions { BinaryLocation = Outside.Program("chromium") };
        options.AddArguments(Chromium.Flags);
        options.AddUserProfilePreference("download.default_directory", _scratch.Folder);
        options.AddUserProfilePreference("profile.default_content_setting_values.automatic_downloads", 1);
        options.SetLoggingPreference(LogType.Browser, LogLevel.All);
        var service = ChromeDriverService.CreateDefaultService(Outside.Program("chromedriver"));
        return new ChromeDriver(service, options, TimeSpan.FromMinutes(5));
    }
}
